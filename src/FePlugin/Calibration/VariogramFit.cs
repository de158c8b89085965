using FePlugin.Fields;
using FePlugin.Geometry;
using MathNet.Numerics.RootFinding;

namespace FePlugin.Calibration;

/// <summary>Whether the data fix the range in one direction, or why not.</summary>
internal enum RangeSupport
{
    Fixed,
    TooFewPoints,
    NoPairs,
    NoCorrelation,
    SpacedTooWidely,
    NeverLevels,
}

/// <summary>γ(h) = sill·(1 − (1 − nugget)·ρ(h)), fitted to the experimental variograms of all directions at once.</summary>
/// <param name="Samples">The data.</param>
/// <param name="Correlation">ρ, and the nugget as a fraction.</param>
/// <param name="Sill">The whole variance, nugget included.</param>
/// <param name="Classes">The experimental variograms.</param>
/// <param name="Misfit">The weighted deviance of the classes from the model, roughly a χ².</param>
internal sealed record VariogramFit(IReadOnlyList<Sample> Samples, Correlation Correlation, double Sill, IReadOnlyList<LagClass> Classes, double Misfit)
{
    public const int FewestPoints = 30;

    // A model must lower the misfit of a level line by this much before chance is an unlikely cause.
    private const double LeastGain = 12;

    /// <summary>Fits a model. Each fit gives the scaling for the classes of the next.</summary>
    /// <param name="samples">The data, with no trend left in them.</param>
    /// <param name="model">The shape.</param>
    /// <param name="angle">Of the bedding; null to fit it.</param>
    /// <exception cref="ModelException">There are too few pairs to fit anything.</exception>
    public static VariogramFit Of(IReadOnlyList<Sample> samples, CorrelationModel model, double? angle)
    {
        var box = Box.Around(samples.Select(s => s.Position));
        var fit = new VariogramFit(samples, new(model, box.Diagonal / 8, box.Diagonal / 8, angle ?? 0), 0, [], 0);
        for (var pass = 0; pass < 3; pass++)
        {
            var (last, classes) = (fit.Correlation, ExperimentalVariogram.Of(samples, fit.Correlation));
            if (classes.Count < 2)
                return pass > 0 ? fit : throw new ModelException("The points make too few pairs for a variogram.", "Give more points, closer together.");

            // A direction that has no pairs keeps the length of the other.
            var (hasAlong, hasAcross) = (classes.Any(c => c.Sector != ExperimentalVariogram.Across), classes.Any(c => c.Sector != ExperimentalVariogram.Along));
            double Length(double log) => box.Diagonal * Math.Exp(Math.Clamp(log, -9, 1.5));
            Correlation At(double[] p) => new(model, Length(p[hasAlong ? 0 : 1]), Length(p[hasAcross ? 1 : 0]), angle ?? double.RadiansToDegrees(p[3]), Math.Pow(Math.Sin(p[2]), 2));
            double[] Start(double along, double across, double turn) => [Math.Log(along / box.Diagonal), Math.Log(across / box.Diagonal), 0.3, .. angle is null ? [double.DegreesToRadians(turn)] : Array.Empty<double>()];
            var starts = from along in (double[])[1, 0.2] from across in (double[])[1, 0.2, 0.04] from turn in angle is null && pass == 0 ? [0, 45, 90, 135] : (double[])[0]
                         select Start(along * last.Along, across * last.Across, last.Angle + turn);
            var best = At(Simplex.Minimise(p => Compare(classes, At(p), samples.Count).Misfit, pass == 0 ? starts : starts.Take(2)).Point);
            best = angle is null ? LongAxisFirst(best) : best;
            var (sill, misfit) = Compare(classes, best, samples.Count);
            fit = new(samples, best, sill, classes, misfit) { Scaling = last };
        }

        return fit;
    }

    /// <summary>What the lags of <see cref="Classes"/> were scaled by.</summary>
    private Correlation? Scaling { get; init; }

    public double Fluctuation(int sector) => sector == ExperimentalVariogram.Along ? Correlation.Along : Correlation.Across;

    /// <summary>The lag at which the correlation ends; for a model in which it only fades, where it has fallen to 0.05.</summary>
    public double Range(int sector) => Fluctuation(sector) * (Correlation.Model is { OtherLength: "range" } ? Correlation.Model.OtherPerFluctuation : Bisection.FindRoot(t => Correlation.Model.At(t) - 0.05, 0, 5, 1e-10));

    /// <summary>The model's semivariance at a lag in metres, along or across.</summary>
    public double At(int sector, double lag) => Sill * (1 - (1 - Correlation.Nugget) * Correlation.Model.At(lag / Fluctuation(sector)));

    /// <summary>The classes along or across, each with its lag in metres.</summary>
    public List<(double Lag, LagClass Class)> Experimental(int sector) =>
        [.. Classes.Where(c => c.Sector == sector).Select(c => (c.Distance * (sector == ExperimentalVariogram.Along ? Scaling!.Along : Scaling!.Across), c))];

    public RangeSupport Support(int sector) => Experimental(sector) switch
    {
        _ when Samples.Count < FewestPoints => RangeSupport.TooFewPoints,
        [] => RangeSupport.NoPairs,
        _ when Compare(Classes, Correlation with { Nugget = 1 }, Samples.Count).Misfit - Misfit < LeastGain => RangeSupport.NoCorrelation,
        [var first, ..] when At(sector, first.Lag) > Sill * (1 - 0.3 * (1 - Correlation.Nugget)) => RangeSupport.SpacedTooWidely,
        [.., var last] when last.Lag < Range(sector) => RangeSupport.NeverLevels,
        _ => RangeSupport.Fixed,
    };

    private static Correlation LongAxisFirst(Correlation c) => c.Along >= c.Across
        ? c with { Angle = Math.IEEERemainder(c.Angle, 180) }
        : c with { Along = c.Across, Across = c.Along, Angle = Math.IEEERemainder(c.Angle + 90, 180) };

    /// <summary>The best sill for a correlation, and the misfit. A semivariance scatters in proportion to its size, so this is the deviance of a gamma variable.</summary>
    private static (double Sill, double Misfit) Compare(IReadOnlyList<LagClass> classes, Correlation correlation, int points)
    {
        var (sin, cos) = double.SinCosPi(correlation.Angle / 180);
        double weights = 0, ratios = 0, logs = 0;
        foreach (var (_, pairs, semivariance, _, lags) in classes)
        {
            var rho = 0.0;
            foreach (var (x, y) in lags)
                rho += correlation.At(new(cos * x + sin * y, cos * y - sin * x)) / lags.Length;

            // Pairs share their points, so a class never counts for more than the points do.
            var weight = 1 / (1.0 / pairs + 1.0 / points);
            var ratio = Math.Max(semivariance, 1e-100) / Math.Max(1 - (1 - correlation.Nugget) * rho, 1e-12);
            (weights, ratios, logs) = (weights + weight, ratios + weight * ratio, logs + weight * Math.Log(ratio));
        }

        return (ratios / weights, weights * Math.Log(ratios / weights) - logs);
    }
}
