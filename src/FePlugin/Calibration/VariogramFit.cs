using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Notices;
using MathNet.Numerics;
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

/// <summary>
/// γ(h) = sill·(1 − (1 − nugget)·ρ(h)), fitted to the experimental variograms of all directions at once.
/// </summary>
/// <param name="Samples">The data.</param>
/// <param name="Correlation">ρ, and the nugget as a fraction.</param>
/// <param name="Sill">The whole variance, nugget included.</param>
/// <param name="Classes">The experimental variograms.</param>
internal sealed record VariogramFit(
    IReadOnlyList<Sample> Samples,
    Correlation Correlation,
    double Sill,
    IReadOnlyList<LagClass> Classes
)
{
    public const int FewestPoints = 30;

    // A model must lower the misfit of a level line by this much before chance is an unlikely cause.
    private const double LeastGain = 12;

    private const int Passes = 3;

    // The range of a model whose correlation only fades is where it has fallen to this.
    private const double Faded = 0.05;

    // Points are spaced too widely if the shortest lag keeps less than this of the correlation.
    private const double LeastFirstCorrelation = 0.3;

    /// <summary>Fits a model. Each fit gives the scaling for the classes of the next.</summary>
    /// <param name="samples">The data, with no trend left in them.</param>
    /// <param name="model">The shape.</param>
    /// <param name="angle">Of the bedding; null to fit it.</param>
    /// <exception cref="ModelException">There are too few pairs to fit anything.</exception>
    public static VariogramFit Of(IReadOnlyList<Sample> samples, CorrelationModel model, double? angle)
    {
        var box = Box.Around(samples.Select(s => s.Position));
        var fit = new VariogramFit(samples, new(model, box.Diagonal / 8, box.Diagonal / 8, angle ?? 0), 0, []);
        for (var pass = 0; pass < Passes; pass++)
        {
            var last = fit.Correlation with
            {
                Along = fit.Resolved(ExperimentalVariogram.Along),
                Across = fit.Resolved(ExperimentalVariogram.Across),
            };
            var classes = ExperimentalVariogram.Of(samples, last);
            if (classes.Count < 2)
                return pass > 0 ? fit : throw new ModelException(new Notice("too-few-pairs"));

            // Until there is a first fit, nothing says how many independent patches the ground holds.
            var weights = classes.ConvertAll(c =>
                Weight(c, samples.Count, pass == 0 ? double.PositiveInfinity : Patches(box, last, c.Distance))
            );

            var best = BestCorrelation(classes, weights, model, angle, box.Diagonal);
            fit = new(samples, best, Compare(classes, weights, best).Sill, classes) { Scaling = last };
        }

        return fit;
    }

    /// <summary>What the lags of <see cref="Classes"/> were scaled by.</summary>
    private Correlation? Scaling { get; init; }

    public double Fluctuation(int sector) =>
        sector == ExperimentalVariogram.Along ? Correlation.Along : Correlation.Across;

    /// <summary>
    /// The lag at which the correlation ends; for a model in which it only fades, where it has fallen to 0.05.
    /// </summary>
    public double Range(int sector)
    {
        var model = Correlation.Model;
        var inFluctuations =
            model.OtherLength == "range"
                ? model.OtherPerFluctuation
                : Bisection.FindRoot(t => model.At(t) - Faded, 0, 5, 1e-10);
        return Fluctuation(sector) * inFluctuations;
    }

    /// <summary>The model's semivariance at a lag in metres, along or across.</summary>
    public double At(int sector, double lag) =>
        Sill * (1 - (1 - Correlation.Nugget) * Correlation.Model.At(lag / Fluctuation(sector)));

    /// <summary>The classes along or across, each with its lag in metres.</summary>
    public List<(double Lag, LagClass Class)> Experimental(int sector)
    {
        double Lag(LagClass c) =>
            c.Distance * (sector == ExperimentalVariogram.Along ? Scaling!.Along : Scaling!.Across);
        return [.. Classes.Where(c => c.Sector == sector).Select(c => (Lag(c), c))];
    }

    /// <summary>
    /// The deviance of the classes from a correlation. If the values are in truth uncorrelated, it is roughly a χ².
    /// </summary>
    public double MisfitOf(Correlation other) =>
        Compare(Classes, [.. Classes.Select(c => Weight(c, Samples.Count, double.PositiveInfinity))], other).Misfit;

    public RangeSupport Support(int sector) =>
        Experimental(sector) switch
        {
            _ when Samples.Count < FewestPoints => RangeSupport.TooFewPoints,
            [] => RangeSupport.NoPairs,
            _ when MisfitOf(Correlation with { Nugget = 1 }) - MisfitOf(Correlation) < LeastGain =>
                RangeSupport.NoCorrelation,
            [var first, ..]
                when At(sector, first.Lag) > Sill * (1 - LeastFirstCorrelation * (1 - Correlation.Nugget)) =>
                RangeSupport.SpacedTooWidely,
            [.., var last] when last.Lag < Range(sector) => RangeSupport.NeverLevels,
            _ => RangeSupport.Fixed,
        };

    /// <summary>
    /// A length kept within the lags seen. Scaling by a wild one would mix near pairs with far ones, and the next fit
    /// could not recover.
    /// </summary>
    private double Resolved(int sector) =>
        Experimental(sector) is [var first, ..] all
            ? Math.Clamp(Fluctuation(sector), first.Lag, Math.Max(first.Lag, all[^1].Lag))
            : Fluctuation(sector);

    /// <summary>
    /// Searches over the logarithms of the two lengths against the data's extent, an angle whose sin² is the nugget,
    /// and the angle of the bedding if that is not given.
    /// </summary>
    private static Correlation BestCorrelation(
        List<LagClass> classes,
        List<double> weights,
        CorrelationModel model,
        double? angle,
        double extent
    )
    {
        // A direction that has no pairs keeps the length of the other.
        var hasAlong = classes.Any(c => c.Sector != ExperimentalVariogram.Across);
        var hasAcross = classes.Any(c => c.Sector != ExperimentalVariogram.Along);
        double Length(double log) => extent * Math.Exp(Math.Clamp(log, -9, 1.5));
        Correlation At(double[] p) =>
            new(
                model,
                Along: Length(p[hasAlong ? 0 : 1]),
                Across: Length(p[hasAcross ? 1 : 0]),
                Angle: angle ?? double.RadiansToDegrees(p[3]),
                Nugget: Math.Pow(Math.Sin(p[2]), 2)
            );
        double Misfit(double[] p) => Compare(classes, weights, At(p)).Misfit;

        // The misfit is level where a range is below or beyond all lags, so a descent must start from the best of a
        // grid.
        var starts = Grid(fitsAngle: angle is null).OrderBy(Misfit).Take(3);
        var best = At(Simplex.Minimise(Misfit, starts).Point);
        return angle is null ? LongAxisFirst(best) : best;
    }

    private static IEnumerable<double[]> Grid(bool fitsAngle)
    {
        const double Nugget = 0.3;
        var logs = Generate.LinearSpaced(11, -7, 0);
        var points = from along in logs from across in logs select new[] { along, across, Nugget };
        if (!fitsAngle)
            return points;
        double[] turns = [0, Math.PI / 8, Math.PI / 4, 3 * Math.PI / 8];
        return from point in points from turn in turns select (double[])[.. point, turn];
    }

    private static Correlation LongAxisFirst(Correlation c)
    {
        var turned = c.Along >= c.Across ? c : c with { Along = c.Across, Across = c.Along, Angle = c.Angle + 90 };
        return turned with { Angle = Math.IEEERemainder(turned.Angle, 180) };
    }

    /// <summary>
    /// How many independent pairs a class is worth. Pairs share their points, and at long lags they also share the same
    /// few patches of ground.
    /// </summary>
    private static double Weight(LagClass lags, int points, double patches) =>
        1 / (1.0 / lags.Pairs + 1.0 / points + 1 / patches);

    /// <summary>
    /// How many patches the size of a lag fit into the data. None is larger than a scale of fluctuation.
    /// </summary>
    private static double Patches(Box box, Correlation correlation, double lag) =>
        (1 + box.Width / correlation.AlongAxes.X / Math.Min(lag, 1))
        * (1 + box.Height / correlation.AlongAxes.Y / Math.Min(lag, 1));

    /// <summary>
    /// The best sill for a correlation, and the misfit. A semivariance scatters in proportion to its size, so this is
    /// the deviance of a gamma variable.
    /// </summary>
    private static (double Sill, double Misfit) Compare(
        IReadOnlyList<LagClass> classes,
        List<double> weights,
        Correlation correlation
    )
    {
        var (sin, cos) = double.SinCosPi(correlation.Angle / 180);
        double total = 0,
            ratios = 0,
            logs = 0;
        foreach (var ((_, _, semivariance, _, lags), weight) in classes.Zip(weights))
        {
            var rho = 0.0;
            foreach (var (x, y) in lags)
                rho += correlation.At(new(cos * x + sin * y, cos * y - sin * x)) / lags.Length;
            var ratio = Math.Max(semivariance, 1e-100) / Math.Max(1 - (1 - correlation.Nugget) * rho, 1e-12);
            total += weight;
            ratios += weight * ratio;
            logs += weight * Math.Log(ratio);
        }

        return (ratios / total, total * Math.Log(ratios / total) - logs);
    }
}
