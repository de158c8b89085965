using FePlugin.Geometry;
using FePlugin.Library;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Sliding;

namespace FePlugin;

/// <summary>
/// The sliding mass in the displacements of a plane section: the faster of two clusters of movement (Gu et al. 2023).
/// If several faces slide, it is the largest of their slides.
/// </summary>
public sealed class Landslide
{
    private readonly SlidingMass mass;

    private Landslide(SlidingMass mass) => this.mass = mass;

    /// <summary>Its area, in m³ per metre run.</summary>
    public double Volume => mass.Volume;

    /// <summary>The area of the convex hull of its nodes, which takes in air above the toe.</summary>
    public double HullVolume => mass.HullVolume;

    /// <summary>"deep" or "shallow"; null on ground with no toe.</summary>
    public string? Mode => mass.Mode?.Word();

    /// <summary>The displacement above which a node slides, in the units of the displacements.</summary>
    public double Threshold => mass.Threshold;

    /// <summary>The slip surface of the largest slide, from left to right.</summary>
    public IReadOnlyList<(double X, double Y)> Slip => [.. mass.Slips[0].Select(point => (point.X, point.Y))];

    /// <summary>Finds it; null if all nodes move alike.</summary>
    /// <param name="x">The nodes' x, in metres.</param>
    /// <param name="y">Their y, which points up.</param>
    /// <param name="ux">Their displacements along x at collapse, in any unit.</param>
    /// <param name="uy">The same along y.</param>
    /// <param name="elements">
    /// Each element's 3, 4, 6 or 8 nodes, by their places from 0 and corners first. Without them the nodes are
    /// triangulated.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The lists differ in length or are not finite, or the nodes do not cover an area.
    /// </exception>
    public static Landslide? Find(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        IReadOnlyList<double> ux,
        IReadOnlyList<double> uy,
        IReadOnlyList<IReadOnlyList<int>>? elements = null
    )
    {
        var nodes = Columnar.Points(x, y);
        var movements = Columnar.Points(ux, uy, nodes.Length);
        if (
            elements is not null
            && (
                elements.Count == 0
                || !elements.All(e =>
                    e is { Count: 3 or 4 or 6 or 8 } && e.All(node => node >= 0 && node < nodes.Length)
                )
            )
        )
            throw new ArgumentException(
                "Each element needs 3, 4, 6 or 8 nodes, given by their places from 0.",
                nameof(elements)
            );
        try
        {
            var mesh = elements is null
                ? NodeCloud.Triangulate(nodes)
                : new(nodes, [.. elements.Select(e => Anticlockwise(nodes, [.. e]))], new int[elements.Count]);
            return new SlideFinder(mesh, SlopeFace.Find(Boundary.Of(mesh).GroundLine)).Find(movements) is { } mass
                ? new(mass)
                : null;
        }
        catch (ModelException fault)
        {
            throw new ArgumentException(fault.Message, nameof(x));
        }
    }

    private static int[] Anticlockwise(Point[] nodes, int[] element)
    {
        var corners = Mesh.CornerCount(element);
        var area = Shapes.SignedArea(Array.ConvertAll(element[..corners], n => nodes[n]));
        return area >= 0 ? element : [element[0], .. element[1..corners].Reverse(), .. element[corners..].Reverse()];
    }
}
