using System.Runtime.CompilerServices;
using FePlugin.Strength;
using Bishop = FePlugin.LimitEquilibrium.BishopSum<FePlugin.LimitEquilibrium.Precise>;

namespace FePlugin.LimitEquilibrium;

internal enum SliceMethod
{
    /// <summary>Moment equilibrium, with no shear between slices (Bishop 1955).</summary>
    Bishop,

    /// <summary>Full equilibrium, with parallel forces between slices (Spencer 1967).</summary>
    Spencer,

    /// <summary>Full equilibrium, with their slope a half sine along the slip (Morgenstern &amp; Price 1965).</summary>
    MorgensternPrice,
}

/// <summary>
/// The factor of safety of one surface. It is infinite if nothing drives the mass, and NaN if there is no admissible
/// solution.
/// </summary>
internal static class SliceEquilibrium
{
    /// <summary>
    /// Where a base rises against the sliding, a smaller mα gives it a normal force that no soil would bear (Whitman
    /// &amp; Bailey 1967).
    /// </summary>
    public const double LeastMAlpha = 0.2;

    /// <summary>The working arrays of a surface with more slices than this go on the heap.</summary>
    public const int MostOnStack = 512;

    private const int MostIterations = 60;
    private const double Tolerance = 1e-10;

    // A factor under the first is taken as 0. One under the second is far out of range, and not worth a full method.
    private const double NoStrength = 1e-6,
        Hopeless = 1e-3;

    /// <summary>
    /// The factor; also infinite if Bishop's is not under <paramref name="ceiling"/>, which one sum shows.
    /// </summary>
    public static double Factor(
        SliceMethod method,
        SlipSurface surface,
        Loading loading,
        Strengths strengths,
        double ceiling = double.PositiveInfinity
    )
    {
        var count = surface.Slices.Length;
        var loads = count <= MostOnStack ? stackalloc SliceLoad[count] : new SliceLoad[count];
        surface.Load(loading, loads);
        var bishop = ByBishop(surface, loads, strengths, ceiling);
        if (method == SliceMethod.Bishop || !double.IsFinite(bishop) || bishop < Hopeless)
            return bishop;
        return FullEquilibrium.Factor(
            surface,
            loads,
            strengths,
            bishop,
            halfSine: method == SliceMethod.MorgensternPrice
        );
    }

    /// <summary>
    /// The moment that drives the mass about the centre, once each normal force is written in terms of its shear. It
    /// holds off the circle too.
    /// </summary>
    public static double Driving(SlipSurface surface, ReadOnlySpan<SliceLoad> loads)
    {
        double driving = 0,
            scale = 0;
        for (var i = 0; i < loads.Length; i++)
        {
            var term =
                loads[i].Moment
                + (surface.Trial.Circle.Centre.Y - surface.Slices[i].Base.Y)
                    * (loads[i].Push + loads[i].Weight * surface.Slices[i].Tan);
            (driving, scale) = (driving + term, scale + Math.Abs(term));
        }

        return driving > 1e-5 * scale ? driving : 0;
    }

    /// <summary>What multiplies a slice's (c·b + W′·tan φ)/(F + tan α·tan φ) in the resisting moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Arm(SlipSurface surface, in Slice slice) =>
        (surface.Trial.Circle.Centre.Y - slice.Base.Y) * (1 + slice.Tan * slice.Tan);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ByBishop(
        SlipSurface surface,
        ReadOnlySpan<SliceLoad> loads,
        Strengths strengths,
        double ceiling
    )
    {
        var driving = Driving(surface, loads);
        if (driving == 0)
            return double.PositiveInfinity;
        var slices = surface.Slices;
        var terms = slices.Length <= MostOnStack ? stackalloc Term[slices.Length] : new Term[slices.Length];
        var (guess, least) = (0.0, 0.0);
        for (var i = 0; i < slices.Length; i++)
        {
            ref readonly var slice = ref slices[i];
            var tan = strengths.TanFriction[slice.Element];
            var effectiveWeight = loads[i].Weight - loads[i].Uplift;
            var numerator = Bishop
                .Numerator(strengths.Cohesion[slice.Element], slice.Width, effectiveWeight, tan)
                .Value;
            terms[i] = new(Arm(surface, slice) / driving * numerator, TanBase: slice.Tan, TanFriction: tan);
            guess += terms[i].Numerator;
            if (slice.Tan < 0 && tan > 0)
                least = Math.Max(least, FactorAtLeastMAlpha(tanBase: slice.Tan, tanFriction: tan));
        }

        if (guess <= NoStrength)
            return 0;
        var factor = Math.Max(double.IsFinite(ceiling) ? ceiling : guess, least);
        for (var iteration = 0; iteration < MostIterations && factor > NoStrength; iteration++)
        {
            var sum = default(Bishop);
            foreach (ref readonly var term in terms)
                sum.Add(term.Numerator, Bishop.Denominator(factor, term.TanBase, term.TanFriction));
            if (iteration == 0 && double.IsFinite(ceiling) && sum.Sum.Value >= 1)
                return double.PositiveInfinity;
            var next = sum.Next(factor).Value;
            if (Math.Abs(next - factor) < Tolerance * factor)
                return next;
            if (!(next > least) && factor == least)
                return double.NaN;
            factor = Math.Max(Math.Max(next, factor / 10), least);
        }

        return factor <= NoStrength ? 0 : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FactorAtLeastMAlpha(double tanBase, double tanFriction) =>
        -tanBase * tanFriction / Math.Max(1e-9, 1 - LeastMAlpha * Math.Sqrt(1 + tanBase * tanBase));

    private readonly record struct Term(double Numerator, double TanBase, double TanFriction);
}
