using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Library;
using FePlugin.Notices;
using FePlugin.Probability;

namespace FePlugin;

/// <summary>
/// A stationary random field on your own points. It is prepared once; any number of threads may then draw from it.
/// </summary>
public sealed class RandomField
{
    private readonly IGaussianField generator;
    private readonly int count;

    /// <summary>Prepares a field.</summary>
    /// <param name="x">The points' x, in metres.</param>
    /// <param name="y">Their y.</param>
    /// <param name="model">The correlation: gaussian, exponential, second-order, triangular or spherical.</param>
    /// <param name="along">The scale of fluctuation along the bedding, in metres.</param>
    /// <param name="across">The scale of fluctuation across it.</param>
    /// <param name="angle">The bedding's angle, in degrees anticlockwise from +x.</param>
    /// <param name="tolerance">
    /// The share of the variance that a truncated expansion may leave out. Each point is scaled back to full variance.
    /// </param>
    /// <exception cref="ArgumentException">An argument is not as described.</exception>
    public RandomField(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        string model,
        double along,
        double across,
        double angle = 0,
        double tolerance = 0.05
    )
    {
        var points = Columnar.Points(x, y);
        var shape = CorrelationModel.All.FirstOrDefault(m => m.Name == model)
            ?? throw new ArgumentException(
                $"The models are {string.Join(", ", CorrelationModel.All.Select(m => m.Name))}.",
                nameof(model)
            );
        Require(along > 0 && double.IsFinite(along), nameof(along), "a length above zero");
        Require(across > 0 && double.IsFinite(across), nameof(across), "a length above zero");
        Require(double.IsFinite(angle), nameof(angle), "a finite angle");
        Require(tolerance is >= 1e-6 and < 1, nameof(tolerance), "a fraction from 0.000001 to below 1");

        // The points of a borehole lie on a line, and an expansion needs an area.
        var margin = new Point(1e-3 * along, 1e-3 * across).Rotated(angle);
        try
        {
            generator = new FieldOptions(Tolerance: tolerance).Create(
                new(shape, along, across, angle),
                points,
                Array.ConvertAll(points, _ => 1.0),
                points.SelectMany(p => new[] { p - margin, p + margin })
            );
        }
        catch (ModelException fault)
        {
            throw new ArgumentException(fault.Problem.ToString(), nameof(x));
        }

        count = points.Length;
    }

    /// <summary>
    /// A normal field, with a value for each point. It depends only on the seed and the number of the realisation.
    /// </summary>
    /// <param name="seed">Fields of different seeds are independent.</param>
    /// <param name="realisation">From 1.</param>
    /// <param name="mean">Its mean.</param>
    /// <param name="sd">Its standard deviation.</param>
    public double[] Normal(long seed, int realisation, double mean = 0, double sd = 1)
    {
        Require(double.IsFinite(mean), nameof(mean), "a finite number");
        Require(sd >= 0 && double.IsFinite(sd), nameof(sd), "a number from zero");
        return Draw(seed, realisation, new NormalMarginal(mean, sd));
    }

    /// <summary>
    /// A lognormal field. The correlation is that of its logarithm, which follows <see cref="Normal"/> for the same
    /// seed and number.
    /// </summary>
    /// <param name="seed">Fields of different seeds are independent.</param>
    /// <param name="realisation">From 1.</param>
    /// <param name="mean">The mean of the property itself.</param>
    /// <param name="cov">Its coefficient of variation, as a fraction.</param>
    public double[] Lognormal(long seed, int realisation, double mean, double cov)
    {
        Require(mean > 0 && double.IsFinite(mean), nameof(mean), "a number above zero");
        Require(cov is >= 0 and <= 5, nameof(cov), "a fraction from 0 to 5; for 30 % give 0.3");
        return Draw(seed, realisation, new LognormalMarginal(mean, cov * mean));
    }

    private static void Require(bool holds, string name, string wanted)
    {
        if (!holds)
            throw new ArgumentOutOfRangeException(name, $"It must be {wanted}.");
    }

    private double[] Draw(long seed, int realisation, Marginal marginal)
    {
        Require(realisation >= 1, nameof(realisation), "a number from 1");
        var normals = new double[generator.Modes];
        var values = new double[count];
        new NormalSampler(seed).Fill(realisation, [new("field", normals.Length)], normals);
        generator.Evaluate(normals, values);
        marginal.Map(values);
        return values;
    }
}
