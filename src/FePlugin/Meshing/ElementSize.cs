using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>The intended width and height of an element, in metres.</summary>
internal readonly record struct ElementSize(double X, double Y)
{
    /// <summary>The most elements that a mesh may have; the factorised stiffness then takes about 3 GB.</summary>
    public const int MostElements = 200_000;

    public const int FewestElements = 12;

    public double CountIn(double area) => area / (X * Y);

    /// <summary>A size that resolves the slope and the soil's variability at a reasonable cost.</summary>
    /// <param name="section">The section to mesh.</param>
    /// <param name="faces">Its faces; none on level ground.</param>
    /// <param name="fluctuation">The shortest scales of fluctuation along x and y, if any soil has a field.</param>
    public static ElementSize Choose(Section section, IReadOnlyList<SlopeFace> faces, Point? fluctuation)
    {
        const double Usual = 1200,
            Affordable = 5000,
            LongestAspect = 4;
        var size = Math.Sqrt(section.Area / Usual);

        // A face steeper than 63° fails in a thin wedge, which takes more elements to follow.
        if (faces.MaxBy(face => face.Height) is { } highest)
            size = Math.Min(
                size,
                highest.Height / (highest.Height > 2 * Math.Abs(highest.Toe.X - highest.Crest.X) ? 30 : 12)
            );

        // Four elements to a scale of fluctuation follow a field closely.
        double x = Math.Min(size, fluctuation?.X / 4 ?? size),
            y = Math.Min(size, fluctuation?.Y / 4 ?? size);
        (x, y) = (Math.Min(x, LongestAspect * y), Math.Min(y, LongestAspect * x));
        var growth = Math.Max(1, Math.Sqrt(section.Area / (x * y) / Affordable));
        return new(TwoDigits(x * growth), TwoDigits(y * growth));
    }

    /// <summary>The typical size in an existing mesh: the extents of its elements, averaged by area.</summary>
    public static ElementSize Typical(Mesh mesh, IEnumerable<int> elements)
    {
        double x = 0,
            y = 0,
            area = 0;
        foreach (var e in elements)
        {
            var box = Box.Around(mesh.Outline(e));
            var fill = Math.Sqrt(mesh.Areas[e] / (box.Width * box.Height));
            x += mesh.Areas[e] * fill * box.Width;
            y += mesh.Areas[e] * fill * box.Height;
            area += mesh.Areas[e];
        }

        return new(x / area, y / area);
    }

    private static double TwoDigits(double value)
    {
        var scale = Math.Pow(10, 1 - Math.Floor(Math.Log10(value)));
        return Math.Round(value * scale) / scale;
    }
}
