using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.StrengthReduction;

namespace FePlugin.Studies.Solvers;

/// <summary>Measures how much a mesh overstates FS, by solving the mean case again with its elements cut in four.</summary>
internal sealed class MeshCheck(ISolver solver, Realisation means, FlowRule flow) : ISolver
{
    /// <summary>A finer mesh of more elements than this would take over a gigabyte.</summary>
    private const int MostElements = 60_000;

    public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation) =>
        solver.Solve(realisations, outcome => solved(outcome.Number == Realisation.AtMeans ? outcome with { FinerFs = FinerFs(outcome, cancellation) } : outcome), cancellation);

    public Outcome? Recall(Outcome stored, Realisation realisation) => solver.Recall(stored, realisation);

    // The pore pressures stay those of the coarser mesh.
    private double? FinerFs(Outcome outcome, CancellationToken cancellation)
    {
        if (outcome is not { Fs: { } coarse, Water: { } water, Movement.Band: { } band } || Finer(band) is not { } finer)
            return null;
        double? Solve(QuadraticMesh mesh) =>
            new SplittingMethod(new(mesh), means, davis: flow == FlowRule.Davis).Solve(new(means, water), cancellation) is { HasFactor: true } found ? found.Factor : null;

        // The viscoplastic method would take minutes there, so it is taken to change by the same fraction as associated flow does.
        return flow == FlowRule.NonAssociated ? coarse * Solve(finer) / Solve(band.Mesh) : Solve(finer);
    }

    // Cutting every element may also bring out another slide. A large mesh can afford only those along the slide that it has.
    private static QuadraticMesh? Finer(ShearBand band) => band.Mesh.Mesh.Count switch
    {
        <= MostElements / 5 => band.Mesh.Finer(),
        < MostElements when band.Mesh.Finer(band.Core()) is { Mesh.Count: <= MostElements } along => along,
        _ => null,
    };
}
