using FePlugin.LimitEquilibrium;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers.Slices;

/// <summary>
/// Makes the surfaces that a model's realisations share: the grid, refined at mean properties and ranked.
/// </summary>
internal static class TrialSurfaces
{
    private const int StartsForEachTime = 4,
        MostTimesRefined = 3;

    /// <summary>The set, which is null on level ground, and what a reader should know about it.</summary>
    /// <exception cref="ModelException">The search or the circle finds no soil.</exception>
    public static (SurfaceSet? Set, List<Notice> Warnings) Make(
        SlopeModel model,
        LemSpec spec,
        Slicer slicer,
        IReadOnlyList<Loading> loadings,
        Strengths means
    )
    {
        var (options, warnings) = (spec.Search, new List<Notice>());
        var search = options is { Circles: null, Trials: null }
            ? new SurfaceSearch(slicer, model.Mesh, model.Faces, options)
            : null;
        var trials = search?.Grid()
            ??
            [
                .. options.Trials?.Where(slicer.Fits)
                    ?? options.Circles!.Select(circle =>
                        slicer.Cutting(circle)
                        ?? throw new ModelException(
                            Invariant(
                                $"The circle with centre {circle.Centre} and radius {circle.Radius} cuts no soil, or does not both enter and leave by the ground below its centre."
                            ),
                            "Check it against the drawing from `feplugin check`."
                        )
                    ),
            ];
        List<SlipSurface> surfaces =
        [
            .. trials.Select(slicer.Cut).OfType<SlipSurface>().Where(surface => surface.Volume >= options.LeastVolume),
        ];
        if (surfaces.Count == 0)
        {
            return model.Faces.Count == 0 && search is not null
                ? (null, warnings)
                : throw new ModelException(
                    "No trial circle fits in the soil.",
                    "Put `entry` behind or on the face, `exit` lower down or beyond the toe, and `lowest` under the exits."
                );
        }

        var times = loadings
            .Select(loading =>
                (
                    Loading: loading,
                    Factors: surfaces.ConvertAll(s => SliceEquilibrium.Factor(SliceMethod.Bishop, s, loading, means))
                )
            )
            .OrderBy(time => time.Factors.Where(double.IsFinite).DefaultIfEmpty(double.MaxValue).Min())
            .ToList();
        var worst = times[0].Loading;
        foreach (var (loading, factors) in search is null ? [] : times.Take(MostTimesRefined))
        {
            // The best of each kind of slip: by direction, by the soil at its bottom, and by size.
            var starts = factors
                .Index()
                .Where(f => double.IsFinite(f.Item))
                .OrderBy(f => f.Item)
                .Select(f => surfaces[f.Index])
                .DistinctBy(s =>
                    (
                        s.Direction,
                        model.Mesh.Soils[s.Slices.MinBy(slice => slice.Base.Y).Element],
                        (int)Math.Log(s.Volume / model.Mesh.Areas.Length, 4)
                    )
                )
                .Take(StartsForEachTime)
                .ToList();
            foreach (var start in starts)
                surfaces.AddRange(
                    search!
                        .Refine(start, s =>
                            SliceEquilibrium.Factor(spec.Method, s, loading, means) is var factor
                            && double.IsNaN(factor)
                                ? double.PositiveInfinity
                                : factor
                        )
                        .TakeLast(4)
                );
        }

        var ranked = surfaces
            .DistinctBy(s => s.Trial)
            .Select(s =>
                (
                    Surface: s,
                    Bishop: SliceEquilibrium.Factor(SliceMethod.Bishop, s, worst, means),
                    Own: SliceEquilibrium.Factor(spec.Method, s, worst, means)
                )
            )
            .OrderBy(s => double.IsNaN(s.Own) ? double.PositiveInfinity : s.Own)
            .ToList();
        var lowest = ranked[0].Own;
        if (double.IsFinite(lowest) && search?.EdgeOf(ranked[0].Surface.Trial) is { } edge)
            warnings.Add(
                $"At mean properties the critical circle {edge}, so a weaker one may lie beyond. Widen the search, or the section."
            );
        if (
            ranked.Where(s => double.IsNaN(s.Own)).ToList() is [_, ..] rejected
            && rejected.Min(s => double.IsNaN(s.Bishop) ? double.MaxValue : s.Bishop) is var least
            && (least < 0.98 * lowest || rejected.Count > ranked.Count / 4)
        )
        {
            warnings.Add(
                Invariant(
                    $"At mean properties, {rejected.Count:N0} of {Wording.Count(ranked.Count, "trial surface")} did not converge or were inadmissible."
                )
                    + (
                        least < lowest
                            ? $" One of them has a Bishop FS of {Numerals.Factor(least)}, under the FS reported."
                            : ""
                    )
            );
        }

        return (
            new(
                spec.Method,
                ranked.ConvertAll(s => s.Surface),
                [.. ranked.Select(s => s.Own / s.Bishop is > 0 and < double.MaxValue and var ratio ? ratio : 1)]
            )
            {
                RejectedAtMeans = ranked.Count(s => double.IsNaN(s.Own)),
            },
            warnings
        );
    }

    /// <summary>The strengths of a realisation; the tangents are shared while friction is not random.</summary>
    public static Strengths StrengthsOf(Realisation soil, Realisation means, Strengths? atMeans) =>
        new(
            soil.Cohesion,
            atMeans is not null && soil.Friction == means.Friction
                ? atMeans.TanFriction
                : Array.ConvertAll(soil.Friction, angle => Math.Tan(double.DegreesToRadians(angle)))
        );
}
