using FePlugin.Exchange.Launching;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Solvers;

/// <summary>Where and how a solver may run other programs.</summary>
/// <param name="Folder">For their jobs. It is made when first needed.</param>
/// <param name="Launch">How to run them.</param>
/// <param name="Tell">Told of anything worth saying meanwhile.</param>
internal sealed record Workplace(string Folder, LaunchOptions Launch, Action<Notice>? Tell = null);

/// <summary>A kind of solver with its options, as [solver] gives them.</summary>
internal abstract record SolverSpec : SolverChoice
{
    /// <summary>Does the work that all realisations of a model share.</summary>
    public abstract ISolver Prepare(SlopeModel model, Workplace workplace);
}

/// <summary>A solver prepared for one model. Any sampling method works with any solver.</summary>
internal interface ISolver
{
    /// <summary>What preparing it has found that a reader of its results should know.</summary>
    IReadOnlyList<Notice> Warnings => [];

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
