using FePlugin.Soils;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Solvers;

/// <summary>A kind of solver with its options, as [solver] gives them.</summary>
internal abstract record SolverSpec
{
    /// <summary>A phrase for reports, such as "finite element strength reduction, associated flow".</summary>
    public abstract string Description { get; }

    /// <summary>What a reader of its results must know, a sentence or two each.</summary>
    public abstract IEnumerable<string> Assumptions { get; }

    /// <summary>How many realisations are stored together: as many as a kill may lose on each thread without regret.</summary>
    public abstract int ChunkSize { get; }

    /// <summary>Does the work that all realisations of a model share.</summary>
    public abstract ISolver Prepare(SlopeModel model);
}

/// <summary>A solver prepared for one model. Any sampling method works with any solver.</summary>
internal interface ISolver
{
    /// <summary>Solves realisations until there are no more. Each thread calls this once, on a shared queue; outcomes may come in any order.</summary>
    void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation);

    /// <summary>A finished realisation's outcome with its movement, for pictures; null if that is no longer to be had.</summary>
    Outcome? Recall(Realisation realisation);
}
