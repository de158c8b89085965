using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Meshing;

/// <summary>Rebuilds a section from its nodes alone, for results that come without their elements.</summary>
internal static class NodeCloud
{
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
        int[] order =
        [
            .. (used ?? Enumerable.Range(0, nodes.Length))
                .DistinctBy(n => (Math.Round(1e5 * Scaled(n).X), Math.Round(1e5 * Scaled(n).Y)))
                .OrderBy(n =>
                    (int)(Scaled(n).X / 4) is var strip ? (strip, strip % 2 == 0 ? nodes[n].Y : -nodes[n].Y) : default
                ),
        ];
        if (
            !(cell > 0)
            || order.Length < 3
            || Triangulation.Constrained([.. order.Select(Scaled)], []) is not [_, ..] triangles
        )
            throw new ModelException(new Notice("nodes-cover-no-area"));
        var kept = Erode(nodes, triangles.ConvertAll(t => Array.ConvertAll(t, i => order[i])));
        return new(nodes, [.. kept], new int[kept.Count]);
    }

    // A triangle on the outline is air if its outer side is long for the nodes around it, and its inner corner is blunt
    // or it is very long.
    private static List<int[]> Erode(Point[] nodes, List<int[]> triangles)
    {
        var (spacing, apex) = (new double[nodes.Length], new Dictionary<(int From, int To), int>());
        Array.Fill(spacing, double.MaxValue);
        foreach (var t in triangles)
        {
            var longest = Enumerable.Range(0, 3).Max(i => (nodes[t[i]] - nodes[t[(i + 1) % 3]]).Length);
            for (var i = 0; i < 3; i++)
                (spacing[t[i]], apex[(t[i], t[(i + 1) % 3])]) = (Math.Min(spacing[t[i]], longest), t[(i + 2) % 3]);
        }

        var outline = new PriorityQueue<(int From, int To), double>(
            apex.Keys.Where(s => !apex.ContainsKey((s.To, s.From)))
                .Select(s => (s, -(nodes[s.From] - nodes[s.To]).Length))
        );
        var exposed = outline.UnorderedItems.Select(item => item.Element.From).ToHashSet();
        while (outline.TryDequeue(out var side, out var minusLength))
        {
            var (a, b, c) = (side.From, side.To, apex[side]);
            var blunt = Point.Dot(nodes[a] - nodes[c], nodes[b] - nodes[c]) < -1e-6 * minusLength * minusLength;
            var flat = Point.Turn(nodes[a], nodes[b], nodes[c]) < 1e-3 * minusLength * minusLength;
            if (
                !(blunt && flat)
                    && -minusLength < (blunt ? 1.3 : 3) * Math.Max(spacing[c], Math.Max(spacing[a], spacing[b]))
                || !exposed.Add(c)
            )
                continue;
            foreach (var gone in new[] { (a, b), (b, c), (c, a) })
                apex.Remove(gone);
            outline.Enqueue((a, c), -(nodes[a] - nodes[c]).Length);
            outline.Enqueue((c, b), -(nodes[c] - nodes[b]).Length);
        }

        return triangles.FindAll(t => apex.ContainsKey((t[0], t[1])));
    }
}
