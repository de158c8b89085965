using System.Runtime.CompilerServices;

namespace FePlugin.LimitEquilibrium;

/// <summary>The critical surface of one realisation at one time.</summary>
/// <param name="Surface">Its place in the set; −1 if no surface has a factor.</param>
/// <param name="Factor">Infinite if nothing drives any surface.</param>
/// <param name="Rejected">How many surfaces that might have been critical had no admissible solution.</param>
internal readonly record struct Critical(int Surface, double Factor, int Rejected)
{
    public static Critical None { get; } = new(-1, double.PositiveInfinity, 0);

    public Critical With(int surface, double factor) =>
        double.IsNaN(factor) ? this with { Rejected = Rejected + 1 }
        : factor < Factor ? new(surface, factor, Rejected)
        : this;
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
                winners[lane] < 0
                    ? Critical.None
                    : Critical.None.With(
                        winners[lane],
                        SliceEquilibrium.Factor(method, surfaces[winners[lane]], loading, strengths[lane])
                    );
            open |= method != SliceMethod.Bishop || found[lane].Rejected > 0;
        }

        for (var s = 0; s < surfaces.Count && open; s++)
        {
            for (var lane = 0; lane < strengths.Length; lane++)
                ceilings[lane] =
                    method == SliceMethod.Bishop && found[lane].Rejected == 0
                        ? 0
                        : (float)Math.Min(1000, Ceiling(s, found[lane]));
            screen.Factors(s, batch, ceilings, factors);
            for (var lane = 0; lane < strengths.Length; lane++)
            {
                if (factors[lane] < ceilings[lane] && s != winners[lane])
                    found[lane] = found[lane]
                        .With(s, SliceEquilibrium.Factor(method, surfaces[s], loading, strengths[lane]));
            }
        }
    }

    /// <summary>Searches one realisation that has a loading of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Critical Search(Loading loading, Strengths strengths)
    {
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
            if (!double.IsPositiveInfinity(bishop))
                found = found.With(
                    s,
                    method == SliceMethod.Bishop || double.IsNaN(bishop)
                        ? bishop
                        : SliceEquilibrium.Factor(method, surfaces[s], loading, strengths)
                );
        }

        return found;
    }

    private double Ceiling(int surface, Critical found) =>
        method == SliceMethod.Bishop ? found.Factor : Margin * found.Factor / ratios[surface];
}
