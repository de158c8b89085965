using System.Runtime.CompilerServices;
using FePlugin.Geometry;
using FePlugin.Meshing;
using NetTopologySuite.Algorithm;

namespace FePlugin.Sliding;

/// <summary>
/// Finds the sliding mass in the nodal movements of one mesh (Gu et al. 2023, section 2). Several threads may use it at
/// once.
/// </summary>
/// <remarks>
/// Movement is taken as linear over triangles between the nodes, so the mass ends at a contour and not at element
/// sides.
/// </remarks>
internal sealed class SlideFinder
{
    private const int SlipPoints = 25;

    // Pieces smaller than this share of the largest count in the volume, but get no slip surface.
    private const double Minor = 0.1;

    private readonly Point[] nodes;
    private readonly Facet[] triangles;
    private readonly bool[] onOutline;
    private readonly ModeRule rule;

    public SlideFinder(Mesh mesh, IReadOnlyList<SlopeFace> faces)
    {
        nodes = mesh.Nodes;
        triangles = [.. Enumerable.Range(0, mesh.Count).SelectMany(e => Facets(mesh, e))];
        rule = new(faces, ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count)));
        HashSet<(int From, int To)> sides =
        [
            .. triangles.SelectMany(t => new[] { (t.A, t.B), (t.B, t.C), (t.C, t.A) }),
        ];
        onOutline = new bool[nodes.Length];
        foreach (var (from, _) in sides.Where(side => !sides.Contains((side.To, side.From))))
            onOutline[from] = true;
        NodeAreas = new double[nodes.Length];
        foreach (var (a, b, c, _) in triangles)
        {
            var third = Math.Abs(Point.Turn(nodes[a], nodes[b], nodes[c])) / 6;
            NodeAreas[a] += third;
            NodeAreas[b] += third;
            NodeAreas[c] += third;
        }
    }

    /// <summary>
    /// The area that each node stands for. Clustering is weighted by it, so that the grading of the mesh does not move
    /// the split.
    /// </summary>
    public double[] NodeAreas { get; }

    /// <summary>
    /// The largest slide in the faster of the two clusters of movement; null if all nodes move alike.
    /// </summary>
    /// <param name="displacements">Of each node.</param>
    /// <param name="unitWeight">kN/m³ in an element at a point, if the weight is wanted.</param>
    /// <param name="byArea">False to count every node alike, as the paper does.</param>
    /// <param name="direction">
    /// +1 or −1 for only the slides that move right or left, of ground that falls both ways.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlidingMass? Find(
        Point[] displacements,
        Func<int, Point, double>? unitWeight = null,
        bool byArea = true,
        int direction = 0
    )
    {
        var movements = Array.ConvertAll(displacements, move => move.Length);
        var nodeWeights = byArea ? NodeAreas : Array.ConvertAll(NodeAreas, area => area > 0 ? 1.0 : 0);
        if (TwoMeans.Threshold(movements, nodeWeights) is not { } threshold)
            return null;
        var groups = Group(movements, threshold);
        var strips = rule.FallsBothWays
            ? SlideDivider.Divide(Sliding(displacements, groups, threshold), rule)
            : [Strip.Whole];
        if (Array.FindAll(strips, one => direction == 0 || one.Direction == direction) is not [var strip, ..])
            return null;
        if (strips.Length > 1)
        {
            movements = strip.Movements(nodes, displacements);
            groups = Group(movements, threshold);
        }

        var slides = new Dictionary<int, Slide>();
        var weight = 0.0;
        Span<Point> piece = stackalloc Point[4];

        // Only the triangles at the edge of the mass bear on its underside and its hull.
        var rim = new List<int>();
        for (var t = 0; t < triangles.Length; t++)
        {
            var triangle = triangles[t];
            var fast =
                (movements[triangle.A] > threshold ? 1 : 0)
                + (movements[triangle.B] > threshold ? 1 : 0)
                + (movements[triangle.C] > threshold ? 1 : 0);
            if (fast == 0)
                continue;
            if (fast < 3 || onOutline[triangle.A] || onOutline[triangle.B] || onOutline[triangle.C])
                rim.Add(t);
            var count = Clip(nodes, triangle, movements, threshold, piece, out var fastNode);
            var area = Math.Abs(Shapes.SignedArea(piece[..count]));
            if (!slides.TryGetValue(groups[fastNode], out var slide))
                slides[groups[fastNode]] = slide = new();
            slide.Add(piece[..count], area);
            weight += area * (unitWeight?.Invoke(triangle.Element, 1.0 / 3 * (piece[0] + piece[1] + piece[2])) ?? 0);
        }

        var ranked = slides.OrderByDescending(s => s.Value.Area).ToList();
        var major = ranked.Where(s => s.Value.Area >= Minor * ranked[0].Value.Area);
        Point[][] slips = [.. major.Select(s => Underside(s.Key, s.Value, rim, groups, movements, threshold))];
        var rimNodes = rim.SelectMany(t => new[] { triangles[t].A, triangles[t].B, triangles[t].C });
        var sliding = rimNodes.Where(node => movements[node] > threshold).Distinct();
        var hull = new ConvexHull(
            [.. sliding.Select(node => nodes[node].ToCoordinate())],
            Shapes.Factory
        ).GetConvexHull();
        return new(ranked.Sum(s => s.Value.Area), hull.Area, rule.Classify(slips[0], strip.Direction), slips)
        {
            Weight = unitWeight is null ? null : weight,
            Threshold = threshold,
            Strip = strip,
            Hull = hull.Vertices(),
        };
    }

    /// <summary>The polygons that make up the soil moving more than a threshold, for drawing.</summary>
    public static IEnumerable<Point[]> Pieces(Mesh mesh, double[] movements, double threshold)
    {
        var piece = new Point[4];
        foreach (var (e, element) in mesh.Elements.Index())
        {
            if (element.All(node => movements[node] > threshold))
            {
                yield return mesh.Outline(e);
                continue;
            }

            foreach (var facet in Facets(mesh, e))
            {
                var count = Clip(mesh.Nodes, facet, movements, threshold, piece, out _);
                if (count > 0)
                    yield return piece[..count];
            }
        }
    }

    private static IEnumerable<Facet> Facets(Mesh mesh, int element) =>
        Triangles(mesh.Elements[element]).Select(t => new Facet(t.A, t.B, t.C, element));

    /// <summary>Triangles that cover an element and use all of its nodes.</summary>
    private static (int A, int B, int C)[] Triangles(int[] n) =>
        n.Length switch
        {
            3 => [(n[0], n[1], n[2])],
            4 => [(n[0], n[1], n[2]), (n[0], n[2], n[3])],
            6 => [(n[0], n[3], n[5]), (n[1], n[4], n[3]), (n[2], n[5], n[4]), (n[3], n[4], n[5])],
            _ =>
            [
                (n[0], n[4], n[7]),
                (n[1], n[5], n[4]),
                (n[2], n[6], n[5]),
                (n[3], n[7], n[6]),
                (n[4], n[5], n[6]),
                (n[4], n[6], n[7]),
            ],
        };

    private IEnumerable<SlidingNode> Sliding(Point[] displacements, int[] groups, double threshold) =>
        Enumerable
            .Range(0, nodes.Length)
            .Where(node => NodeAreas[node] > 0 && displacements[node].Length > threshold)
            .Select(node => new SlidingNode(nodes[node].X, NodeAreas[node], displacements[node], groups[node]));

    /// <summary>Gives the sliding nodes that are joined through other sliding nodes the same number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Group(double[] movements, double threshold)
    {
        var groups = Enumerable.Range(0, nodes.Length).ToArray();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Root(int node)
        {
            while (groups[node] != node)
                node = groups[node] = groups[groups[node]];
            return node;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Join(int a, int b)
        {
            if (movements[a] > threshold && movements[b] > threshold)
                groups[Root(a)] = Root(b);
        }

        foreach (var (a, b, c, _) in triangles)
        {
            Join(a, b);
            Join(b, c);
            Join(c, a);
        }

        for (var node = 0; node < groups.Length; node++)
            groups[node] = Root(node);
        return groups;
    }

    /// <summary>Writes the corners of the part of a triangle that slides, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Clip(
        Point[] nodes,
        Facet triangle,
        double[] movements,
        double threshold,
        Span<Point> piece,
        out int fastNode
    )
    {
        ReadOnlySpan<int> corners = [triangle.A, triangle.B, triangle.C, triangle.A];
        var count = fastNode = 0;
        for (var i = 0; i < 3; i++)
        {
            double from = movements[corners[i]],
                to = movements[corners[i + 1]];
            if (from > threshold)
            {
                fastNode = corners[i];
                piece[count++] = nodes[fastNode];
            }

            if (from > threshold != to > threshold)
                piece[count++] = Point.Between(
                    nodes[corners[i]],
                    nodes[corners[i + 1]],
                    (threshold - from) / (to - from)
                );
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point[] Underside(int group, Slide slide, List<int> rim, int[] groups, double[] movements, double threshold)
    {
        // The stations crowd towards the ends, where a slip is steepest, and stop just short of them.
        var slip = new Point[SlipPoints];
        for (var i = 0; i < slip.Length; i++)
        {
            var fraction = 0.5 - 0.499999 * double.CosPi((double)i / (SlipPoints - 1));
            slip[i] = new(double.Lerp(slide.Left, slide.Right, fraction), double.MaxValue);
        }

        Span<Point> piece = stackalloc Point[4];
        foreach (var t in rim)
        {
            var count = Clip(nodes, triangles[t], movements, threshold, piece, out var fastNode);
            if (groups[fastNode] != group)
                continue;
            for (var i = 0; i < count; i++)
            {
                // Only a side that runs to the right has the piece above it.
                var (a, b) = (piece[i], piece[(i + 1) % count]);
                if (b.X > a.X)
                    LowerTo(slip, a, b);
            }
        }

        return Array.FindAll(slip, p => p.Y < double.MaxValue);
    }

    /// <summary>Brings the stations that lie above the side ab down to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LowerTo(Point[] slip, Point a, Point b)
    {
        for (var s = 0; s < slip.Length && slip[s].X <= b.X; s++)
        {
            var (x, y) = slip[s];
            if (x >= a.X)
                slip[s] = new(x, Math.Min(y, double.Lerp(a.Y, b.Y, (x - a.X) / (b.X - a.X))));
        }
    }

    /// <summary>A triangle between three nodes of an element.</summary>
    private readonly record struct Facet(int A, int B, int C, int Element);

    private sealed class Slide
    {
        public double Area { get; private set; }

        public double Left { get; private set; } = double.MaxValue;

        public double Right { get; private set; } = double.MinValue;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<Point> piece, double area)
        {
            Area += area;
            foreach (var corner in piece)
                (Left, Right) = (Math.Min(Left, corner.X), Math.Max(Right, corner.X));
        }
    }
}
