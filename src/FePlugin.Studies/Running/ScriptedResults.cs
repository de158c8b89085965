using FePlugin.Exchange;
using FePlugin.Soils;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Results;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>Keeps finished work through the failure of a script, and through the mending of it.</summary>
internal static class ScriptedResults
{
    private const string Marker = "script-failed.txt";

    /// <summary>Whether a script has stopped this run. Only then may the run go on with a changed one.</summary>
    public static bool HasFailed(string folder) => File.Exists(Path.Combine(folder, Marker));

    public static void NoteFailure(RunFolder folder, InputException fault) =>
        AtomicFile.Write(folder[Marker], fault.Message + "\n");

    public static void ForgetFailure(RunFolder folder) => File.Delete(folder[Marker]);

    /// <summary>
    /// Refuses a mended script unless it gives every finished realisation the very properties that it was solved with.
    /// </summary>
    public static void CheckMended(SlopeModel model, ChunkStore store)
    {
        model.Plan.Advance(store);
        foreach (
            var outcome in store
                .Read(Reach(model))
                .Where(o => o.Fingerprint != ScenarioHooks.Fingerprint(model.Realise(o.Number)))
        )
        {
            throw new InputException(
                new(model.Scenario.Script!.File.Path),
                Invariant(
                    $"The changed script gives other properties to realisation {outcome.Number} of {model.Scenario.Name}, which is solved already."
                ),
                "Give another folder with --out, or delete this one."
            );
        }
    }

    /// <summary>Takes away the columns that an earlier script gave.</summary>
    public static void ClearColumns(ChunkStore store) => store.Rewrite(outcome => outcome with { Columns = null });

    /// <summary>Gives their columns to stored outcomes that have none.</summary>
    public static void FillColumns(SlopeModel model, ChunkStore store) =>
        store.Rewrite(outcome =>
            outcome.Columns is null && outcome.Number <= model.Plan.Last
                ? outcome with
                {
                    Columns = model.Hooks!.Columns(model.Realise(outcome.Number), outcome),
                }
                : outcome
        );

    /// <summary>Passes an outcome on with its columns; or, before the exception, without them.</summary>
    public static void Finish(ScenarioHooks hooks, Realisation realisation, Outcome outcome, Action<Outcome> keep)
    {
        outcome = outcome with { Fingerprint = ScenarioHooks.Fingerprint(realisation) };
        try
        {
            outcome = outcome with { Columns = hooks.Columns(realisation, outcome) };
        }
        finally
        {
            keep(outcome);
        }
    }

    // A Monte Carlo run may hold more than is asked of it now.
    private static int Reach(SlopeModel model) =>
        model.Scenario.Sampling.Method == SamplingSpec.MonteCarlo ? int.MaxValue : model.Plan.Last;
}
