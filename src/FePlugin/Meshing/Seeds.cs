using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>
/// The corners of the coarse cells: a grid about one unit apart, and points on the boundaries that line up with it.
/// </summary>
internal sealed class Seeds
{
    // A seed nearer than this to a boundary, or to the next seed along one, would make a sliver.
    private const double Clearance = 0.4;

    private readonly Dictionary<Point, int> numbers = [];

    public Seeds((Point From, Point To)[] boundaries, Func<Point, bool> inSoil)
    {
        var columns = GridLines(boundaries, p => p.X, p => p.Y);
        var rows = GridLines(boundaries, p => p.Y, p => p.X);
        var corners = boundaries.SelectMany(b => (Point[])[b.From, b.To]).Distinct().ToList();
        foreach (var (from, to) in boundaries)
        {
            var chain = Cuts(from, to, corners, columns, rows)
                .Select(t => Number(Point.Between(from, to, t)))
                .Prepend(Number(from))
                .Append(Number(to))
                .ToList();
            Sides.UnionWith(chain.Zip(chain.Skip(1), Mesh.SideKey));
        }

        foreach (var x in columns)
        {
            var near = boundaries
                .Where(b => Math.Min(b.From.X, b.To.X) - Clearance < x && x < Math.Max(b.From.X, b.To.X) + Clearance)
                .ToList();
            foreach (
                var point in rows.Select(y => new Point(x, y))
                    .Where(p => near.All(b => p.DistanceTo(b.From, b.To) > Clearance) && inSoil(p))
            )
                Number(point);
        }
    }

    public List<Point> Points { get; } = [];

    /// <summary>The pairs of seeds that must be joined, because a boundary runs between them.</summary>
    public HashSet<(int, int)> Sides { get; } = [];

    private int Number(Point point)
    {
        if (numbers.TryAdd(point, Points.Count))
            Points.Add(point);
        return numbers[point];
    }

    // Lines pass through the section's main corners, those of long upright or level boundaries first, and are even
    // between them.
    private static List<double> GridLines(
        (Point From, Point To)[] boundaries,
        Func<Point, double> along,
        Func<Point, double> across
    )
    {
        var ends = boundaries.SelectMany(b => (double[])[along(b.From), along(b.To)]).ToList();
        var anchors = new List<double> { ends.Min(), ends.Max() };
        var ranked = boundaries
            .Where(b => (b.To - b.From).Length > 1)
            .OrderByDescending(b => Math.Abs(along(b.To - b.From)) < 1e-9 ? Math.Abs(across(b.To - b.From)) : 0)
            .ThenByDescending(b => (b.To - b.From).Length);
        foreach (var place in ranked.SelectMany(b => (double[])[along(b.From), along(b.To)]))
        {
            if (anchors.All(a => Math.Abs(a - place) >= 0.75))
                anchors.Add(place);
        }

        anchors.Sort();
        var lines = new List<double> { anchors[0] };
        foreach (var (a, b) in anchors.Zip(anchors.Skip(1)))
        {
            var count = Math.Max(1, (int)Math.Ceiling(b - a - 0.35));
            lines.AddRange(Enumerable.Range(1, count).Select(i => double.Lerp(a, b, (double)i / count)));
        }

        return lines;
    }

    private static List<double> Cuts(Point from, Point to, List<Point> corners, List<double> columns, List<double> rows)
    {
        var step = to - from;
        var flat = Math.Abs(step.X) >= Math.Abs(step.Y) - 1e-9;
        var span = Math.Abs(flat ? step.X : step.Y);
        var cuts = new List<double> { 0, 1 };
        void Offer(double t, double gap)
        {
            if (t is > 0 and < 1 && cuts.All(other => Math.Abs(other - t) * span >= gap))
                cuts.Add(t);
        }

        // Across a thin layer, a corner of one boundary needs a seed opposite it on the other.
        foreach (var corner in corners.Where(c => c != from && c != to && c.DistanceTo(from, to) < Clearance))
            Offer(corner.FractionAlong(from, to), Math.Max(0.02, corner.DistanceTo(from, to)));
        foreach (var line in flat ? columns : rows)
            Offer(flat ? (line - from.X) / step.X : (line - from.Y) / step.Y, Clearance);
        cuts.Sort();
        return cuts[1..^1];
    }
}
