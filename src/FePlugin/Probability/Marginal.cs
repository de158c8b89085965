using System.Numerics;
using System.Runtime.CompilerServices;
using FePlugin.Algebra;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace FePlugin.Probability;

/// <summary>
/// The distribution of a property at one point. <paramref name="Mean"/> and <paramref name="Sd"/> are those of the
/// property itself.
/// </summary>
internal abstract record Marginal(string Name, double Mean, double Sd)
{
    /// <summary>The value that is exceeded as often as the standard normal z is.</summary>
    public abstract double At(double z);

    /// <summary>The standard normal behind a value; null if the distribution all but excludes it.</summary>
    public double? Score(double value)
    {
        const double Furthest = 7;
        return At(-Furthest) < value && value < At(Furthest)
            ? Bisection.FindRoot(z => (At(z) - value) / Sd, -Furthest, Furthest, 1e-11, 200)
            : null;
    }

    /// <summary>Replaces each standard normal by its value.</summary>
    public virtual void Map(Span<double> values)
    {
        foreach (ref var value in values)
            value = At(value);
    }
}

internal sealed record FixedValue(double Mean) : Marginal("fixed", Mean, 0)
{
    public override double At(double z) => Mean;
}

internal sealed record NormalMarginal(double Mean, double Sd) : Marginal("normal", Mean, Sd)
{
    public override double At(double z) => Mean + Sd * z;
}

/// <summary>exp(μ + σz), with σ² = ln(1 + COV²) and μ = ln(mean) − σ²/2.</summary>
internal sealed record LognormalMarginal(double Mean, double Sd) : Marginal("lognormal", Mean, Sd)
{
    private readonly double sigma = Math.Sqrt(Math.Log(1 + Sd * Sd / (Mean * Mean)));

    public override double At(double z) => Mean * Math.Exp(sigma * (z - sigma / 2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Map(Span<double> values)
    {
        for (var i = 0; i < values.Length; i += Lanes.Count)
            Simd.Store(Mean * Vector.Exp(sigma * (Simd.Load(values[i..]) - new Lanes(sigma / 2))), values[i..]);
    }
}

internal sealed record UniformMarginal(double Min, double Max)
    : Marginal("uniform", (Min + Max) / 2, (Max - Min) / Math.Sqrt(12))
{
    public override double At(double z) => double.Lerp(Min, Max, StandardNormal.Cdf(z));
}

/// <summary>A beta distribution on Min..Max. It exists when Sd² &lt; (Mean − Min)(Max − Mean).</summary>
internal sealed record BetaMarginal(double Mean, double Sd, double Min, double Max) : Marginal("beta", Mean, Sd)
{
    private const double Reach = 8;

    // The inverse distribution function costs tens of microseconds, and is wanted for every element, so it is tabulated
    // against z.
    private readonly Lazy<CubicSpline> table = new(() => Tabulate((Mean - Min) / (Max - Min), Sd / (Max - Min)));

    public override double At(double z) =>
        double.Lerp(Min, Max, Math.Clamp(table.Value.Interpolate(Math.Clamp(z, -Reach, Reach)), 0, 1));

    /// <summary>
    /// The quantile of a beta distribution on 0..1. Bisection never fails, however extreme the shape.
    /// </summary>
    public static double Quantile(double alpha, double beta, double probability)
    {
        double low = 0,
            high = 1;
        for (var i = 0; i < 200 && high - low > 1e-13 * high; i++)
        {
            var middle = (low + high) / 2;
            (low, high) =
                SpecialFunctions.BetaRegularized(alpha, beta, middle) < probability ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private static CubicSpline Tabulate(double mean, double sd)
    {
        var size = mean * (1 - mean) / (sd * sd) - 1;
        double alpha = mean * size,
            beta = (1 - mean) * size;
        var z = Generate.LinearSpaced(641, -Reach, Reach);
        return CubicSpline.InterpolatePchipSorted(
            z,
            Array.ConvertAll(z, v =>
                v <= 0
                    ? Quantile(alpha, beta, StandardNormal.Cdf(v))
                    : 1 - Quantile(beta, alpha, StandardNormal.Cdf(-v))
            )
        );
    }
}
