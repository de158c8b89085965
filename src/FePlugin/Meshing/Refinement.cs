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
                cutter.Add(
                    e,
                    c[i],
                    cutter.Cut(c[i], c[(i + 1) % c.Length], 0.5),
                    centre,
                    cutter.Cut(c[i], c[(i + c.Length - 1) % c.Length], 0.5)
                );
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
        var touching = Enumerable
            .Range(0, mesh.Count)
            .SelectMany(e => mesh.Elements[e].Take(4).Select(node => (Node: node, Element: e)))
            .ToLookup(pair => pair.Node, pair => pair.Element);
        var region = elements
            .SelectMany(e => mesh.Elements[e].Take(4))
            .Distinct()
            .SelectMany(node => touching[node])
            .SelectMany(e => mesh.Elements[e].Take(4))
            .ToHashSet();

        // The corners of quadrilaterals can be coloured like a chessboard. Cutting round one colour then halves every
        // side.
        var (black, waiting) = (new Dictionary<int, bool>(), new Queue<int>());
        foreach (var start in region.Order().Where(node => black.TryAdd(node, true)))
        {
            for (waiting.Enqueue(start); waiting.TryDequeue(out var node); )
            {
                foreach (var corners in touching[node].Select(e => mesh.Elements[e]))
                {
                    for (int i = 1, own = Array.IndexOf(corners, node); i < 4; i++)
                    {
                        if (
                            corners[(own + i) % 4] is var other
                            && region.Contains(other)
                            && black.TryAdd(other, black[node] == (i == 2))
                        )
                            waiting.Enqueue(other);
                    }
                }
            }
        }

        return CutAround(mesh, [.. region.Where(node => black[node])], 0.5);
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

            // Turn the element so that a is the odd corner out, or the first of two marked ones.
            var start = Enumerable
                .Range(0, 4)
                .First(i =>
                    count == 3
                        ? !marked.Contains(corners[i])
                        : marked.Contains(corners[i]) && !marked.Contains(corners[(i + 3) % 4])
                );
            int a = corners[start],
                b = corners[(start + 1) % 4],
                c = corners[(start + 2) % 4],
                d = corners[(start + 3) % 4];
            int Inner(double t) =>
                cutter.Node(
                    Point.Between(
                        Point.Between(mesh.Nodes[a], mesh.Nodes[b], t),
                        Point.Between(mesh.Nodes[d], mesh.Nodes[c], t),
                        t
                    )
                );
            if (count != 2)
            {
                var inner = Inner(count == 1 ? fraction : 1 - fraction);
                cutter.Add(e, a, Cut(a, b), inner, Cut(a, d));
                cutter.Add(e, Cut(a, b), b, c, inner);
                cutter.Add(e, Cut(a, d), inner, c, d);
            }
            else if (marked.Contains(b))
            {
                cutter.Add(e, a, b, Cut(b, c), Cut(a, d));
                cutter.Add(e, Cut(a, d), Cut(b, c), c, d);
            }
            else
            {
                var centre = cutter.Node(
                    0.25 * (cutter[Cut(a, b)] + cutter[Cut(b, c)] + cutter[Cut(c, d)] + cutter[Cut(d, a)])
                );
                cutter.Add(e, a, Cut(a, b), centre, Cut(d, a));
                cutter.Add(e, b, Cut(b, c), centre, Cut(a, b));
                cutter.Add(e, c, Cut(c, d), centre, Cut(b, c));
                cutter.Add(e, d, Cut(d, a), centre, Cut(c, d));
            }
        }

        return cutter.Finish();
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
