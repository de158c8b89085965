using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// SLOPE/W's trial circles: between equally spaced points of two ranges of the ground, at equally spaced depths.
/// </summary>
internal static class EntryAndExit
{
    /// <summary>SLOPE/W gives no FS to a slip thinner than this, in metres.</summary>
    public const double LeastDepth = 0.1;

    private const int UsualIncrements = 4,
        MostTrials = 200_000;

    /// <summary>The block that holds the ranges; null if the analysis has none.</summary>
    public static XElement? Ranges(Analysis analysis) =>
        analysis.Stability.At("SlipSurface/EntryExit") ?? analysis.Stability.At("SlipEntryExit");

    /// <summary>All trials, in metres and in the order of their slip numbers. One that has no width is null.</summary>
    public static List<Trial?> Trials(Project project, Analysis analysis, Profile ground)
    {
        var (ranges, path) = (Ranges(analysis), new GroundPath(ground));
        var depths = ranges.Whole(
            "RadiusInc",
            analysis.Stability.At("SlipSurface/Radius").Whole("NumInc", UsualIncrements)
        );
        int left = ranges.Whole("LeftInc", UsualIncrements),
            right = ranges.Whole("RightInc", UsualIncrements);
        if (Math.Min(depths, Math.Min(left, right)) < 0 || (left + 1.0) * (right + 1.0) * (depths + 1.0) > MostTrials)
            throw project.Fault(
                Invariant(
                    $"The increments of \"{analysis.Name}\" do not give between 1 and {MostTrials:N0} trial slips."
                )
            );
        List<Point> Stations(string side, int increments)
        {
            double from = path.DistanceOf(project.Units.Length * ranges.At(side + "SideLeftPt").Position()),
                to = path.DistanceOf(project.Units.Length * ranges.At(side + "SideRightPt").Position());
            return
            [
                .. Enumerable
                    .Range(0, to == from ? 1 : increments + 1)
                    .Select(i => path.At(double.Lerp(from, to, i / Math.Max(1.0, increments)))),
            ];
        }

        var leftwards =
            (analysis.Stability.At("SlipSurface").Text("DirectionOfSlip") ?? analysis.Element.Text("DirectionOfSlip"))
            == "RightToLeft";
        return
        [
            .. from a in Stations("Left", left)
            from b in Stations("Right", right)
            from k in Enumerable.Range(0, depths + 1)
            select b.X > a.X
                ? Trial.Through(leftwards ? b : a, leftwards ? a : b, 0.05 + 0.9 * k / Math.Max(1, depths))
                : default(Trial?),
        ];
    }

    /// <summary>
    /// The same trials as SLOPE/W analyses them; null for each to which it gives no FS because of its shape.
    /// </summary>
    public static List<Trial?> Valid(Project project, Analysis analysis, Profile ground)
    {
        var (limit, slack) = (
            analysis.Stability.At("SlipSurface/Limit") ?? analysis.Stability.At("SlipSurfaceLimit"),
            1e-6 * Box.Around(ground.Points).Diagonal
        );
        double left = project.Units.Length * (limit.Number("XLeft") ?? 0),
            right = project.Units.Length * (limit.Number("XRight") ?? 0);
        var trials = Trials(project, analysis, ground);
        var exits = trials.OfType<Trial>().Select(trial => trial.Exit.X).DefaultIfEmpty().ToList();
        var (first, last) = (exits.Min() - slack, exits.Max() + slack);
        return trials.ConvertAll(given =>
        {
            if (given is not { } trial || (right > left && (trial.Left < left - slack || trial.Right > right + slack)))
                return null;

            // An arc that passes over the toe ends where it first leaves the ground, if that is still among the exits.
            bool IsInside(Point p) => p.X > trial.Left + slack && p.X < trial.Right - slack;
            if (ground.Points.Any(p => IsInside(p) && trial.Circle.At(p.X) > p.Y + slack))
            {
                var crossings = ground
                    .Points.Zip(ground.Points.Skip(1), trial.Circle.Crossings)
                    .SelectMany(points => points)
                    .Where(p => IsInside(p) && p.Y < trial.Circle.Centre.Y);
                trial = trial with
                {
                    Exit = crossings.DefaultIfEmpty(trial.Entry).MinBy(p => Math.Abs(p.X - trial.Entry.X)),
                };
            }

            var stations = Enumerable.Range(1, 59).Select(i => double.Lerp(trial.Left, trial.Right, i / 60.0));
            return
                trial.Exit.X >= first
                && trial.Exit.X <= last
                && stations.Max(x => ground.At(x) - trial.Circle.At(x)) >= LeastDepth
                ? trial
                : default(Trial?);
        });
    }
}

/// <summary>The ground, measured along itself from its left end.</summary>
internal sealed class GroundPath
{
    private readonly Point[] points;
    private readonly double[] distances;

    public GroundPath(Profile ground)
    {
        (points, distances) = (ground.Points, new double[ground.Points.Length]);
        for (var i = 1; i < points.Length; i++)
            distances[i] = distances[i - 1] + (points[i] - points[i - 1]).Length;
    }

    public double Length => distances[^1];

    public double DistanceOf(Point point) =>
        Enumerable.Range(1, points.Length - 1).MinBy(i => point.DistanceTo(points[i - 1], points[i])) is var next
            ? double.Lerp(distances[next - 1], distances[next], point.FractionAlong(points[next - 1], points[next]))
            : 0;

    public Point At(double distance)
    {
        var next = Array.FindIndex(distances, 1, d => d >= distance && d > 0);
        return next < 0
            ? points[^1]
            : Point.Between(
                points[next - 1],
                points[next],
                Math.Max(0, distance - distances[next - 1]) / (distances[next] - distances[next - 1])
            );
    }
}
