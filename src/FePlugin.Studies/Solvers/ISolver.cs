using FePlugin.Exchange.Launching;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Solvers;

/// <summary>Where and how a solver may run other programs.</summary>
/// <param name="Folder">For their jobs. It is made when first needed.</param>
/// <param name="Launch">How to run them.</param>
/// <param name="Notice">Told of anything worth saying meanwhile.</param>
internal sealed record Workplace(string Folder, LaunchOptions Launch, Action<string>? Notice = null);

/// <summary>A kind of solver with its options, as [solver] gives them.</summary>
internal abstract record SolverSpec
{
    /// <summary>A phrase for reports, such as "finite element strength reduction, associated flow".</summary>
    public abstract string Description { get; }

    /// <summary>What a reader of its results must know, a sentence or two each.</summary>
    public abstract IEnumerable<string> Assumptions { get; }

    /// <summary>
    /// How many realisations are stored together: as many as a kill may lose on each thread without regret.
    /// </summary>
    public abstract int ChunkSize { get; }

    /// <summary>Whether it solves the user's own model, of which the study changes only the soils.</summary>
    public virtual bool UsesOwnModel => false;

    /// <summary>Does the work that all realisations of a model share.</summary>
    public abstract ISolver Prepare(SlopeModel model, Workplace workplace);
}

/// <summary>A solver prepared for one model. Any sampling method works with any solver.</summary>
internal interface ISolver
{
    /// <summary>What preparing it has found that a reader of its results should know.</summary>
    IReadOnlyList<string> Warnings => [];

    /// <summary>How many trial surfaces it has, by kind; null if it uses none.</summary>
    Dictionary<string, int>? Counts => null;

    /// <summary>
    /// Solves realisations until there are no more. Each thread calls this once, on a shared queue; outcomes may come
    /// in any order.
    /// </summary>
    void Solve(IEnumerable<Realisation> realisations, Action<Outcome> solved, CancellationToken cancellation);

    /// <summary>
    /// A finished realisation's outcome with its movement, for pictures; null if that is no longer to be had.
    /// </summary>
    Outcome? Recall(Outcome stored, Realisation realisation)
    {
        Outcome? again = null;
        Solve([realisation], outcome => again = outcome, CancellationToken.None);
        return again;
    }
}
