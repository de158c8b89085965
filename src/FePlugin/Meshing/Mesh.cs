using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>
/// Plane elements of 3, 4, 6 or 8 nodes: corners first and anticlockwise, then the middle of each side.
/// </summary>
/// <remarks>Sides count as straight, so areas and centroids come from the corners alone.</remarks>
internal sealed class Mesh
{
    public Mesh(Point[] nodes, int[][] elements, int[] soils)
    {
        (Nodes, Elements, Soils) = (nodes, elements, soils);
        Areas = new double[elements.Length];
        Centroids = new Point[elements.Length];
        for (var e = 0; e < elements.Length; e++)
        {
            var corners = Corners(e);
            var moment = default(Point);
            for (var i = 2; i < corners.Length; i++)
            {
                Point a = nodes[corners[i - 1]] - nodes[corners[0]],
                    b = nodes[corners[i]] - nodes[corners[0]];
                var area = Point.Cross(a, b) / 2;
                Areas[e] += area;
                moment += area / 3 * (a + b);
            }

            Centroids[e] = nodes[corners[0]] + (Areas[e] == 0 ? default : 1 / Areas[e] * moment);
        }

        Bounds = Box.Around(elements.SelectMany(element => element).Select(node => nodes[node]));
    }

    public Point[] Nodes { get; }

    public int[][] Elements { get; }

    /// <summary>Each element's soil, as a place in the study's list.</summary>
    public int[] Soils { get; }

    /// <summary>m², which is m³ per metre run.</summary>
    public double[] Areas { get; }

    public Point[] Centroids { get; }

    public Box Bounds { get; }

    public int Count => Elements.Length;

    public static int CornerCount(int[] element) => element.Length is 3 or 6 ? 3 : 4;

    /// <summary>Names a side by its two corners, in either order.</summary>
    public static (int, int) SideKey(int a, int b) => a < b ? (a, b) : (b, a);

    public ReadOnlySpan<int> Corners(int element) => Elements[element].AsSpan(0, CornerCount(Elements[element]));

    public Point[] Outline(int element) => Array.ConvertAll(Corners(element).ToArray(), node => Nodes[node]);

    /// <summary>The corners at the start and end of a side, going anticlockwise.</summary>
    public (int From, int To) Side(int element, int side)
    {
        var corners = Corners(element);
        return (corners[side], corners[(side + 1) % corners.Length]);
    }

    public int[] ElementsOf(int soil) => [.. Enumerable.Range(0, Count).Where(e => Soils[e] == soil)];
}
