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

    // Radians. Four points that are on one circle to within this keep the diagonal that they have.
    private const double OnCircle = 1e-6;

    private readonly List<Point> points;

    // For each directed side, the third corner of the triangle on its left.
    private readonly Dictionary<(int From, int To), int> apex = [];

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
    public static List<int[]>? Constrained(List<Point> points, HashSet<(int From, int To)> sides)
    {
        var mesh = new Triangulation(points);
        foreach (var (a, b) in sides.Order())
        {
            if (!mesh.apex.ContainsKey((a, b)) && !mesh.Force(a, b))
                return null;
        }

        mesh.RestoreDelaunay(mesh.apex.Keys.Where(s => s.From < s.To).Order(), sides);
        // Each triangle is taken once, from its lowest corner, and those that touch the frame are left out.
        var triangles = mesh.apex.Select(side => (A: side.Key.From, B: side.Key.To, C: side.Value));
        var kept = triangles.Where(t => t.A < t.B && t.A < t.C && Math.Max(t.B, t.C) < points.Count);
        return [.. kept.Order().Select(t => new[] { t.A, t.B, t.C })];
    }

    private double Turn(int a, int b, int c) => Point.Turn(points[a], points[b], points[c]);

    private bool Cross(int a, int b, int c, int d) =>
        a != c && a != d && b != c && b != d && Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0;

    private void Add(int a, int b, int c) => (apex[(a, b)], apex[(b, c)], apex[(c, a)]) = (c, a, b);

    /// <summary>
    /// Adds a point, walking to it from a side nearby, and returns a side to start the next walk from.
    /// </summary>
    private (int From, int To) Insert(int p, (int From, int To) near)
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
            if (bc < ab && bc <= ca)
                (a, b, c) = (b, c, a);
            else if (ca < ab)
                (a, b, c) = (c, a, b);
            if (Offset(a, b) >= -OnLine)
                break;
            (a, b) = (b, a);
        }

        (int From, int To)[] rim = [(a, b), (b, c), (c, a)];
        if (Offset(a, b) <= OnLine)
        {
            rim = [(a, apex[(b, a)]), (apex[(b, a)], b), (b, c), (c, a)];
            apex.Remove((a, b));
            apex.Remove((b, a));
        }

        foreach (var (from, to) in rim)
            Add(from, to, p);
        RestoreDelaunay(rim, []);
        var sideOfFrame = (points.Count - 4, points.Count - 3);
        return rim.Select(side => (p, side.From)).FirstOrDefault(apex.ContainsKey, sideOfFrame);
    }

    private bool TrySwap(int a, int b, out (int From, int To) diagonal)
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
        var inTheWay = apex.Keys.Where(s => s.From < s.To && Cross(a, b, s.From, s.To));
        var crossing = new Queue<(int From, int To)>(inTheWay.Order());
        var mostTries = 100 + 10 * crossing.Count * crossing.Count;
        for (var tries = 0; tries < mostTries && crossing.TryDequeue(out var side); tries++)
        {
            if (!TrySwap(side.From, side.To, out var diagonal))
                crossing.Enqueue(side);
            else if (Cross(a, b, diagonal.From, diagonal.To))
                crossing.Enqueue(diagonal);
        }

        return apex.ContainsKey((a, b));
    }

    private void RestoreDelaunay(IEnumerable<(int From, int To)> suspect, HashSet<(int From, int To)> kept)
    {
        var pending = new Stack<(int From, int To)>(suspect);
        while (pending.TryPop(out var side))
        {
            var (a, b) = side;
            if (kept.Contains(Mesh.SideKey(a, b)))
                continue;
            if (!apex.TryGetValue((a, b), out var left) || !apex.TryGetValue((b, a), out var right))
                continue;
            var breaksDelaunay = Angle(left, a, b) + Angle(right, b, a) > Math.PI + OnCircle;
            if (breaksDelaunay && TrySwap(a, b, out _))
            {
                pending.Push((a, left));
                pending.Push((left, b));
                pending.Push((b, right));
                pending.Push((right, a));
            }
        }
    }

    private double Angle(int at, int from, int to) =>
        Math.Atan2(Turn(at, from, to), Point.Dot(points[from] - points[at], points[to] - points[at]));
}
