using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>A Delaunay triangulation in which given sides are forced to appear.</summary>
/// <remarks>
/// Points are inserted one by one (Lawson), then diagonals are swapped until each side is there (Sloan 1993).
/// NetTopologySuite does not serve: its constrained triangulator takes no interior points, and its plain one left
/// overlapping triangles on three of our first twenty sections, whose points lie in rows.
/// </remarks>
internal sealed class Triangulation
{
    // Distances under this are rounding; cells are about one unit wide.
    private const double OnLine = 1e-10;

    private readonly List<Point> points;

    // For each directed side, the third corner of the triangle on its left.
    private readonly Dictionary<(int, int), int> apex = [];

    private Triangulation(List<Point> seeds)
    {
        // A frame well outside keeps the section's own outline off the hull, where nearly collinear points are fragile.
        var box = Box.Around(seeds);
        var margin = box.Diagonal;
        points =
        [
            .. seeds,
            new(box.Left - margin, box.Bottom - margin),
            new(box.Right + margin, box.Bottom - margin),
            new(box.Right + margin, box.Top + margin),
            new(box.Left - margin, box.Top + margin),
        ];
        var n = seeds.Count;
        Add(n, n + 1, n + 2);
        Add(n, n + 2, n + 3);
        var near = (n, n + 1);
        for (var p = 0; p < n; p++)
            near = Insert(p, near);
    }

    /// <summary>
    /// Anticlockwise triangles over the points, in a fixed order; null if a side cannot be forced in.
    /// </summary>
    public static List<int[]>? Constrained(List<Point> points, HashSet<(int, int)> sides)
    {
        var mesh = new Triangulation(points);
        foreach (var (a, b) in sides.Order())
        {
            if (!mesh.apex.ContainsKey((a, b)) && !mesh.Force(a, b))
                return null;
        }

        mesh.RestoreDelaunay(mesh.apex.Keys.Where(s => s.Item1 < s.Item2).Order(), sides);
        return
        [
            .. mesh
                .apex.Select(t => (A: t.Key.Item1, B: t.Key.Item2, C: t.Value))
                .Where(t => t.A < t.B && t.A < t.C && Math.Max(t.B, t.C) < points.Count)
                .Order()
                .Select(t => new[] { t.A, t.B, t.C }),
        ];
    }

    private double Turn(int a, int b, int c) => Point.Turn(points[a], points[b], points[c]);

    private bool Cross(int a, int b, int c, int d) =>
        a != c && a != d && b != c && b != d && Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0;

    private void Add(int a, int b, int c) => (apex[(a, b)], apex[(b, c)], apex[(c, a)]) = (c, a, b);

    /// <summary>
    /// Adds a point, walking to it from a side nearby, and returns a side to start the next walk from.
    /// </summary>
    private (int, int) Insert(int p, (int, int) near)
    {
        double Offset(int from, int to) => Turn(from, to, p) / (points[to] - points[from]).Length;
        var (a, b) = near;
        int c;
        while (true)
        {
            // Make ab the side of this triangle that the point is nearest to, or furthest outside.
            c = apex[(a, b)];
            double ab = Offset(a, b),
                bc = Offset(b, c),
                ca = Offset(c, a);
            (a, b, c) =
                bc < ab && bc <= ca ? (b, c, a)
                : ca < ab ? (c, a, b)
                : (a, b, c);
            if (Offset(a, b) >= -OnLine)
                break;
            (a, b) = (b, a);
        }

        (int, int)[] rim = [(a, b), (b, c), (c, a)];
        if (Offset(a, b) <= OnLine)
        {
            rim = [(a, apex[(b, a)]), (apex[(b, a)], b), (b, c), (c, a)];
            apex.Remove((a, b));
            apex.Remove((b, a));
        }

        foreach (var (from, to) in rim)
            Add(from, to, p);
        RestoreDelaunay(rim, []);
        return rim.Select(side => (p, side.Item1))
            .FirstOrDefault(apex.ContainsKey, (points.Count - 4, points.Count - 3));
    }

    private bool TrySwap(int a, int b, out (int, int) diagonal)
    {
        int left = apex[(a, b)],
            right = apex[(b, a)];
        diagonal = (left, right);
        if (Math.Min(Turn(a, right, left), Turn(b, left, right)) <= OnLine * (points[left] - points[right]).Length)
            return false;
        apex.Remove((a, b));
        apex.Remove((b, a));
        Add(a, right, left);
        Add(b, left, right);
        return true;
    }

    private bool Force(int a, int b)
    {
        var crossing = new Queue<(int, int)>(
            apex.Keys.Where(s => s.Item1 < s.Item2 && Cross(a, b, s.Item1, s.Item2)).Order()
        );
        for (
            var tries = 100 + 10 * crossing.Count * crossing.Count;
            tries > 0 && crossing.TryDequeue(out var side);
            tries--
        )
        {
            if (!TrySwap(side.Item1, side.Item2, out var diagonal))
                crossing.Enqueue(side);
            else if (Cross(a, b, diagonal.Item1, diagonal.Item2))
                crossing.Enqueue(diagonal);
        }

        return apex.ContainsKey((a, b));
    }

    private void RestoreDelaunay(IEnumerable<(int, int)> suspect, HashSet<(int, int)> kept)
    {
        var pending = new Stack<(int, int)>(suspect);
        while (pending.TryPop(out var side))
        {
            var (a, b) = side;
            if (
                kept.Contains(Mesh.SideKey(a, b))
                || !apex.TryGetValue((a, b), out var left)
                || !apex.TryGetValue((b, a), out var right)
            )
                continue;
            if (Angle(left, a, b) + Angle(right, b, a) > Math.PI + 1e-6 && TrySwap(a, b, out _))
            {
                foreach (var neighbour in (ReadOnlySpan<(int, int)>)[(a, left), (left, b), (b, right), (right, a)])
                    pending.Push(neighbour);
            }
        }
    }

    private double Angle(int at, int from, int to) =>
        Math.Atan2(Turn(at, from, to), Point.Dot(points[from] - points[at], points[to] - points[at]));
}
