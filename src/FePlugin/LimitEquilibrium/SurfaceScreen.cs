using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FePlugin.Algebra;
using FePlugin.Strength;
using Bishop = FePlugin.LimitEquilibrium.BishopSum<FePlugin.LimitEquilibrium.Wide>;
using Floats = System.Numerics.Vector<float>;

namespace FePlugin.LimitEquilibrium;

/// <summary>
/// The strengths of a batch of realisations in single precision, element by element, with a realisation in each lane.
/// </summary>
internal sealed class StrengthBatch(int elements)
{
    /// <summary>
    /// Vectors to an element. Four keep the multiply-add units busy, and share each slice's load from memory.
    /// </summary>
    public const int Groups = 4;

    public static int Size => Groups * Floats.Count;

    public AlignedArray<Floats> Cohesion { get; } = new(Groups * elements);

    public AlignedArray<Floats> TanFriction { get; } = new(Groups * elements);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int lane, Strengths strengths, bool frictional)
    {
        Span<float> cohesion = MemoryMarshal.Cast<Floats, float>(Cohesion.Span),
            friction = MemoryMarshal.Cast<Floats, float>(TanFriction.Span);
        var (cohesions, tangents) = (strengths.Cohesion, strengths.TanFriction);
        for (var e = 0; e < elements; e++)
            cohesion[e * Size + lane] = (float)cohesions[e];
        for (var e = 0; e < elements && frictional; e++)
            friction[e * Size + lane] = (float)tangents[e];
    }
}

/// <summary>
/// Bishop's equation for every surface under one loading, solved for a batch of realisations at once.
/// </summary>
/// <remarks>
/// With no friction, <see cref="BishopSum{T}"/> is one sparse product. Otherwise one
/// sum at the lowest F so far shows whether a surface can be lower, and few are. Single precision only ranks the
/// surfaces; the winner is solved again.
/// </remarks>
internal sealed class SurfaceScreen
{
    /// <summary>A surface with a higher factor than this counts as having none.</summary>
    public const float Highest = 1000;

    // A fixed number of steps keeps each lane's result free of the others.
    private const int Steps = 6;

    private readonly int[] starts;
    private readonly Linear[] linear;
    private readonly Frictional[] frictional;

    public SurfaceScreen(IReadOnlyList<SlipSurface> surfaces, Loading loading, bool hasFriction)
    {
        var (terms, more) = (new List<Linear>(), new List<Frictional>());
        var loads = new SliceLoad[surfaces.Max(s => s.Slices.Length)];
        starts = new int[surfaces.Count + 1];
        foreach (var (s, surface) in surfaces.Index())
        {
            surface.Load(loading, loads);
            var driving = SliceEquilibrium.Driving(surface, loads.AsSpan(0, surface.Slices.Length));
            for (var i = 0; i < surface.Slices.Length && driving > 0; i++)
            {
                var slice = surface.Slices[i];
                var scale = SliceEquilibrium.Arm(surface, slice) / driving;
                var term = new Linear(StrengthBatch.Groups * slice.Element, (float)(scale * slice.Width));
                if (!hasFriction && i > 0 && terms[^1].Place == term.Place)
                    terms[^1] = term with { A = terms[^1].A + term.A };
                else
                    terms.Add(term);
                if (hasFriction)
                    more.Add(new((float)(scale * (loads[i].Weight - loads[i].Uplift)), (float)slice.Tan));
            }

            starts[s + 1] = terms.Count;
        }

        (linear, frictional) = ([.. terms], [.. more]);
    }

    /// <summary>
    /// For each lane, the surface of lowest Bishop FS; −1 if nothing drives any. It may turn out to be inadmissible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lowest(StrengthBatch batch, Span<int> surfaces, int count)
    {
        Span<Floats> best = stackalloc Floats[StrengthBatch.Groups],
            factors = stackalloc Floats[StrengthBatch.Groups];
        var winners = MemoryMarshal.Cast<int, Vector<int>>(surfaces);
        best.Fill(new(Highest));
        winners.Fill(new(-1));
        for (var s = 0; s + 1 < starts.Length; s++)
        {
            if (starts[s] == starts[s + 1])
                continue;
            if (frictional.Length == 0)
                Product(s, batch, factors);
            for (var g = 0; g * Floats.Count < count; g++)
            {
                var factor = frictional.Length == 0 ? factors[g] : Solve(s, batch, g, best[g]);
                var lower = Vector.LessThan(factor, best[g]);
                best[g] = Vector.ConditionalSelect(lower, factor, best[g]);
                winners[g] = Vector.ConditionalSelect(lower, new(s), winners[g]);
            }
        }
    }

    /// <summary>One surface's Bishop FS in each lane, or that lane's ceiling if it is not below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factors(int surface, StrengthBatch batch, ReadOnlySpan<float> ceilings, Span<float> factors)
    {
        var found = MemoryMarshal.Cast<float, Floats>(factors);
        var limits = MemoryMarshal.Cast<float, Floats>(ceilings);
        if (starts[surface] == starts[surface + 1])
        {
            ceilings.CopyTo(factors);
            return;
        }

        if (frictional.Length == 0)
            Product(surface, batch, found);
        for (var g = 0; g < StrengthBatch.Groups; g++)
            found[g] = frictional.Length == 0 ? Vector.Min(found[g], limits[g]) : Solve(surface, batch, g, limits[g]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Product(int surface, StrengthBatch batch, Span<Floats> factors)
    {
        ref var cohesion = ref MemoryMarshal.GetReference(batch.Cohesion.Span);
        Floats a = default,
            b = default,
            c = default,
            d = default;
        foreach (var term in linear.AsSpan(starts[surface]..starts[surface + 1]))
        {
            ref var own = ref Unsafe.Add(ref cohesion, (uint)term.Place);
            var weight = new Floats(term.A);
            a = Vector.MultiplyAddEstimate(weight, own, a);
            b = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref own, 1), b);
            c = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref own, 2), c);
            d = Vector.MultiplyAddEstimate(weight, Unsafe.Add(ref own, 3), d);
        }

        (factors[0], factors[1], factors[2], factors[3]) = (a, b, c, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats Solve(int surface, StrengthBatch batch, int group, Floats ceiling)
    {
        var terms = linear.AsSpan(starts[surface]..starts[surface + 1]);
        var more = frictional.AsSpan(starts[surface], terms.Length);
        ref Floats cohesion = ref batch.Cohesion.Span[group],
            friction = ref batch.TanFriction.Span[group];
        var factor = ceiling;
        var lower = Vector<int>.Zero;
        for (var step = 0; step < Steps; step++)
        {
            var sum = default(Bishop);
            var floor = 0.05f * factor;
            for (var i = 0; i < terms.Length; i++)
            {
                var place = (uint)terms[i].Place;
                var tan = Unsafe.Add(ref friction, place);
                var denominator = Vector.MaxNative(Bishop.Denominator(factor, more[i].Tan, tan).Value, floor);
                sum.Add(Bishop.Numerator(Unsafe.Add(ref cohesion, place), terms[i].A, more[i].B, tan), denominator);
            }

            if (step == 0)
                lower = Vector.LessThan(sum.Sum.Value, Floats.One);
            if (lower == Vector<int>.Zero)
                return ceiling;

            // With no strength at all, Newton's step is nil, and so is the factor.
            var hasStrength = Vector.GreaterThan(sum.Sum.Value, Floats.Zero);
            var next = Vector.ConditionalSelect(hasStrength, sum.Next(factor, guard: 1e-30f).Value, Floats.Zero);
            factor = Vector.MaxNative(next, 0.001f * factor);
        }

        return Vector.ConditionalSelect(lower, Vector.MinNative(factor, ceiling), ceiling);
    }

    /// <summary>Where a slice's element is in a batch, and its width, scaled as the sum wants it.</summary>
    private readonly record struct Linear(int Place, float A);

    /// <summary>Its effective weight, scaled likewise, and the slope of its base.</summary>
    private readonly record struct Frictional(float B, float Tan);
}
