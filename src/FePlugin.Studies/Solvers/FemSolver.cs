using FePlugin.Meshing;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers;

/// <summary>Takes realisations through the built-in strength reduction to their sliding masses.</summary>
internal sealed class FemSolver : ISolver
{
    private readonly SlopeModel model;
    private readonly QuadraticMesh quadratic;
    private readonly IStrengthReduction method;
    private readonly SlideFinder finder;

    public FemSolver(SlopeModel model, FlowRule flow)
    {
        (this.model, quadratic) = (model, new(model.Mesh));
        var grid = new Discretisation(quadratic);
        method = flow == FlowRule.NonAssociated ? new ViscoplasticMethod(grid, model.Ground.AtMeans) : new SplittingMethod(grid, model.Ground.AtMeans, davis: flow == FlowRule.Davis);
        finder = new(quadratic.Mesh, model.Faces);
    }

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation) =>
        method.Solve(realisations.Select(r => new SlopeCase(r, model.WaterFor(r))), (slope, collapse) => solved(Describe(slope, collapse)), cancellation);

    public Outcome? Recall(Outcome stored, Realisation realisation)
    {
        Outcome? outcome = null;
        Solve([realisation], solved => outcome = solved, CancellationToken.None);
        return outcome;
    }

    private Outcome Describe(SlopeCase slope, Collapse collapse)
    {
        var (soil, water) = slope;
        var outcome = new Outcome(soil.Number, Status.Ok) { Passes = collapse.Passes, Clipped = soil.Clipped };
        if (collapse.Mechanism.Length > 0)
        {
            outcome = outcome with
            {
                Movement = new(quadratic.Mesh, quadratic.Parents, collapse.Mechanism),
                Mass = finder.Find(
                    Array.ConvertAll(collapse.Mechanism, d => d.Length),
                    (e, point) => soil.UnitWeight[quadratic.Parents[e]] + water.RetainedWeight(quadratic.Parents[e], point)),
            };
        }

        return collapse.Kind switch
        {
            CollapseKind.Slides => outcome with { Fs = collapse.Factor },
            CollapseKind.Ravels => outcome with { Fs = collapse.Factor, Ravels = true, Mass = SlidingMass.Skin with { Weight = 0 } },
            CollapseKind.AboveRange => outcome with { Status = Status.AboveRange, FsBound = collapse.Factor },
            CollapseKind.BelowRange => outcome with { Status = Status.BelowRange, FsBound = collapse.Factor },
            _ => outcome with { Status = Status.NotConverged, Note = Invariant($"The strength reduction had not settled after {collapse.Passes} passes.") },
        };
    }
}
