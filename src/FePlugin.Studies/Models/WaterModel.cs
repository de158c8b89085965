using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Retention;
using FePlugin.Seepage;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;
using FePlugin.Water;

namespace FePlugin.Studies.Models;

/// <summary>A realisation with its water at each time analysed.</summary>
/// <param name="Soil">The realisation.</param>
/// <param name="States">The water at each of those times; empty if its seepage did not converge.</param>
/// <param name="Seepage">The analysis behind them, if there was one.</param>
internal sealed record WetGround(Realisation Soil, PoreWater[] States, SeepageResult? Seepage = null)
{
    /// <summary>The outcome of a realisation whose seepage did not converge; null if it did.</summary>
    public Outcome? Failure =>
        Seepage?.Failure is { } why
            ? new(Soil.Number, Status.SeepageFailed) { Note = why, Clipped = Soil.Clipped }
            : null;
}

/// <summary>Gives any solver the water of each realisation. Read-only, and shared by all threads.</summary>
internal sealed class WaterModel
{
    private readonly SlopeModel model;
    private readonly WaterSpec spec;
    private readonly WaterEffects effects;
    private readonly Lazy<SeepageProblem?> problem;
    private readonly SeepageProblem? fromGuess;
    private WetGround? atMeans;
    private object? gate;

    /// <exception cref="InputException">The boundaries do not fit the mesh.</exception>
    public WaterModel(SlopeModel model)
    {
        (this.model, spec) = (model, model.Scenario.Water);
        effects = new(
            spec.UnitWeight,
            spec.LoadsGround,
            spec.SuctionStrength,
            model.Mesh.Soils,
            [
                .. model.Soils.Select(soil =>
                    soil.Hydraulics is { } own ? new CurveTable(own.Retention, spec.UnitWeight) : null
                ),
            ],
            [.. model.Soils.Select(soil => soil.Properties.ContainsKey(Property.DryUnitWeight))]
        );
        if (spec.Seepage is { } seepage)
        {
            var layout = new BoundaryLayout(seepage, model.Mesh, model.Boundary);
            var grid = new FlowGrid(
                model.Mesh,
                [.. model.Soils.Select(soil => soil.Hydraulics ?? new(TabulatedCurve.NeverDrains(0)))]
            );
            var table = seepage.Initial is null ? layout.FirstGuess() : null;

            // With no head anywhere, rain finds its own level; without rain, the water stands at the level of a
            // reservoir that has not yet reached the face.
            var held =
                seepage.Initial is not null
                || table is not null
                || layout.Boundaries.Any(b => b.Kind == FlowKind.Flux && b.Days.From < 0 && b.Value.At(0) > 0);
            table ??= held
                ? model.Boundary.GroundLine
                : Profile.Level(
                    seepage.Reservoir?.Level.At(0)
                        ?? throw new InputException(
                            seepage.Place,
                            "water: nothing fixes the level of the water at the start.",
                            $"Give {(spec.IsTransient ? "`initial_level`, " : "")}`far_level` or a reservoir."
                        )
                );
            fromGuess = new(grid, layout.Boundaries, spec.Times, spec.UnitWeight)
            {
                Initial = Array.ConvertAll(grid.Positions, p => seepage.Initial?.Invoke(p) ?? table.At(p.X) - p.Y),
                StartsSteady = seepage.Initial is null && held,
                StepScale = seepage.StepScale,
                FixedSteps = seepage.FixedSteps,
                PicturedDays = spec.PicturedDays,
            };
            Warnings = layout.Warnings;
        }

        // The steady state at mean properties is the best guess at any other.
        problem = new(() =>
            fromGuess is { StartsSteady: true }
            && (fromGuess with { Times = [0] }).Solve([model.Ground.AtMeans], CancellationToken.None).Single().Heads
                is [var steady]
                ? fromGuess with
                {
                    Initial = steady,
                }
                : fromGuess
        );
        IsRandom =
            model.Ground.HasRandomRetention
            || (
                spec.Seepage is not null
                && (model.Ground.IsAdjusted || model.Ground.RandomProperties.Contains(Property.Permeability))
            );
    }

    public IReadOnlyList<Notice> Warnings { get; } = [];

    /// <summary>Whether realisations differ in their seepage or retention.</summary>
    public bool IsRandom { get; }

    public WetGround AtMeans =>
        LazyInitializer.EnsureInitialized(ref atMeans, ref gate, () =>
            Solve([model.Ground.AtMeans], CancellationToken.None).Single()
        );

    /// <summary>The water at mean properties on the days that are pictured; as many of them as converge.</summary>
    public IEnumerable<(double Day, SeepageWater Water)> Pictured =>
        spec.PicturedDays.Zip(AtMeans.Seepage?.Pictured ?? [], (day, heads) =>
            (day, new SeepageWater(fromGuess!.Grid, heads, effects))
        );

    /// <summary>The pressure head behind some water, whatever ru is laid over it; null on a dry slope.</summary>
    public static HeadWater? HeadOf(PoreWater? water) => ((water as RuWater)?.Other ?? water) as HeadWater;

    /// <summary>
    /// The water of each realisation, in any order. Where it is the same for all, so are the objects, which lets a
    /// solver keep its loads.
    /// </summary>
    public IEnumerable<WetGround> Wet(IEnumerable<Realisation> realisations, CancellationToken cancellation) =>
        IsRandom
            ? Solve(realisations, cancellation).Select(Keep)
            : realisations.Select(soil =>
                AtMeans with
                {
                    Soil = soil,
                    States =
                        soil.UnitWeight == model.Ground.AtMeans.UnitWeight
                            ? AtMeans.States
                            : Array.ConvertAll(AtMeans.States, state =>
                                WithRu((state as RuWater)?.Other ?? state, soil)
                            ),
                }
            );

    public WetGround Wet(Realisation realisation) =>
        realisation.Number == Realisation.AtMeans && realisation == model.Ground.AtMeans
            ? AtMeans
            : Wet([realisation], CancellationToken.None).Single();

    /// <summary>
    /// The water on day 0, whether or not stability is analysed then; null if its seepage does not converge.
    /// </summary>
    public SeepageWater? Initial(Realisation realisation) =>
        (problem.Value! with { Times = [0] }).Solve([realisation], CancellationToken.None).Single()
            is { Heads: [var heads] } result
            ? new(fromGuess!.Grid, heads, effects with { Curves = result.Tables })
            : null;

    private IEnumerable<WetGround> Solve(IEnumerable<Realisation> realisations, CancellationToken cancellation)
    {
        WaterEffects EffectsIn(Realisation soil) =>
            soil.Retention is not { } drawn
                ? effects
                : effects with
                {
                    Curves =
                    [
                        .. effects.Curves.Select(
                            (table, s) => drawn[s] is { } curve ? new CurveTable(curve, spec.UnitWeight) : table
                        ),
                    ],
                };
        return problem.Value is not { } seepage
            ? realisations.Select(soil => new WetGround(
                soil,
                [WithRu(spec.Line is { } line ? new WaterLine(line, EffectsIn(soil)) : PoreWater.Dry, soil)]
            ))
            : seepage
                .Solve(realisations, cancellation)
                .Select(result => new WetGround(
                    result.Soil,
                    result.Failure is not null
                        ? []
                        :
                        [
                            .. result.Heads.Select(heads =>
                                WithRu(
                                    new SeepageWater(seepage.Grid, heads, effects with { Curves = result.Tables }),
                                    result.Soil
                                )
                            ),
                        ],
                    result
                ));
    }

    // Solved alone, the mean case would take as long as a full set of lanes.
    private WetGround Keep(WetGround ground)
    {
        if (ReferenceEquals(ground.Soil, model.Ground.AtMeans))
            Interlocked.CompareExchange(ref atMeans, ground, null);
        return ground;
    }

    private PoreWater WithRu(PoreWater other, Realisation realisation) =>
        model.Soils.Any(s => s.Ru is not null)
            ? new RuWater(other, model.Mesh, model.Columns, [.. model.Soils.Select(s => s.Ru)], realisation.UnitWeight)
            : other;
}
