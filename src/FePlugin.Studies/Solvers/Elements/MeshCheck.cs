using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Solvers.Elements;

/// <summary>
/// Measures how much a mesh overstates FS, by solving the mean case again with its elements cut in four.
/// </summary>
internal sealed class MeshCheck(ISolver solver, Realisation means, FemSpec spec) : ISolver
{
    // Cutting every element of a coarse mesh may bring out another slide. In a finer one, those along its own slide
    // give the same FS at half the cost.
    private const int MostToCutAll = 2500;

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation) =>
        solver.Solve(
            realisations,
            outcome =>
                solved(
                    outcome.Number == Realisation.AtMeans
                        ? outcome with
                        {
                            FinerFs = FinerFs(outcome, cancellation),
                        }
                        : outcome
                ),
            cancellation
        );

    public Outcome? Recall(Outcome stored, Realisation realisation) => solver.Recall(stored, realisation);

    // The pore pressures stay those of the coarser mesh.
    private double? FinerFs(Outcome outcome, CancellationToken cancellation)
    {
        if (outcome is not { Fs: { } coarse, Water: { } water, Movement.Band: { } band })
            return null;
        SlopeCase slope = new(means, water);
        SplittingMethod On(QuadraticMesh mesh) => new(new(mesh), means, davis: spec.Flow == FlowRule.Davis);
        double? Solve(QuadraticMesh mesh) =>
            On(mesh).Solve(slope, cancellation) is var found && found.Improves(coarse) ? found.Factor : null;

        // One cut is too little to bring out a slide that a thin layer hides. A solver that refines has sought those
        // already.
        var mayHide = !spec.Refines && !SmallSlides.IsSmall(band) && band.Mesh.Mesh.Soils.Distinct().Count() > 1;
        var finer =
            band.Mesh.Mesh.Count > (mayHide ? SmallSlides.MostElements / 5 : MostToCutAll)
                ? SmallSlides.Along(band.Mesh, band.Core())
                : (
                    mayHide
                        ? SmallSlides.Anticipate(On(band.Mesh), [slope], cancellation).Discretisation.Quadratic
                        : band.Mesh
                ).Finer();

        // The viscoplastic method would take minutes there, so it is taken to change by the same fraction as associated
        // flow does.
        return finer is null ? null
            : spec.Flow == FlowRule.NonAssociated ? coarse * Solve(finer) / Solve(band.Mesh)
            : Solve(finer);
    }
}
