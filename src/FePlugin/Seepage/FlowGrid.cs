using FePlugin.Algebra;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Retention;

namespace FePlugin.Seepage;

/// <summary>
/// A mesh as linear triangles, written as flows along their edges between volumes lumped at the nodes. Read-only, and
/// shared by all threads.
/// </summary>
/// <remarks>
/// Four-node elements would couple nodes with the wrong sign wherever they are thin, and a wetting front would then
/// oscillate.
/// </remarks>
internal sealed class FlowGrid
{
    // Each element's corners, turned so that a quadrilateral is cut from the first to the third.
    private readonly int[][] corners;

    public FlowGrid(Mesh mesh, IReadOnlyList<SoilHydraulics> soils)
    {
        (Mesh, Soils) = (mesh, soils);
        corners = [.. Enumerable.Range(0, mesh.Count).Select(Cut)];
        var paths = Enumerable.Range(0, mesh.Count).Select(Paths).ToArray();
        var order = EliminationOrder(
            paths.SelectMany(own => own).Select(path => Mesh.SideKey(path.From, path.To)).Distinct()
        );
        int[] used = [.. corners.SelectMany(c => c).Distinct().OrderBy(node => order[node])];
        Places = new int[mesh.Nodes.Length];
        for (var place = 0; place < used.Length; place++)
            Places[used[place]] = place;
        Positions = Array.ConvertAll(used, node => mesh.Nodes[node]);

        var (cells, cellOf) = (new List<Cell>(), new Dictionary<(int, int), int>());
        var (edges, edgeOf, shares) = (new List<Edge>(), new Dictionary<(int, int), int>(), new List<Share>());
        int CellAt(int node, int soil)
        {
            if (cellOf.TryAdd((node, soil), cells.Count))
                cells.Add(new(Places[node], soil, 0));
            return cellOf[(node, soil)];
        }

        for (var e = 0; e < mesh.Count; e++)
        {
            var (c, soil) = (corners[e], mesh.Soils[e]);
            foreach (var node in c)
            {
                var cell = CellAt(node, soil);
                cells[cell] = cells[cell] with { Volume = cells[cell].Volume + mesh.Areas[e] / c.Length };
            }

            foreach (var (a, b, conductance) in paths[e])
            {
                var (first, second) = Places[a] < Places[b] ? (a, b) : (b, a);
                var key = (CellAt(first, soil), CellAt(second, soil));
                if (edgeOf.TryAdd(key, edges.Count))
                    edges.Add(new(Places[first], Places[second], key.Item1, key.Item2));
                shares.Add(new(edgeOf[key], e, conductance));
            }
        }

        (Cells, Edges, Shares) = ([.. cells], [.. edges], [.. shares]);
        (Volumes, MainSoils) = (new double[used.Length], new int[used.Length]);
        foreach (var cell in Cells.OrderBy(cell => cell.Volume))
            (Volumes[cell.Node], MainSoils[cell.Node]) = (Volumes[cell.Node] + cell.Volume, cell.Soil);
        Pattern = new(used.Length, [.. Edges.Select(edge => (edge.First, edge.Second))]);
    }

    public Mesh Mesh { get; }

    public IReadOnlyList<SoilHydraulics> Soils { get; }

    /// <summary>Where each corner node of the mesh is in a nodal vector.</summary>
    public int[] Places { get; }

    public Point[] Positions { get; }

    /// <summary>m² at each node.</summary>
    public double[] Volumes { get; }

    /// <summary>The soil that has most of each node's volume.</summary>
    public int[] MainSoils { get; }

    public Cell[] Cells { get; }

    public Edge[] Edges { get; }

    public Share[] Shares { get; }

    public LanePattern Pattern { get; }

    /// <summary>The value of a nodal vector at a point of an element.</summary>
    public double Interpolate(double[] values, int element, Point point)
    {
        var (c, nodes) = (corners[element], Mesh.Nodes);
        var (second, third) =
            c.Length == 4 && Point.Turn(nodes[c[0]], nodes[c[2]], point) > 0 ? (c[2], c[3]) : (c[1], c[2]);
        Point b = nodes[second] - nodes[c[0]],
            d = nodes[third] - nodes[c[0]],
            p = point - nodes[c[0]];
        var first = values[Places[c[0]]];
        return first
            + (
                Point.Cross(p, d) * (values[Places[second]] - first)
                + Point.Cross(b, p) * (values[Places[third]] - first)
            ) / Point.Cross(b, d);
    }

    /// <summary>The pieces of the line on which a nodal vector is zero.</summary>
    public IEnumerable<Point[]> Contour(double[] values)
    {
        foreach (
            var triangle in corners
                .SelectMany(c => c.Length == 3 ? [c] : (int[][])[c[..3], [c[0], c[2], c[3]]])
                .Select(t => Array.ConvertAll(t, node => Places[node]))
        )
        {
            Point[] crossings =
            [
                .. triangle
                    .Select((a, i) => (A: a, B: triangle[(i + 1) % 3]))
                    .Where(side => values[side.A] >= 0 != values[side.B] >= 0)
                    .Select(side =>
                        Point.Between(
                            Positions[side.A],
                            Positions[side.B],
                            values[side.A] / (values[side.A] - values[side.B])
                        )
                    ),
            ];
            if (crossings.Length == 2)
                yield return crossings;
        }
    }

    /// <summary>
    /// The pairs of an element's corners between which water flows. It does not cross a rectangle from corner to
    /// corner.
    /// </summary>
    private (int From, int To, double Conductance)[] Paths(int e)
    {
        var c = corners[e];
        (int, int, double Conductance) Side(int a, int b, int opposite) =>
            (c[a], c[b], Conductance(e, c[a], c[b], c[opposite]));
        (int, int, double Conductance)[] all =
            c.Length == 3
                ? [Side(0, 1, 2), Side(1, 2, 0), Side(2, 0, 1)]
                : [Side(0, 1, 2), Side(1, 2, 0), Side(2, 3, 0), Side(3, 0, 2), (c[0], c[2], Diagonal(e, c))];
        return Array.FindAll(all, path => Math.Abs(path.Conductance) > 1e-9 * Soils[Mesh.Soils[e]].AcrossOverAlong);
    }

    // Dissecting the paths, and not the elements, finds the diagonal cuts through a grid, which halve the work of each
    // solve.
    private int[] EliminationOrder(IEnumerable<(int, int)> links)
    {
        var size = ElementSize.Typical(Mesh, Enumerable.Range(0, Mesh.Count));
        Point InElements(Point point) => new(point.X / size.X, point.Y / size.Y);
        int[][] pairs = [.. links.Select(link => (int[])[link.Item1, link.Item2])];
        return Dissection.Order(
            Mesh.Nodes.Length,
            pairs,
            Array.ConvertAll(pairs, pair => InElements(Point.Between(Mesh.Nodes[pair[0]], Mesh.Nodes[pair[1]], 0.5)))
        );
    }

    private int[] Cut(int element)
    {
        var c = Mesh.Corners(element).ToArray();
        if (c.Length == 3)
            return c;
        int[] turned = [c[1], c[2], c[3], c[0]];
        double Merit(int[] q) =>
            Math.Min(
                Point.Turn(Mesh.Nodes[q[0]], Mesh.Nodes[q[1]], Mesh.Nodes[q[2]]),
                Point.Turn(Mesh.Nodes[q[0]], Mesh.Nodes[q[2]], Mesh.Nodes[q[3]])
            )
            > 1e-6 * Mesh.Areas[element]
                ? Diagonal(element, q)
                : double.MinValue;
        return Merit(c) >= Merit(turned) ? c : turned;
    }

    private double Diagonal(int element, int[] c) =>
        Conductance(element, c[2], c[0], c[1]) + Conductance(element, c[0], c[2], c[3]);

    /// <summary>−∫∇Nₐ·k∇N_b over the anticlockwise triangle abc, for unit permeability along the bedding.</summary>
    private double Conductance(int element, int a, int b, int c)
    {
        var soil = Soils[Mesh.Soils[element]];
        Point p = (Mesh.Nodes[a] - Mesh.Nodes[c]).Rotated(-soil.Bedding),
            q = (Mesh.Nodes[b] - Mesh.Nodes[c]).Rotated(-soil.Bedding);
        return (p.Y * q.Y + soil.AcrossOverAlong * p.X * q.X) / (2 * Point.Cross(p, q));
    }

    /// <summary>The part of a node's volume that is of one soil.</summary>
    public readonly record struct Cell(int Node, int Soil, double Volume);

    /// <summary>A path for water between two nodes through one soil. The first node is eliminated first.</summary>
    public readonly record struct Edge(int First, int Second, int FirstCell, int SecondCell);

    /// <summary>What one element adds to an edge's conductance, per unit of its permeability.</summary>
    public readonly record struct Share(int Edge, int Element, double Conductance);
}
