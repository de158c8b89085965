using FePlugin.Algebra;
using FePlugin.Probability;
using MathNet.Numerics.Statistics;

namespace FePlugin.Calibration;

/// <summary>
/// A Gaussian copula: each variable keeps its own distribution, and their normal scores are jointly normal.
/// </summary>
/// <param name="Quantiles">
/// Each variable at evenly spaced normal scores, from −<see cref="Reach"/> to <see cref="Reach"/>. It goes no further.
/// </param>
/// <param name="Correlations">Between the scores.</param>
internal sealed record Copula(double[][] Quantiles, double[][] Correlations)
{
    public const double Reach = 4;

    private const int Knots = 41;

    private readonly Triangle factor = new(Quantiles.Length, (i, j) => Correlations[i][j]);

    /// <summary>From a sample of each variable.</summary>
    public static Copula Fit(double[][] samples)
    {
        var scores = Array.ConvertAll(samples, MarkovChains.Scores);
        var correlations = Array.ConvertAll(scores, a => Array.ConvertAll(scores, b => CorrelationOf(a, b)));
        return new(Array.ConvertAll(samples, QuantilesOf), correlations);
    }

    /// <summary>The variables, from as many independent standard normals.</summary>
    public double[] Draw(ReadOnlySpan<double> normals) => [.. factor.Times(normals).Zip(Quantiles, ValueAt)];

    private static double[] QuantilesOf(double[] sample)
    {
        var sorted = sample.Order().ToArray();
        var scores = Enumerable.Range(0, Knots).Select(k => Reach * (2.0 * k / (Knots - 1) - 1));
        return [.. scores.Select(score => SortedArrayStatistics.Quantile(sorted, StandardNormal.Cdf(score)))];
    }

    private static double CorrelationOf(double[] a, double[] b)
    {
        if (a == b)
            return 1;
        var r = Correlation.Pearson(a, b);
        return double.IsFinite(r) ? r : 0;
    }

    private static double ValueAt(double score, double[] knots)
    {
        var position = (Math.Clamp(score / Reach, -1, 1) + 1) / 2 * (knots.Length - 1);
        var below = Math.Min((int)position, knots.Length - 2);
        return double.Lerp(knots[below], knots[below + 1], position - below);
    }
}
