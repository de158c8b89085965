using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>Joins neighbouring triangles into quadrilaterals, the squarest first.</summary>
internal static class Pairing
{
    private const double WidestAngle = 150 * Math.PI / 180;

    /// <summary>
    /// The cells that lie in soil (<paramref name="soilAt"/> is negative outside it). No pair spans a boundary.
    /// </summary>
    public static Mesh Pair(
        List<Point> points,
        List<int[]> triangles,
        HashSet<(int, int)> boundaries,
        Func<Point, int> soilAt
    )
    {
        var soils = triangles.ConvertAll(t => soilAt(1.0 / 3 * (points[t[0]] + points[t[1]] + points[t[2]])));
        var inSoil = Enumerable.Range(0, triangles.Count).Where(t => soils[t] >= 0).ToList();
        var waiting = new Dictionary<(int, int), (int Triangle, int Apex)>();
        var candidates = new List<(double Widest, int First, int Second, int[] Corners)>();
        foreach (var t in inSoil)
        {
            for (var i = 0; i < 3; i++)
            {
                int a = triangles[t][i],
                    b = triangles[t][(i + 1) % 3],
                    c = triangles[t][(i + 2) % 3];
                waiting[(a, b)] = (t, c);
                if (!boundaries.Contains(Mesh.SideKey(a, b)) && waiting.TryGetValue((b, a), out var other))
                {
                    int[] corners = [a, other.Apex, b, c];
                    candidates.Add((Math.Round(Widest(points, corners), 6), other.Triangle, t, corners));
                }
            }
        }

        var cells = new List<(int[] Corners, int Soil)>();
        var paired = new bool[triangles.Count];
        var squarestFirst = candidates.Where(c => c.Widest <= WidestAngle).OrderBy(c => c.Widest);
        foreach (var (_, first, second, corners) in squarestFirst)
        {
            if (paired[first] || paired[second])
                continue;
            paired[first] = paired[second] = true;
            cells.Add((corners, soils[first]));
        }

        cells.AddRange(inSoil.Where(t => !paired[t]).Select(t => (triangles[t], soils[t])));
        return new([.. points], [.. cells.Select(c => c.Corners)], [.. cells.Select(c => c.Soil)]);
    }

    private static double Widest(List<Point> points, int[] corners) =>
        Enumerable
            .Range(0, 4)
            .Max(i =>
            {
                Point next = points[corners[(i + 1) % 4]] - points[corners[i]],
                    previous = points[corners[(i + 3) % 4]] - points[corners[i]];
                var angle = Math.Atan2(Point.Cross(next, previous), Point.Dot(next, previous));
                return angle < 0 ? angle + 2 * Math.PI : angle;
            });
}
