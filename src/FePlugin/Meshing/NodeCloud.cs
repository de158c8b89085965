using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Meshing;

/// <summary>Rebuilds a section from its nodes alone, for results that come without their elements.</summary>
internal static class NodeCloud
{
    // Nodes coincide if they agree to one part in this many of the mean spacing.
    private const double Resolution = 1e5;

    // In mean spacings: the width of the strips up and down which nodes are inserted.
    private const double StripWidth = 4;

    // Against the spacing of the nodes around it, an outer side this long spans air: the first if the corner opposite
    // is blunt, and the second whatever that is.
    private const double LongSide = 1.3;
    private const double VeryLongSide = 3;

    /// <summary>
    /// Triangles over the nodes, without those that span the air above a toe. Of coincident nodes only the first is
    /// used.
    /// </summary>
    public static Mesh Triangulate(Point[] nodes, IEnumerable<int>? used = null)
    {
        var box = Box.Around(nodes);
        var cell = Math.Sqrt(box.Width * box.Height / nodes.Length);
        Point Scaled(int n) => 1 / cell * (nodes[n] - new Point(box.Left, box.Bottom));

        // Each point is found by a walk from the last, so they go in along a winding path.
        (int Strip, double Along) PlaceOnPath(int n)
        {
            var strip = (int)(Scaled(n).X / StripWidth);
            return (strip, strip % 2 == 0 ? nodes[n].Y : -nodes[n].Y);
        }

        Point Rounded(int n) => new(Math.Round(Resolution * Scaled(n).X), Math.Round(Resolution * Scaled(n).Y));
        used ??= Enumerable.Range(0, nodes.Length);
        int[] order = [.. used.DistinctBy(Rounded).OrderBy(PlaceOnPath)];
        var hasArea = cell > 0 && order.Length >= 3;
        var triangles = hasArea ? Triangulation.Constrained([.. order.Select(Scaled)], []) : null;
        if (triangles is null or [])
            throw new ModelException(new Notice("nodes-cover-no-area"));
        var kept = Erode(nodes, triangles.ConvertAll(t => Array.ConvertAll(t, i => order[i])));
        return new(nodes, [.. kept], new int[kept.Count]);
    }

    /// <summary>Takes triangles of air off the outline, the longest outer side first.</summary>
    private static List<int[]> Erode(Point[] nodes, List<int[]> triangles)
    {
        double Length(int from, int to) => (nodes[from] - nodes[to]).Length;
        var spacing = new double[nodes.Length];
        Array.Fill(spacing, double.MaxValue);
        var apex = new Dictionary<(int From, int To), int>();
        foreach (var t in triangles)
        {
            var longest = Enumerable.Range(0, 3).Max(i => Length(t[i], t[(i + 1) % 3]));
            for (var i = 0; i < 3; i++)
            {
                spacing[t[i]] = Math.Min(spacing[t[i]], longest);
                apex[(t[i], t[(i + 1) % 3])] = t[(i + 2) % 3];
            }
        }

        var outer = apex.Keys.Where(s => !apex.ContainsKey((s.To, s.From))).ToList();
        var outline = new PriorityQueue<(int From, int To), double>(outer.Select(s => (s, -Length(s.From, s.To))));
        var exposed = outer.Select(side => side.From).ToHashSet();
        while (outline.TryDequeue(out var side, out _))
        {
            var (a, b, c) = (side.From, side.To, apex[side]);
            var widestSpacing = Math.Max(spacing[c], Math.Max(spacing[a], spacing[b]));
            if (IsSoil(nodes[a], nodes[b], nodes[c], widestSpacing) || !exposed.Add(c))
                continue;
            apex.Remove((a, b));
            apex.Remove((b, c));
            apex.Remove((c, a));
            outline.Enqueue((a, c), -Length(a, c));
            outline.Enqueue((c, b), -Length(c, b));
        }

        return triangles.FindAll(t => apex.ContainsKey((t[0], t[1])));
    }

    // A triangle on the outline is air if its outer side ab is long for the nodes around it, and its inner corner is
    // blunt or it is very long. So is a flat sliver.
    private static bool IsSoil(Point a, Point b, Point inner, double spacing)
    {
        var length = (a - b).Length;
        var blunt = Point.Dot(a - inner, b - inner) < -1e-6 * length * length;
        var flat = Point.Turn(a, b, inner) < 1e-3 * length * length;
        if (blunt && flat)
            return false;
        return length < (blunt ? LongSide : VeryLongSide) * spacing;
    }
}
