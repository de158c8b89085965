using System.Collections.Concurrent;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Water;

namespace FePlugin.Studies.Solvers.Slices;

/// <summary>Takes realisations through a method of slices to their critical surfaces.</summary>
internal sealed class LemSolver : ISolver
{
    private readonly SlopeModel model;
    private readonly Slicer slicer;
    private readonly Strengths means;
    private readonly bool frictional;
    private readonly SurfaceSet? set;
    private readonly ConcurrentDictionary<int, SlidingMass> masses = [];
    private readonly ModeRule rule;

    // For each time, if all realisations share their water and weights.
    private readonly (Loading Loading, SurfaceScreen Screen)[]? shared;

    public LemSolver(SlopeModel model, LemSpec spec)
    {
        var ground = model.Ground;
        (this.model, slicer, means) = (
            model,
            new(model.Mesh, model.Boundary, model.Columns, ground.AtMeans.UnitWeight),
            TrialSurfaces.StrengthsOf(ground.AtMeans, ground.AtMeans, null)
        );
        (frictional, rule) = (
            means.TanFriction.Any(tan => tan > 0)
                || ground.RandomProperties.Contains(Property.Friction)
                || ground.IsAdjusted,
            new(model.Faces, new ElementSize(0, 0))
        );
        var loadings = Array.ConvertAll(
            model.Water.AtMeans.States is [_, ..] states ? states : [PoreWater.Dry],
            water => slicer.LoadingOf(ground.AtMeans.UnitWeight, water)
        );
        (set, var warnings) = TrialSurfaces.Make(model, spec, slicer, loadings, means);
        Warnings = warnings;
        if (set is null)
            return;
        Counts = new() { ["trial"] = set.Surfaces.Count, ["rejected_at_means"] = set.RejectedAtMeans };
        if (spec.Representative is var (groups, pilot) && model.Scenario.Sampling.Samples > 0)
            Counts["representative"] = (
                set = Represent(set, loadings.MinBy(loading => set.Search(loading, means).Factor)!, groups, pilot)
            )
                .Surfaces
                .Count;
        if (
            !model.Water.IsRandom
            && !ground.IsAdjusted
            && ground.RandomProperties.All(p => p.Slot != Property.UnitWeight.Slot)
            && (long)loadings.Length * set.Surfaces.Count < 300_000
        )
            shared = Array.ConvertAll(loadings, loading =>
                (loading, new SurfaceScreen(set.Surfaces, loading, frictional))
            );
    }

    public IReadOnlyList<Notice> Warnings { get; }

    public Dictionary<string, int>? Counts { get; }

    /// <summary>The surfaces that are sampled.</summary>
    public SurfaceSet? Set => set;

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation)
    {
        var (batch, found) = (
            shared is null ? null : new StrengthBatch(model.Mesh.Count),
            new Critical[StrengthBatch.Size]
        );
        foreach (var some in model.Water.Wet(realisations, cancellation).Chunk(batch is null ? 1 : StrengthBatch.Size))
        {
            cancellation.ThrowIfCancellationRequested();
            if (some[0].Failure is not null)
            {
                Array.ForEach(some, ground => solved(ground.Failure!));
                continue;
            }

            var strengths = Array.ConvertAll(some, ground =>
                TrialSurfaces.StrengthsOf(ground.Soil, model.Ground.AtMeans, means)
            );
            var wholes = Array.ConvertAll(some, ground => new ThroughTime(ground, model.Scenario.Water));
            for (var lane = 0; lane < some.Length; lane++)
                batch?.Set(lane, strengths[lane], frictional);
            for (var time = 0; time < some[0].States.Length; time++)
            {
                var loading = shared?[time].Loading ?? slicer.LoadingOf(some[0].Soil.UnitWeight, some[0].States[time]);
                if (batch is null)
                    found[0] = set?.Search(loading, strengths[0]) ?? Critical.None;
                else
                    set!.Search(shared![time].Screen, loading, batch, strengths, found);
                for (var lane = 0; lane < some.Length; lane++)
                {
                    if (wholes[lane].Add(time, Describe(some[lane].Soil.Number, found[lane], loading)) is { } outcome)
                        solved(outcome);
                }
            }
        }
    }

    private Outcome Describe(int number, Critical found, Loading loading)
    {
        var outcome = new Outcome(number, Status.Ok) { Rejected = found.Rejected };
        if (found is { Surface: < 0, Rejected: > 0 })
            return outcome with { Status = Status.NotConverged, Note = "No trial surface has an admissible solution." };
        if (found.Factor > Collapse.Highest)
            return outcome with { Status = Status.AboveRange, FsBound = Collapse.Highest };
        var surface = set!.Surfaces[found.Surface];
        var mass = masses.GetOrAdd(found.Surface, MassOf, surface);
        outcome = outcome with
        {
            Circle = surface.Trial.Circle,
            Mass = loading.Extra is null ? mass : mass with { Weight = surface.Weight(loading) },
        };
        return found.Factor < Collapse.Lowest
            ? outcome with
            {
                Status = Status.BelowRange,
                FsBound = Collapse.Lowest,
            }
            : outcome with
            {
                Fs = found.Factor,
            };
    }

    private SlidingMass MassOf(int place, SlipSurface surface)
    {
        var (line, trial) = (surface.Line(), surface.Trial);
        var hull = Shapes
            .Line(
                line.Concat(
                    slicer.Corners.Where(p => p.X >= trial.Left && p.X <= trial.Right && p.Y >= trial.Circle.At(p.X))
                )
            )
            .ConvexHull();
        return new(
            surface.Volume,
            Math.Max(hull.Area, surface.Volume),
            rule.Classify(line),
            [Shapes.Simplify(line, 1e-3 * (trial.Right - trial.Left))]
        )
        {
            Weight = surface.Weight(new(PoreWater.Dry, null)),
        };
    }

    // The pilot has random numbers of its own, and the water of the mean case.
    private SurfaceSet Represent(SurfaceSet all, Loading loading, int groups, int pilot)
    {
        var (screen, batch, sampler) = (
            new SurfaceScreen(all.Surfaces, loading, frictional),
            new StrengthBatch(model.Mesh.Count),
            new NormalSampler(~model.Scenario.Sampling.Seed)
        );
        var (count, size) = (all.Surfaces.Count, StrengthBatch.Size);
        var (chooser, table, factors) = (new RepresentativeSurfaces(count), new float[size * count], new float[size]);
        var ceilings = Enumerable.Repeat((float)Collapse.Highest * 4, size).ToArray();
        foreach (var numbers in Enumerable.Range(1, pilot).Chunk(size))
        {
            foreach (var (lane, number) in numbers.Index())
                batch.Set(
                    lane,
                    TrialSurfaces.StrengthsOf(model.Ground.Realise(number, sampler), model.Ground.AtMeans, means),
                    frictional
                );
            for (var s = 0; s < count; s++)
            {
                screen.Factors(s, batch, ceilings, factors);
                for (var lane = 0; lane < size; lane++)
                    table[lane * count + s] = factors[lane];
            }

            for (var lane = 0; lane < numbers.Length; lane++)
                chooser.Add(table.AsSpan(lane * count, count));
        }

        return all.Only(chooser.Choose(groups));
    }
}
