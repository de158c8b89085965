using System.Runtime.CompilerServices;
using FePlugin.Strength;

namespace FePlugin.LimitEquilibrium;

/// <summary>The critical surface of one realisation at one time.</summary>
/// <param name="Surface">Its place in the set; −1 if no surface has a factor.</param>
/// <param name="Factor">Infinite if nothing drives any surface.</param>
/// <param name="Rejected">How many surfaces that might have been critical had no admissible solution.</param>
internal readonly record struct Critical(int Surface, double Factor, int Rejected)
{
    public static Critical None { get; } = new(-1, double.PositiveInfinity, 0);

    public Critical With(int surface, double factor)
    {
        if (double.IsNaN(factor))
            return this with { Rejected = Rejected + 1 };
        return factor < Factor ? new(surface, factor, Rejected) : this;
    }
}

/// <summary>
/// The trial surfaces that all realisations share, and the search of them for the lowest FS. Read-only, and shared by
/// all threads.
/// </summary>
/// <param name="method">How one surface is solved.</param>
/// <param name="surfaces">The weakest at mean properties first, so that the lowest FS so far falls quickly.</param>
/// <param name="ratios">For each, its FS by the method over that by Bishop's, at mean properties.</param>
internal sealed class SurfaceSet(SliceMethod method, IReadOnlyList<SlipSurface> surfaces, double[] ratios)
{
    // The full methods are solved only where Bishop's FS, times the surface's ratio, is within this of the lowest so
    // far.
    private const double Margin = 1.08;

    public IReadOnlyList<SlipSurface> Surfaces => surfaces;

    /// <summary>How many had no admissible solution at mean properties.</summary>
    public int RejectedAtMeans { get; init; }

    public SurfaceSet Only(IReadOnlyList<int> kept) =>
        new(method, [.. kept.Select(s => surfaces[s])], [.. kept.Select(s => ratios[s])]);

    /// <summary>Searches a batch of realisations that share a loading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search(
        SurfaceScreen screen,
        Loading loading,
        StrengthBatch batch,
        ReadOnlySpan<Strengths> strengths,
        Span<Critical> found
    )
    {
        Span<int> winners = stackalloc int[StrengthBatch.Size];
        Span<float> ceilings = stackalloc float[StrengthBatch.Size],
            factors = stackalloc float[StrengthBatch.Size];
        screen.Lowest(batch, winners, strengths.Length);
        var open = false;
        for (var lane = 0; lane < strengths.Length; lane++)
        {
            found[lane] =
                winners[lane] < 0 ? Critical.None : Try(Critical.None, winners[lane], loading, strengths[lane]);
            open |= !IsSettled(found[lane]);
        }

        for (var s = 0; s < surfaces.Count && open; s++)
        {
            for (var lane = 0; lane < strengths.Length; lane++)
                ceilings[lane] = IsSettled(found[lane])
                    ? 0
                    : (float)Math.Min(SurfaceScreen.Highest, Ceiling(s, found[lane]));
            screen.Factors(s, batch, ceilings, factors);
            for (var lane = 0; lane < strengths.Length; lane++)
            {
                if (factors[lane] < ceilings[lane] && s != winners[lane])
                    found[lane] = Try(found[lane], s, loading, strengths[lane]);
            }
        }
    }

    /// <summary>Searches one realisation that has a loading of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Critical Search(Loading loading)
    {
        var strengths = loading.Case.Strengths;
        var found = Critical.None;
        for (var s = 0; s < surfaces.Count; s++)
        {
            var bishop = SliceEquilibrium.Factor(
                SliceMethod.Bishop,
                surfaces[s],
                loading,
                strengths,
                Ceiling(s, found)
            );
            if (double.IsPositiveInfinity(bishop))
                continue;
            var needsNoMore = method == SliceMethod.Bishop || double.IsNaN(bishop);
            found = needsNoMore ? found.With(s, bishop) : Try(found, s, loading, strengths);
        }

        return found;
    }

    private Critical Try(Critical found, int surface, Loading loading, Strengths strengths) =>
        found.With(surface, SliceEquilibrium.Factor(method, surfaces[surface], loading, strengths));

    // The screen's winner stands if it was ranked by the method itself, and is admissible.
    private bool IsSettled(Critical found) => method == SliceMethod.Bishop && found.Rejected == 0;

    private double Ceiling(int surface, Critical found) =>
        method == SliceMethod.Bishop ? found.Factor : Margin * found.Factor / ratios[surface];
}
