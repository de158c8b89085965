using FePlugin.Exchange.Launching;
using FePlugin.Studies.Models;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Programs;

/// <summary>A solver that is another program.</summary>
internal abstract record ExternalSpec : SolverSpec
{
    public abstract ExternalProgram Program { get; }

    // An external solve is too dear to lose.
    public override int ChunkSize => 1;

    /// <exception cref="Exchange.InputException">No valid input can be written for this model.</exception>
    public abstract IJobFormat Jobs(SlopeModel model);

    public override ISolver Prepare(SlopeModel model, Workplace workplace) =>
        new ExternalSolver(Program, Jobs(model), workplace);
}
