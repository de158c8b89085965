using FePlugin.Geometry;

namespace FePlugin.Calibration;

/// <summary>
/// A plane fitted to samples by least squares: <paramref name="Mean"/> at their <paramref name="Centre"/>, changing by
/// <paramref name="Slope"/> a metre.
/// </summary>
internal sealed record Trend(Point Centre, double Mean, Point Slope)
{
    public const string None = "none",
        Depth = "depth",
        Plane = "linear";

    public static IReadOnlyList<string> Kinds { get; } = [None, Depth, Plane];

    public static Trend Fit(IReadOnlyList<Sample> samples, string kind)
    {
        var centre = new Point(samples.Average(s => s.Position.X), samples.Average(s => s.Position.Y));
        var mean = samples.Average(s => s.Value);
        double xx = 0,
            xy = 0,
            yy = 0,
            xv = 0,
            yv = 0;
        foreach (var (position, value, _) in samples)
        {
            var (x, y) = position - centre;
            xx += x * x;
            xy += x * y;
            yy += y * y;
            xv += x * (value - mean);
            yv += y * (value - mean);
        }

        // Points on one line fix only the slope along it.
        var determinant = xx * yy - xy * xy;
        var total = xx + yy;
        var spansDepth = yy > 1e-12 * total;
        var spansPlane = determinant > 1e-12 * total * total;
        Point slope = kind switch
        {
            Depth when spansDepth => new(0, yv / yy),
            Plane when spansPlane => new((xv * yy - yv * xy) / determinant, (yv * xx - xv * xy) / determinant),
            Plane => new(xv / total, yv / total),
            _ => default,
        };
        return new(centre, mean, slope);
    }

    public Sample Remove(Sample sample) =>
        sample with
        {
            Value = sample.Value - Mean - Point.Dot(Slope, sample.Position - Centre),
        };
}
