using System.Runtime.CompilerServices;
using FePlugin.Strength;

namespace FePlugin.LimitEquilibrium;

/// <summary>
/// Spencer's and Morgenstern and Price's methods on one surface: Newton's method on F and on λ, the slope of the forces
/// between slices, together.
/// </summary>
internal readonly ref struct FullEquilibrium
{
    private const int MostIterations = 30,
        MostHalvings = 5;

    // The step of the finite differences, and the longest step of Newton's method, in ln F and in λ.
    private const double Nudge = 1e-6,
        LongestStep = 0.3;

    // The part of the weight that may be left unbalanced.
    private const double Tolerance = 1e-9;

    private readonly ReadOnlySpan<Term> terms;
    private readonly bool halfSine;
    private readonly double span;
    private readonly double weight;
    private readonly double appliedMoment;

    private FullEquilibrium(
        SlipSurface surface,
        ReadOnlySpan<SliceLoad> loads,
        Strengths strengths,
        bool halfSine,
        Span<Term> room
    )
    {
        var trial = surface.Trial;
        this.halfSine = halfSine;
        span = trial.Right - trial.Left;
        var along = 0.0;
        for (var i = 0; i < room.Length; i++)
        {
            var (slice, load) = (surface.Slices[i], loads[i]);
            var cos = 1 / Math.Sqrt(1 + slice.Tan * slice.Tan);
            var sin = slice.Tan * cos;
            var tan = strengths.TanFriction[slice.Element];
            var normal = load.Weight * cos - load.Push * sin - load.Uplift / cos;
            along += slice.Width;
            weight += load.Weight;
            appliedMoment += load.Moment;
            room[i] = new(
                Sin: sin,
                Cos: cos,
                Tan: tan,
                Driving: load.Weight * sin + load.Push * cos,
                Resisting: strengths.Cohesion[slice.Element] * slice.Width / cos + normal * tan,
                Shape: halfSine ? Math.Sin(Math.PI * along / span) : 1,
                X: surface.Direction * (slice.Base.X - trial.Entry.X),
                Y: slice.Base.Y - trial.Entry.Y
            );
        }

        terms = room;
    }

    /// <summary>
    /// The factor, sought from Bishop's and a few starting slopes; NaN if none leads to an admissible one.
    /// </summary>
    public static double Factor(
        SlipSurface surface,
        ReadOnlySpan<SliceLoad> loads,
        Strengths strengths,
        double bishop,
        bool halfSine
    )
    {
        var room =
            loads.Length <= SliceEquilibrium.MostOnStack ? stackalloc Term[loads.Length] : new Term[loads.Length];
        var equations = new FullEquilibrium(surface, loads, strengths, halfSine, room);
        var chord = Math.Min((surface.Trial.Entry.Y - surface.Trial.Exit.Y) / equations.span, 1.5);
        foreach (var lambda in (ReadOnlySpan<double>)[0.7 * chord, 0, 1.5 * chord, -0.15])
        {
            if (equations.Solve(bishop, lambda) is { } factor)
                return factor;
        }

        return double.NaN;
    }

    private double? Solve(double factor, double lambda)
    {
        var here = March(factor, lambda);
        for (var iteration = 0; iteration < MostIterations && here.Admissible; iteration++)
        {
            // A false root, which may be half the true one, has so much tension on a base that its strength is
            // negative.
            if (Math.Abs(here.Force) + Math.Abs(here.Moment) / span < Tolerance * weight)
                return here.Pulls ? null : factor;

            var (byFactor, byLambda) = NewtonStep(factor, lambda, here);
            var share = Math.Min(1, LongestStep / Math.Max(Math.Abs(byFactor), Math.Abs(byLambda)));
            for (var halving = 0; halving < MostHalvings; halving++)
            {
                here = March(factor * (1 + share * byFactor), lambda + share * byLambda);
                if (here.Admissible)
                    break;
                share /= 2;
            }

            factor *= 1 + share * byFactor;
            lambda += share * byLambda;
        }

        return null;
    }

    private (double ByFactor, double ByLambda) NewtonStep(double factor, double lambda, Imbalance here)
    {
        var higher = March(factor * (1 + Nudge), lambda);
        var steeper = March(factor, lambda + Nudge);
        var (a, b) = (higher.Force - here.Force, steeper.Force - here.Force);
        var (c, d) = (higher.Moment - here.Moment, steeper.Moment - here.Moment);
        var determinant = a * d - b * c;
        return (
            Nudge * (b * here.Moment - d * here.Force) / determinant,
            Nudge * (c * here.Force - a * here.Moment) / determinant
        );
    }

    /// <summary>Carries the force between slices from entry to exit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Imbalance March(double factor, double lambda)
    {
        var (force, moment) = (0.0, appliedMoment);
        var (resisting, aiding) = (0.0, 0.0);
        var before = halfSine ? 0 : lambda;
        var admissible = lambda is > -1 and < 5;
        foreach (ref readonly var t in terms)
        {
            var after = lambda * t.Shape;
            var plain = factor * t.Cos + t.Tan * t.Sin;
            var tilt = factor * t.Sin - t.Tan * t.Cos;
            var divisor = plain + after * tilt;
            var next = (force * (plain + before * tilt) + factor * t.Driving - t.Resisting) / divisor;
            admissible &= divisor > 0 && (t.Sin >= 0 || divisor > SliceEquilibrium.LeastMAlpha / 2 * factor);
            moment -= t.X * (after * next - before * force) - t.Y * (force - next);
            var shear = t.Driving + (force - next) * t.Cos + (before * force - after * next) * t.Sin;
            resisting += Math.Max(shear, 0);
            aiding += Math.Max(-shear, 0);
            force = next;
            before = after;
        }

        return new(force, moment, admissible, Pulls: aiding > 0.01 * resisting);
    }

    /// <summary>What is left of the force between slices at the exit, and of the moment.</summary>
    private readonly record struct Imbalance(double Force, double Moment, bool Admissible, bool Pulls);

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
