using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Solvers.Elements;

/// <summary>Takes realisations through the built-in strength reduction to their sliding masses.</summary>
internal sealed class FemSolver : ISolver
{
    // A band of fewer elements than this overstates FS as much as a mesh that the check of the mean case warns of.
    private const double TooFewElements = 30;

    private readonly SlopeModel model;
    private readonly FlowRule flow;
    private readonly bool refines;
    private readonly Lock gate = new();
    private IStrengthReduction method;
    private SlideFinder? finder;

    /// <param name="model">What to solve.</param>
    /// <param name="flow">How its soil flows.</param>
    /// <param name="refines">Whether the mesh is refined along small slides.</param>
    public FemSolver(SlopeModel model, FlowRule flow, bool refines = false)
    {
        (this.model, this.flow, this.refines) = (model, flow, refines);
        var (grid, means) = (new Discretisation(new(model.Mesh)), model.Ground.AtMeans);
        method =
            flow == FlowRule.NonAssociated && !refines
                ? new ViscoplasticMethod(grid, means)
                : new SplittingMethod(grid, means, davis: flow == FlowRule.Davis);
    }

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation)
    {
        IEnumerable<TimedCase> Cases(WetGround ground)
        {
            if (ground.Failure is { } failure)
                solved(failure);
            var whole = new ThroughTime(ground, model.Scenario.Water);
            return ground.States.Select((_, time) => new TimedCase(whole, time));
        }

        Prepare(cancellation);
        method.Solve(
            model.Water.Wet(realisations, cancellation).SelectMany(Cases),
            (slope, collapse) =>
            {
                if (refines && method is SplittingMethod splitting)
                    collapse = SmallSlides.Resolve(splitting, slope, collapse, cancellation);
                if (
                    slope.Whole.Add(slope.Time, Describe(slope.Soil, collapse), (lowest, time) =>
                        WithMass(lowest, slope.Whole.Ground, time)
                    ) is
                    { } outcome
                )
                    solved(outcome);
            },
            cancellation
        );
    }

    // The pilots can take seconds, so they wait for the first solve, which can be stopped.
    private void Prepare(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (finder is null && refines && method is SplittingMethod first)
            {
                var refined = SmallSlides.Anticipate(first, Pilots.Of(model, first, cancellation), cancellation);
                method =
                    flow == FlowRule.NonAssociated
                        ? new ViscoplasticMethod(refined.Discretisation, model.Ground.AtMeans)
                        : refined;
            }

            finder ??= new(method.Discretisation.Quadratic.Mesh, model.Faces);
        }
    }

    private Outcome WithMass(Outcome outcome, WetGround ground, int time)
    {
        if (outcome.Movement is not var (mesh, parents, displacements))
            return outcome;
        var (weights, water) = (ground.Soil.UnitWeight, ground.States[time]);
        return outcome with
        {
            Mass = (mesh == method.Discretisation.Quadratic.Mesh ? finder! : new(mesh, model.Faces)).Find(
                Array.ConvertAll(displacements, d => d.Length),
                (e, point) => weights[parents[e]] + water.RetainedWeight(parents[e], point)
            ),
        };
    }

    private Outcome Describe(Realisation soil, Collapse collapse)
    {
        var outcome = new Outcome(soil.Number, Status.Ok)
        {
            Passes = collapse.Passes,
            Movement = collapse.Band is { Mesh: var mesh } band
                ? new(mesh.Mesh, mesh.Parents, collapse.Mechanism) { Band = band }
                : null,
        };
        return collapse.Kind switch
        {
            CollapseKind.Slides when collapse.Band is { Elements: < TooFewElements } => outcome with
            {
                Fs = collapse.Factor,
                Note =
                    "The slide spans so few elements that its FS may be over 3 % too high. "
                    + (refines ? "Use smaller elements." : "Give `solver.refine = true` to refine the mesh along it."),
            },
            CollapseKind.Slides => outcome with { Fs = collapse.Factor },
            CollapseKind.Ravels => outcome with
            {
                Fs = collapse.Factor,
                Ravels = true,
                Mass = SlidingMass.Skin with { Weight = 0 },
            },
            CollapseKind.AboveRange => outcome with { Status = Status.AboveRange, FsBound = collapse.Factor },
            CollapseKind.BelowRange => outcome with { Status = Status.BelowRange, FsBound = collapse.Factor },
            _ => outcome with
            {
                Status = Status.NotConverged,
                Note = Invariant($"The strength reduction had not settled after {collapse.Passes} passes."),
            },
        };
    }

    private sealed record TimedCase(ThroughTime Whole, int Time)
        : SlopeCase(Whole.Ground.Soil, Whole.Ground.States[Time]);
}
