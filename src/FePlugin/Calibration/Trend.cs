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
        var (centre, mean) = (
            new Point(samples.Average(s => s.Position.X), samples.Average(s => s.Position.Y)),
            samples.Average(s => s.Value)
        );
        double xx = 0,
            xy = 0,
            yy = 0,
            xv = 0,
            yv = 0;
        foreach (var (position, value, _) in samples)
        {
            var (x, y) = position - centre;
            (xx, xy, yy, xv, yv) = (
                xx + x * x,
                xy + x * y,
                yy + y * y,
                xv + x * (value - mean),
                yv + y * (value - mean)
            );
        }

        // Points on one line fix only the slope along it.
        var (determinant, total) = (xx * yy - xy * xy, xx + yy);
        return new(
            centre,
            mean,
            kind switch
            {
                Depth when yy > 1e-12 * total => new(0, yv / yy),
                Plane when determinant > 1e-12 * total * total => new(
                    (xv * yy - yv * xy) / determinant,
                    (yv * xx - xv * xy) / determinant
                ),
                Plane => new(xv / total, yv / total),
                _ => default,
            }
        );
    }

    public Sample Remove(Sample sample) =>
        sample with
        {
            Value = sample.Value - Mean - Point.Dot(Slope, sample.Position - Centre),
        };
}
