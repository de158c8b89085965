using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Studies.Models;

/// <summary>
/// Foresees, before any meshing, a mesh whose size comes from its soils' boundaries and not its area.
/// </summary>
internal static class ThinLayers
{
    // The mesher cuts thin rows along every boundary. 50 and 200 level layers gave 4.1 and 4.5.
    private const double ElementsAlongBoundary = 4.3;

    // Layers are the cause once there are this many, and they make this many times the elements that the area needs.
    private const int FewestLayers = 10;
    private const double LeastExcess = 3;

    // Meshing takes seconds from the first, and its time grows as the square: at the second, it takes a minute.
    private const double ManyElements = 10_000;
    private const double TooManyElements = ElementSize.MostElements / 2;

    /// <summary>A warning if there are so many that the run will be slow.</summary>
    /// <exception cref="ModelException">There are too many to mesh.</exception>
    public static Notice? Check(Section section, ElementSize size)
    {
        double ElementsAlong(Point[] ring) =>
            ring.Zip(ring.Skip(1), (a, b) => b - a)
                .Sum(side => Math.Max(Math.Abs(side.X) / size.X, Math.Abs(side.Y) / size.Y));

        // Each boundary is in the outlines of two regions.
        var length = section.Regions.SelectMany(region => region.Shape.Rings()).Sum(ElementsAlong) / 2;
        var elements = ElementsAlongBoundary * length;
        var byArea = size.CountIn(section.Area);
        var areTheCause = section.Regions.Count >= FewestLayers && elements >= LeastExcess * byArea;
        if (!areTheCause || elements < ManyElements)
            return null;
        if (elements > TooManyElements)
            throw new ModelException(new Notice("too-many-thin-layers", section.Regions.Count, elements));
        return new Notice("many-thin-layers", section.Regions.Count, elements, byArea);
    }

    /// <summary>This warning is told before a run starts, since the run may never end.</summary>
    public static bool IsWarning(Notice notice) => notice.Code == "many-thin-layers";
}
