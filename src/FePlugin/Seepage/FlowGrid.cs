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
    // A conductance under this share of the one across the bedding is rounding, as on a rectangle's diagonal.
    private const double NoConductance = 1e-9;

    // A quadrilateral is not cut so as to leave a triangle with twice its area under this share of the whole.
    private const double Sliver = 1e-6;

    // Each element's corners, turned so that a quadrilateral is cut from the first to the third.
    private readonly int[][] corners;

    public FlowGrid(Mesh mesh, IReadOnlyList<SoilHydraulics> soils)
    {
        Mesh = mesh;
        Soils = soils;
        corners = [.. Enumerable.Range(0, mesh.Count).Select(Cut)];
        var paths = Enumerable.Range(0, mesh.Count).Select(Paths).ToArray();
        var order = EliminationOrder(paths.SelectMany(own => own));
        int[] used = [.. corners.SelectMany(c => c).Distinct().OrderBy(node => order[node])];
        Places = new int[mesh.Nodes.Length];
        for (var place = 0; place < used.Length; place++)
            Places[used[place]] = place;
        Positions = Array.ConvertAll(used, node => mesh.Nodes[node]);

        (Cells, var cellOf) = LumpCells();
        (Edges, Shares) = JoinCells(paths, cellOf);
        Pattern = new(used.Length, [.. Edges.Select(edge => (edge.First, edge.Second))]);

        // A node's largest cell comes last, and so gives it its main soil.
        Volumes = new double[used.Length];
        MainSoils = new int[used.Length];
        foreach (var cell in Cells.OrderBy(cell => cell.Volume))
        {
            Volumes[cell.Node] += cell.Volume;
            MainSoils[cell.Node] = cell.Soil;
        }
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
        var c = corners[element];
        var nodes = Mesh.Nodes;
        var inSecondHalf = c.Length == 4 && Point.Turn(nodes[c[0]], nodes[c[2]], point) > 0;
        var (second, third) = inSecondHalf ? (c[2], c[3]) : (c[1], c[2]);
        Point b = nodes[second] - nodes[c[0]],
            d = nodes[third] - nodes[c[0]],
            p = point - nodes[c[0]];
        var first = values[Places[c[0]]];
        var towardsSecond = Point.Cross(p, d) * (values[Places[second]] - first);
        var towardsThird = Point.Cross(b, p) * (values[Places[third]] - first);
        return first + (towardsSecond + towardsThird) / Point.Cross(b, d);
    }

    /// <summary>The pieces of the line on which a nodal vector is zero.</summary>
    public IEnumerable<Point[]> Contour(double[] values) =>
        corners.SelectMany(Triangles).Select(triangle => Zeros(triangle, values)).Where(zeros => zeros.Length == 2);

    private static int[][] Triangles(int[] c) => c.Length == 3 ? [c] : [c[..3], [c[0], c[2], c[3]]];

    /// <summary>Where a nodal vector changes sign along the sides of a triangle.</summary>
    private Point[] Zeros(int[] triangle, double[] values)
    {
        var zeros = new List<Point>();
        for (var i = 0; i < 3; i++)
        {
            var (a, b) = (Places[triangle[i]], Places[triangle[(i + 1) % 3]]);
            if (values[a] >= 0 != values[b] >= 0)
                zeros.Add(Point.Between(Positions[a], Positions[b], values[a] / (values[a] - values[b])));
        }

        return [.. zeros];
    }

    /// <summary>
    /// Shares each element's area out to its corners, and says which cell each node has in each soil.
    /// </summary>
    private (Cell[] Cells, Dictionary<(int Node, int Soil), int> CellOf) LumpCells()
    {
        var cells = new List<Cell>();
        var cellOf = new Dictionary<(int Node, int Soil), int>();
        for (var e = 0; e < Mesh.Count; e++)
        {
            var soil = Mesh.Soils[e];
            var part = Mesh.Areas[e] / corners[e].Length;
            foreach (var node in corners[e])
            {
                if (cellOf.TryAdd((node, soil), cells.Count))
                    cells.Add(new(Places[node], soil, Volume: 0));
                var cell = cellOf[(node, soil)];
                cells[cell] = cells[cell] with { Volume = cells[cell].Volume + part };
            }
        }

        return ([.. cells], cellOf);
    }

    /// <summary>Makes one edge of all the paths between the same two cells.</summary>
    private (Edge[] Edges, Share[] Shares) JoinCells(FlowPath[][] paths, Dictionary<(int Node, int Soil), int> cellOf)
    {
        var edges = new List<Edge>();
        var edgeOf = new Dictionary<(int, int), int>();
        var shares = new List<Share>();
        for (var e = 0; e < Mesh.Count; e++)
        {
            foreach (var (a, b, conductance) in paths[e])
            {
                var (first, second) = Places[a] < Places[b] ? (a, b) : (b, a);
                var firstCell = cellOf[(first, Mesh.Soils[e])];
                var secondCell = cellOf[(second, Mesh.Soils[e])];
                if (edgeOf.TryAdd((firstCell, secondCell), edges.Count))
                    edges.Add(new(Places[first], Places[second], firstCell, secondCell));
                shares.Add(new(edgeOf[(firstCell, secondCell)], e, conductance));
            }
        }

        return ([.. edges], [.. shares]);
    }

    /// <summary>
    /// The pairs of an element's corners between which water flows. It does not cross a rectangle from corner to
    /// corner.
    /// </summary>
    private FlowPath[] Paths(int e)
    {
        var c = corners[e];
        FlowPath Side(int a, int b, int opposite) => new(c[a], c[b], Conductance(e, c[a], c[b], c[opposite]));
        FlowPath[] all =
            c.Length == 3
                ? [Side(0, 1, 2), Side(1, 2, 0), Side(2, 0, 1)]
                : [Side(0, 1, 2), Side(1, 2, 0), Side(2, 3, 0), Side(3, 0, 2), new(c[0], c[2], Diagonal(e, c))];
        var least = NoConductance * Soils[Mesh.Soils[e]].AcrossOverAlong;
        return Array.FindAll(all, path => Math.Abs(path.Conductance) > least);
    }

    // Dissecting the paths, and not the elements, finds the diagonal cuts through a grid, which halve the work of each
    // solve.
    private int[] EliminationOrder(IEnumerable<FlowPath> paths)
    {
        var size = ElementSize.Typical(Mesh, Enumerable.Range(0, Mesh.Count));
        Point MiddleInElements(int[] pair)
        {
            var middle = Point.Between(Mesh.Nodes[pair[0]], Mesh.Nodes[pair[1]], 0.5);
            return new(middle.X / size.X, middle.Y / size.Y);
        }

        IEnumerable<(int Low, int High)> links = paths.Select(path => Mesh.SideKey(path.From, path.To)).Distinct();
        int[][] pairs = [.. links.Select(link => new[] { link.Low, link.High })];
        return Dissection.Order(Mesh.Nodes.Length, pairs, Array.ConvertAll(pairs, MiddleInElements));
    }

    private int[] Cut(int element)
    {
        var c = Mesh.Corners(element).ToArray();
        if (c.Length == 3)
            return c;
        double Turn(int first, int second, int third) =>
            Point.Turn(Mesh.Nodes[first], Mesh.Nodes[second], Mesh.Nodes[third]);
        double Merit(int[] q)
        {
            var smallerHalf = Math.Min(Turn(q[0], q[1], q[2]), Turn(q[0], q[2], q[3]));
            return smallerHalf > Sliver * Mesh.Areas[element] ? Diagonal(element, q) : double.MinValue;
        }

        int[] turned = [c[1], c[2], c[3], c[0]];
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

    /// <summary>A way for water between two nodes of the mesh, through one element.</summary>
    private readonly record struct FlowPath(int From, int To, double Conductance);
}
