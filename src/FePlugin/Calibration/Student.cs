using FePlugin.Algebra;
using FePlugin.Probability;
using MathNet.Numerics;

namespace FePlugin.Calibration;

/// <summary>
/// A multivariate Student distribution with four degrees of freedom, whose heavy tails make it safe to propose from.
/// </summary>
internal sealed class Student(double[] centre, Triangle spread)
{
    private const int Freedom = 4;

    private readonly double logPeak =
        SpecialFunctions.GammaLn((Freedom + centre.Length) / 2.0)
        - SpecialFunctions.GammaLn(Freedom / 2.0)
        - centre.Length / 2.0 * Math.Log(Freedom * Math.PI)
        - spread.LogDeterminant;

    /// <summary>With the mean of some states as its centre, and their covariance as its scale.</summary>
    public static Student Around(IReadOnlyList<double[]> states)
    {
        double[] mean = [.. states[0].Select((_, i) => states.Average(s => s[i]))];
        return new(
            mean,
            new(mean.Length, (i, j) => states.Average(s => (s[i] - mean[i]) * (s[j] - mean[j])) + (i == j ? 1e-14 : 0))
        );
    }

    // χ² with four degrees of freedom is the sum of two exponentials.
    public double[] Draw(RandomBits bits) =>
        Step(centre, Math.Sqrt(Freedom / (-2 * Math.Log(bits.Uniform(-1) * bits.Uniform(-2)))), bits);

    /// <summary>A normal step of its shape.</summary>
    public double[] Step(double[] from, double scale, RandomBits bits)
    {
        Span<double> normals = stackalloc double[centre.Length];
        bits.Normals(normals);
        var moved = spread.Times(normals);
        for (var i = 0; i < moved.Length; i++)
            moved[i] = from[i] + scale * moved[i];
        return moved;
    }

    public double Density(double[] state)
    {
        Span<double> standard = stackalloc double[centre.Length];
        for (var i = 0; i < standard.Length; i++)
            standard[i] = state[i] - centre[i];
        spread.Solve(standard);
        return Math.Exp(
            logPeak - (Freedom + centre.Length) / 2.0 * Math.Log(1 + Simd.Dot(standard, standard) / Freedom)
        );
    }
}
