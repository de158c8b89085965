using System.Runtime.CompilerServices;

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

/// <summary>Each element's cohesion in kPa, and the tangent of its friction angle.</summary>
internal sealed record Strengths(double[] Cohesion, double[] TanFriction);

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
        var loads =
            surface.Slices.Length <= 512
                ? stackalloc SliceLoad[surface.Slices.Length]
                : new SliceLoad[surface.Slices.Length];
        surface.Load(loading, loads);
        var bishop = Bishop(surface, loads, strengths, ceiling);
        return method == SliceMethod.Bishop || !double.IsFinite(bishop) || bishop < 1e-3
            ? bishop
            : Complete(surface, loads, strengths, bishop, method == SliceMethod.MorgensternPrice);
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
    public static double Arm(SlipSurface surface, in Slice slice) =>
        (surface.Trial.Circle.Centre.Y - slice.Base.Y) * (1 + slice.Tan * slice.Tan);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Bishop(
        SlipSurface surface,
        ReadOnlySpan<SliceLoad> loads,
        Strengths strengths,
        double ceiling
    )
    {
        var (slices, driving) = (surface.Slices, Driving(surface, loads));
        if (driving == 0)
            return double.PositiveInfinity;
        var terms =
            slices.Length <= 512
                ? stackalloc (double, double)[slices.Length]
                : new (double Resisting, double Shift)[slices.Length];
        double factor = 0,
            least = 0;
        for (var i = 0; i < slices.Length; i++)
        {
            var (tan, slope) = (strengths.TanFriction[slices[i].Element], slices[i].Tan);
            terms[i] = (
                Arm(surface, slices[i])
                    / driving
                    * (
                        strengths.Cohesion[slices[i].Element] * slices[i].Width
                        + (loads[i].Weight - loads[i].Uplift) * tan
                    ),
                slope * tan
            );
            factor += terms[i].Item1;
            if (slope < 0 && tan > 0)
                least = Math.Max(least, -slope * tan / Math.Max(1e-9, 1 - LeastMAlpha * Math.Sqrt(1 + slope * slope)));
        }

        // Newton's method on 1/Σ, which is nearly straight in F, and exactly so with no friction.
        factor = Math.Max(double.IsFinite(ceiling) ? ceiling : factor, least);
        for (var iteration = 0; iteration < 60 && factor > 1e-6; iteration++)
        {
            double sum = 0,
                slope = 0;
            foreach (var (resisting, shift) in terms)
            {
                var inverse = 1 / (factor + shift);
                (sum, slope) = (sum + resisting * inverse, slope + resisting * inverse * inverse);
            }

            if (iteration == 0 && double.IsFinite(ceiling) && sum >= 1)
                return double.PositiveInfinity;
            var next = factor + sum * (sum - 1) / slope;
            if (Math.Abs(next - factor) < 1e-10 * factor)
                return next;
            if (!(next > least) && factor == least)
                return double.NaN;
            factor = Math.Max(Math.Max(next, factor / 10), least);
        }

        return factor <= 1e-6 ? 0 : double.NaN;
    }

    /// <summary>Newton's method on F and λ together, from a few starting slopes of the forces between slices.</summary>
    private static double Complete(
        SlipSurface surface,
        ReadOnlySpan<SliceLoad> loads,
        Strengths strengths,
        double bishop,
        bool halfSine
    )
    {
        var (slices, trial) = (surface.Slices, surface.Trial);
        var terms = slices.Length <= 512 ? stackalloc Term[slices.Length] : new Term[slices.Length];
        var (span, along, weight, moment) = (trial.Right - trial.Left, 0.0, 0.0, 0.0);
        for (var i = 0; i < slices.Length; i++)
        {
            var (slice, load, cos) = (slices[i], loads[i], 1 / Math.Sqrt(1 + slices[i].Tan * slices[i].Tan));
            var (sin, tan) = (slice.Tan * cos, strengths.TanFriction[slice.Element]);
            (along, weight, moment) = (along + slice.Width, weight + load.Weight, moment + load.Moment);
            terms[i] = new(
                sin,
                cos,
                tan,
                load.Weight * sin + load.Push * cos,
                strengths.Cohesion[slice.Element] * slice.Width / cos
                    + (load.Weight * cos - load.Push * sin - load.Uplift / cos) * tan,
                halfSine ? Math.Sin(Math.PI * along / span) : 1,
                surface.Direction * (slice.Base.X - trial.Entry.X),
                slice.Base.Y - trial.Entry.Y
            );
        }

        var chord = (trial.Entry.Y - trial.Exit.Y) / span;
        foreach (var start in (ReadOnlySpan<double>)[0.7 * Math.Min(chord, 1.5), 0, 1.5 * Math.Min(chord, 1.5), -0.15])
        {
            var (f, lambda) = (bishop, start);
            var here = March(terms, f, lambda, halfSine, moment);
            for (var iteration = 0; iteration < 30 && here.Admissible; iteration++)
            {
                const double Step = 1e-6;
                var (byF, byLambda) = (
                    March(terms, f * (1 + Step), lambda, halfSine, moment),
                    March(terms, f, lambda + Step, halfSine, moment)
                );
                double a = byF.Force - here.Force,
                    b = byLambda.Force - here.Force,
                    c = byF.Moment - here.Moment,
                    d = byLambda.Moment - here.Moment;
                var (df, dl) = (
                    Step * (b * here.Moment - d * here.Force) / (a * d - b * c),
                    Step * (c * here.Force - a * here.Moment) / (a * d - b * c)
                );
                if (Math.Abs(here.Force) + Math.Abs(here.Moment) / span < 1e-9 * weight)
                {
                    // A false root, which may be half the true one, has so much tension on a base that its strength is
                    // negative.
                    if (!here.Pulls)
                        return f;
                    break;
                }

                var share = Math.Min(1, 0.3 / Math.Max(Math.Abs(df), Math.Abs(dl)));
                for (
                    var halving = 0;
                    halving < 5
                        && !(
                            here = March(terms, f * (1 + share * df), lambda + share * dl, halfSine, moment)
                        ).Admissible;
                    halving++
                )
                    share /= 2;
                (f, lambda) = (f * (1 + share * df), lambda + share * dl);
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// Carries the force between slices from entry to exit, and returns what is left of it, and of the moment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Force, double Moment, bool Admissible, bool Pulls) March(
        ReadOnlySpan<Term> terms,
        double factor,
        double lambda,
        bool halfSine,
        double moment
    )
    {
        var (force, before, admissible) = (0.0, halfSine ? 0 : lambda, lambda is > -1 and < 5);
        double resisting = 0,
            aiding = 0;
        foreach (ref readonly var t in terms)
        {
            double after = lambda * t.Shape,
                plain = factor * t.Cos + t.Tan * t.Sin,
                tilt = factor * t.Sin - t.Tan * t.Cos;
            var next = (force * (plain + before * tilt) + factor * t.Driving - t.Resisting) / (plain + after * tilt);
            admissible &= plain + after * tilt > 0 && (t.Sin >= 0 || plain + after * tilt > LeastMAlpha / 2 * factor);
            moment -= t.X * (after * next - before * force) - t.Y * (force - next);
            var shear = t.Driving + (force - next) * t.Cos + (before * force - after * next) * t.Sin;
            (force, before, resisting, aiding) = (
                next,
                after,
                resisting + Math.Max(shear, 0),
                aiding + Math.Max(-shear, 0)
            );
        }

        return (force, moment, admissible, aiding > 0.01 * resisting);
    }

    private readonly record struct Term(
        double Sin,
        double Cos,
        double Tan,
        double Driving,
        double Resisting,
        double Shape,
        double X,
        double Y
    );
}
