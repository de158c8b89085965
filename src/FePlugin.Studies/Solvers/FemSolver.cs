using FePlugin.Meshing;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers;

/// <summary>Takes realisations through the built-in strength reduction to their sliding masses.</summary>
internal sealed class FemSolver : ISolver
{
    private readonly SlopeModel model;
    private readonly FlowRule flow;
    private readonly QuadraticMesh quadratic;
    private readonly IStrengthReduction method;
    private readonly SlideFinder finder;

    public FemSolver(SlopeModel model, FlowRule flow)
    {
        (this.model, this.flow, quadratic) = (model, flow, new(model.Mesh));
        var grid = new Discretisation(quadratic);
        method = flow == FlowRule.NonAssociated ? new ViscoplasticMethod(grid, model.Ground.AtMeans) : new SplittingMethod(grid, model.Ground.AtMeans, davis: flow == FlowRule.Davis);
        finder = new(quadratic.Mesh, model.Faces);
    }

    /// <summary>Whether the mean case is solved again on a finer mesh.</summary>
    public bool ChecksMesh { get; init; }

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation) =>
        SolveOnOwnMesh(realisations, outcome => solved(outcome.Number == Realisation.AtMeans && ChecksMesh ? WithFinerFs(outcome, model.Ground.AtMeans, cancellation) : outcome), cancellation);

    public Outcome? Recall(Outcome stored, Realisation realisation)
    {
        Outcome? outcome = null;
        SolveOnOwnMesh([realisation], solved => outcome = solved, CancellationToken.None);
        return outcome;
    }

    /// <summary>Adds the FS on a finer mesh to an outcome that has just been solved.</summary>
    public Outcome WithFinerFs(Outcome outcome, Realisation soil, CancellationToken cancellation) => outcome is { Fs: { } fs, Water: { } water, Ravels: false } && quadratic.Mesh.Count <= FinerMesh.MostElements
        ? outcome with { FinerFs = FinerMesh.Factor(quadratic, model.Ground.AtMeans, new(soil, water), flow, fs, cancellation) }
        : outcome;

    private void SolveOnOwnMesh(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation)
    {
        IEnumerable<TimedCase> Cases(WetGround ground)
        {
            if (ground.Failure is { } failure)
                solved(failure);
            var whole = new ThroughTime(ground, model.Scenario.Water);
            return ground.States.Select((_, time) => new TimedCase(whole, time));
        }

        method.Solve(model.Water.Wet(realisations, cancellation).SelectMany(Cases), (slope, collapse) =>
        {
            if (slope.Whole.Add(slope.Time, Describe(slope.Soil, collapse), (lowest, time) => WithMass(lowest, slope.Whole.Ground, time)) is { } outcome)
                solved(outcome);
        }, cancellation);
    }

    private Outcome WithMass(Outcome outcome, WetGround ground, int time)
    {
        var (weights, water) = (ground.Soil.UnitWeight, ground.States[time]);
        return outcome.Movement is not { } movement ? outcome : outcome with
        {
            Mass = finder.Find(Array.ConvertAll(movement.Displacements, d => d.Length), (e, point) => weights[quadratic.Parents[e]] + water.RetainedWeight(quadratic.Parents[e], point)),
        };
    }

    private Outcome Describe(Realisation soil, Collapse collapse)
    {
        var outcome = new Outcome(soil.Number, Status.Ok) { Passes = collapse.Passes, Movement = collapse.Mechanism.Length > 0 ? new(quadratic.Mesh, quadratic.Parents, collapse.Mechanism) : null };
        return collapse.Kind switch
        {
            CollapseKind.Slides => outcome with { Fs = collapse.Factor },
            CollapseKind.Ravels => outcome with { Fs = collapse.Factor, Ravels = true, Mass = SlidingMass.Skin with { Weight = 0 } },
            CollapseKind.AboveRange => outcome with { Status = Status.AboveRange, FsBound = collapse.Factor },
            CollapseKind.BelowRange => outcome with { Status = Status.BelowRange, FsBound = collapse.Factor },
            _ => outcome with { Status = Status.NotConverged, Note = Invariant($"The strength reduction had not settled after {collapse.Passes} passes.") },
        };
    }

    private sealed record TimedCase(ThroughTime Whole, int Time) : SlopeCase(Whole.Ground.Soil, Whole.Ground.States[Time]);
}
