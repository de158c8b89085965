using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>Ways to cut elements into smaller quadrilaterals that still share whole sides.</summary>
internal static class Refinement
{
    /// <summary>The thickness of a thin row, as a fraction of the element that it is cut from.</summary>
    private const double Thin = 0.25;

    /// <summary>
    /// Cuts each quadrilateral into four and each triangle into three, and says which element each came from.
    /// </summary>
    public static (Mesh Mesh, int[] Parents) Quarter(Mesh mesh)
    {
        var cutter = new Cutter(mesh);
        for (var e = 0; e < mesh.Count; e++)
        {
            var c = mesh.Corners(e);
            var centre = cutter.Node(1.0 / c.Length * mesh.Outline(e).Aggregate((a, b) => a + b));
            for (var i = 0; i < c.Length; i++)
            {
                var ahead = cutter.Cut(c[i], c[(i + 1) % c.Length], 0.5);
                var behind = cutter.Cut(c[i], c[(i + c.Length - 1) % c.Length], 0.5);
                cutter.Add(e, c[i], ahead, centre, behind);
            }
        }

        return cutter.Finish();
    }

    /// <summary>
    /// Wraps the marked nodes of a mesh of quadrilaterals in a thin row, by cutting every side that has one marked end.
    /// </summary>
    public static (Mesh Mesh, int[] Parents) ThinAround(Mesh mesh, HashSet<int> marked) =>
        CutAround(mesh, marked, Thin);

    /// <summary>
    /// Cuts these elements and their neighbours into four, and the next ones into three. A mesh with triangles is cut
    /// everywhere.
    /// </summary>
    public static (Mesh Mesh, int[] Parents) QuarterAround(Mesh mesh, IEnumerable<int> elements)
    {
        if (mesh.Elements.Any(element => Mesh.CornerCount(element) == 3))
            return Quarter(mesh);
        IEnumerable<int> Corners(int element) => mesh.Elements[element].Take(4);
        var touching = Enumerable
            .Range(0, mesh.Count)
            .SelectMany(e => Corners(e).Select(node => (Node: node, Element: e)))
            .ToLookup(pair => pair.Node, pair => pair.Element);
        var withNeighbours = elements.SelectMany(Corners).Distinct().SelectMany(node => touching[node]);
        var region = withNeighbours.SelectMany(Corners).ToHashSet();
        return CutAround(mesh, BlackCorners(mesh, region, touching), 0.5);
    }

    /// <summary>
    /// The corners of quadrilaterals can be coloured like a chessboard. Cutting round one colour then halves every
    /// side.
    /// </summary>
    private static HashSet<int> BlackCorners(Mesh mesh, HashSet<int> region, ILookup<int, int> touching)
    {
        var isBlack = new Dictionary<int, bool>();
        var waiting = new Queue<int>();
        void Colour(int node, bool black)
        {
            if (region.Contains(node) && isBlack.TryAdd(node, black))
                waiting.Enqueue(node);
        }

        foreach (var start in region.Order())
        {
            Colour(start, black: true);
            while (waiting.TryDequeue(out var node))
            {
                foreach (var corners in touching[node].Select(e => mesh.Elements[e]))
                {
                    var own = Array.IndexOf(corners, node);
                    Colour(corners[(own + 1) % 4], !isBlack[node]);
                    Colour(corners[(own + 2) % 4], isBlack[node]);
                    Colour(corners[(own + 3) % 4], !isBlack[node]);
                }
            }
        }

        return [.. region.Where(node => isBlack[node])];
    }

    /// <summary>
    /// Cuts every side of the quadrilaterals that has one marked end, at this fraction of its length from that end.
    /// </summary>
    private static (Mesh Mesh, int[] Parents) CutAround(Mesh mesh, HashSet<int> marked, double fraction)
    {
        var cutter = new Cutter(mesh);
        int Cut(int a, int b) => cutter.Cut(a, b, marked.Contains(a) ? fraction : 1 - fraction);
        for (var e = 0; e < mesh.Count; e++)
        {
            var corners = mesh.Elements[e][..4];
            var count = corners.Count(marked.Contains);
            if (count is 0 or 4)
            {
                cutter.Add(e, corners);
                continue;
            }

            var (a, b, c, d) = Turned(corners, marked, count);
            if (count != 2)
            {
                // One corner is cut off.
                var t = count == 1 ? fraction : 1 - fraction;
                var onNearSide = Point.Between(cutter[a], cutter[b], t);
                var onFarSide = Point.Between(cutter[d], cutter[c], t);
                var inner = cutter.Node(Point.Between(onNearSide, onFarSide, t));
                cutter.Add(e, a, Cut(a, b), inner, Cut(a, d));
                cutter.Add(e, Cut(a, b), b, c, inner);
                cutter.Add(e, Cut(a, d), inner, c, d);
            }
            else if (marked.Contains(b))
            {
                // One side is cut off.
                cutter.Add(e, a, b, Cut(b, c), Cut(a, d));
                cutter.Add(e, Cut(a, d), Cut(b, c), c, d);
            }
            else
            {
                // Opposite corners are marked, so every side is cut.
                var (ab, bc, cd, da) = (Cut(a, b), Cut(b, c), Cut(c, d), Cut(d, a));
                var centre = cutter.Node(0.25 * (cutter[ab] + cutter[bc] + cutter[cd] + cutter[da]));
                cutter.Add(e, a, ab, centre, da);
                cutter.Add(e, b, bc, centre, ab);
                cutter.Add(e, c, cd, centre, bc);
                cutter.Add(e, d, da, centre, cd);
            }
        }

        return cutter.Finish();
    }

    /// <summary>Turns an element so that A is the odd corner out, or the first of two marked ones.</summary>
    private static (int A, int B, int C, int D) Turned(int[] corners, HashSet<int> marked, int markedCount)
    {
        bool IsMarked(int i) => marked.Contains(corners[i % 4]);
        bool Leads(int i) => markedCount == 3 ? !IsMarked(i) : IsMarked(i) && !IsMarked(i + 3);
        var start = Enumerable.Range(0, 4).First(Leads);
        return (corners[start], corners[(start + 1) % 4], corners[(start + 2) % 4], corners[(start + 3) % 4]);
    }

    private sealed class Cutter(Mesh mesh)
    {
        private readonly List<Point> nodes = [.. mesh.Nodes];
        private readonly Dictionary<(int, int), int> cuts = [];
        private readonly List<int[]> elements = [];
        private readonly List<int> parents = [];

        public Point this[int node] => nodes[node];

        public int Node(Point point)
        {
            nodes.Add(point);
            return nodes.Count - 1;
        }

        /// <summary>The new node on a side, which both of its elements share.</summary>
        public int Cut(int a, int b, double fraction)
        {
            if (!cuts.TryGetValue(Mesh.SideKey(a, b), out var node))
                cuts[Mesh.SideKey(a, b)] = node = Node(Point.Between(nodes[a], nodes[b], fraction));
            return node;
        }

        public void Add(int parent, params int[] corners)
        {
            elements.Add(corners);
            parents.Add(parent);
        }

        public (Mesh Mesh, int[] Parents) Finish() =>
            (new([.. nodes], [.. elements], [.. parents.Select(p => mesh.Soils[p])]), [.. parents]);
    }
}
