using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>Solves the seepage of a project's SEEP/W analysis, and no stability.</summary>
internal sealed record SeepageOnlySpec : SolverSpec
{
    public override Notice Description => new Notice("solver-seepage-only");

    public override IEnumerable<Notice> Assumptions => [new Notice("assumes-seepage-only")];

    public override int ChunkSize => 64;

    public override ISolver Prepare(SlopeModel model, Workplace workplace) => new Solver(model);

    private sealed class Solver(SlopeModel model) : ISolver
    {
        public IReadOnlyList<Notice> Warnings => [new Notice("project-seepage-only")];

        public void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation)
        {
            foreach (var ground in model.Water.Wet(realisations, cancellation))
                solved(
                    ground.Failure
                        ?? new(ground.Ground.Number, Status.Ok)
                        {
                            Clipped = ground.Ground.Clipped,
                            Flow = ground.Seepage?.Inflow,
                            MassBalanceError = ground.Seepage?.MassBalanceError,
                        }
                );
        }

        public Outcome? Recall(Outcome stored, Realisation realisation) => null;
    }
}
