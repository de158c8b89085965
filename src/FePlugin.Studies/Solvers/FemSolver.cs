using FePlugin.Meshing;
using FePlugin.Reliability;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers;

/// <summary>Takes realisations through the built-in strength reduction to their sliding masses.</summary>
internal sealed class FemSolver : ISolver
{
    private const int PilotSamples = 11;

    // A band of fewer elements than this overstates FS as much as a mesh that the check of the mean case warns of.
    private const double TooFewElements = 30;

    private readonly SlopeModel model;
    private readonly bool refines;
    private readonly IStrengthReduction method;
    private readonly QuadraticMesh shared;
    private readonly SlideFinder finder;

    /// <param name="model">What to solve.</param>
    /// <param name="flow">How its soil flows.</param>
    /// <param name="refines">Whether the mesh is refined along small slides.</param>
    public FemSolver(SlopeModel model, FlowRule flow, bool refines = false)
    {
        (this.model, this.refines) = (model, refines);
        var (grid, means) = (new Discretisation(new(model.Mesh)), model.Ground.AtMeans);
        var splitting = flow == FlowRule.NonAssociated && !refines ? null : new SplittingMethod(grid, means, davis: flow == FlowRule.Davis);
        if (refines)
            grid = (splitting = SmallSlides.Anticipate(splitting!, Pilots(splitting!))).Discretisation;
        method = flow == FlowRule.NonAssociated ? new ViscoplasticMethod(grid, means) : splitting!;
        (shared, finder) = (grid.Quadratic, new(grid.Quadratic.Mesh, model.Faces));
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

        method.Solve(model.Water.Wet(realisations, cancellation).SelectMany(Cases), (slope, collapse) =>
        {
            if (refines && method is SplittingMethod splitting)
                collapse = SmallSlides.Resolve(splitting, slope, collapse, cancellation);
            if (slope.Whole.Add(slope.Time, Describe(slope.Soil, collapse), (lowest, time) => WithMass(lowest, slope.Whole.Ground, time)) is { } outcome)
                solved(outcome);
        }, cancellation);
    }

    // They have random numbers of their own, so that the mesh does not depend on how many realisations are asked for, and the mean case's water on its worst day.
    private List<SlopeCase> Pilots(SplittingMethod first)
    {
        var ground = model.Ground;
        List<SlopeCase> days = [.. model.Water.AtMeans.States.Select(water => new SlopeCase(ground.AtMeans, water))];
        if (days.Count > 1)
        {
            var factors = new Dictionary<SlopeCase, double>();
            first.Solve(days, (day, collapse) => factors[day] = collapse.Factor, CancellationToken.None);
            days = [days.MinBy(day => factors[day])!];
        }

        if (days is not [var worst] || ground.Dimension == 0)
            return days;
        var (sampler, normals) = (new NormalSampler(~model.Scenario.Sampling.Seed), new double[ground.Dimension]);
        for (var number = 1; number <= PilotSamples; number++)
        {
            sampler.Fill(number, ground.Streams, normals);
            days.Add(worst with { Soil = ground.Draw(number, normals) });
        }

        return days;
    }

    private Outcome WithMass(Outcome outcome, WetGround ground, int time)
    {
        if (outcome.Movement is not var (mesh, parents, displacements))
            return outcome;
        var (weights, water) = (ground.Soil.UnitWeight, ground.States[time]);
        return outcome with
        {
            Mass = (mesh == shared.Mesh ? finder : new(mesh, model.Faces))
                .Find(Array.ConvertAll(displacements, d => d.Length), (e, point) => weights[parents[e]] + water.RetainedWeight(parents[e], point)),
        };
    }

    private Outcome Describe(Realisation soil, Collapse collapse)
    {
        var outcome = new Outcome(soil.Number, Status.Ok)
        {
            Passes = collapse.Passes,
            Movement = collapse.Band is { Mesh: var mesh } band ? new(mesh.Mesh, mesh.Parents, collapse.Mechanism) { Band = band } : null,
        };
        return collapse.Kind switch
        {
            CollapseKind.Slides when collapse.Band is { Elements: < TooFewElements } => outcome with
            {
                Fs = collapse.Factor,
                Note = "The slide spans so few elements that its FS may be over 3 % too high. " + (refines ? "Use smaller elements." : "Give `solver.refine = true` to refine the mesh along it."),
            },
            CollapseKind.Slides => outcome with { Fs = collapse.Factor },
            CollapseKind.Ravels => outcome with { Fs = collapse.Factor, Ravels = true, Mass = SlidingMass.Skin with { Weight = 0 } },
            CollapseKind.AboveRange => outcome with { Status = Status.AboveRange, FsBound = collapse.Factor },
            CollapseKind.BelowRange => outcome with { Status = Status.BelowRange, FsBound = collapse.Factor },
            _ => outcome with { Status = Status.NotConverged, Note = Invariant($"The strength reduction had not settled after {collapse.Passes} passes.") },
        };
    }

    private sealed record TimedCase(ThroughTime Whole, int Time) : SlopeCase(Whole.Ground.Soil, Whole.Ground.States[Time]);
}
