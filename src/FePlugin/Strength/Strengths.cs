using System.Runtime.InteropServices;

namespace FePlugin.Strength;

/// <summary>τ = c + σ′·tan φ.</summary>
/// <param name="Cohesion">kPa.</param>
/// <param name="TanFriction">tan φ.</param>
/// <param name="Dilation">Degrees.</param>
internal readonly record struct ShearStrength(double Cohesion, double TanFriction = 0, double Dilation = 0)
{
    /// <summary>A soil cannot dilate at more than its friction angle, which a low random draw may undercut.</summary>
    public double TanDilation => Math.Min(Math.Tan(double.DegreesToRadians(Dilation)), TanFriction);
}

/// <summary>The <see cref="ShearStrength"/> of every element. Its arrays may be shared, so never change one.</summary>
internal sealed class Strengths(double[] cohesion, double[] tanFriction, double[] dilation)
{
    public double[] Cohesion => cohesion;

    public double[] TanFriction => tanFriction;

    /// <summary>Whether any tangent is other than ±0. Their bits are searched, which is many times as fast.</summary>
    public bool HasFriction => MemoryMarshal.Cast<double, long>(tanFriction).ContainsAnyExcept(0, long.MinValue);

    public ShearStrength this[int element] => new(cohesion[element], tanFriction[element], dilation[element]);

    public static Strengths Of(int elements, Func<int, ShearStrength> strengthOf)
    {
        var (cohesion, tanFriction, dilation) = (new double[elements], new double[elements], new double[elements]);
        for (var e = 0; e < elements; e++)
            (cohesion[e], tanFriction[e], dilation[e]) = strengthOf(e);
        return new(cohesion, tanFriction, dilation);
    }
}
