using MathNet.Numerics.Distributions;

namespace FePlugin.Probability;

internal static class StandardNormal
{
    /// <summary>Φ(z).</summary>
    public static double Cdf(double z) => Normal.CDF(0, 1, z);

    /// <summary>Φ⁻¹(p).</summary>
    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);
}
