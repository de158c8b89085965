using FePlugin.Exchange;
using FePlugin.Soils;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Results;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>
/// Tells whether a scenario's stored work belongs to the model that its study gives now. The same keys and the same
/// files do not prove that, since a drawing or a table may have come to be read differently.
/// </summary>
/// <param name="folder">The run.</param>
/// <param name="place">The scenario's, from 0.</param>
/// <param name="prepared">The scenario as it reads now.</param>
internal sealed class StoredWork(RunFolder folder, int place, PreparedScenario prepared)
{
    // The mean case shows the section and the water, and a realisation shows the fields and the site data.
    private const int Witnesses = 2;

    private readonly ChunkStore store = folder.Chunks(place);

    /// <summary>Whether the days and their levels are those that were solved. It costs no mesh.</summary>
    public bool HasSameDays()
    {
        var solved = folder.Manifest.Scenarios[place].Outline ?? EarlierSummary.Read(folder, place)?.Outline;
        return solved is null or { Days.Count: 0 } || solved.HasDays(prepared.Scenario.Water.Days);
    }

    /// <summary>Whether the days, the section and the fields are those that were solved, as far as stored.</summary>
    public bool LooksSame() =>
        HasSameDays()
        && ModelFacts.Read(store)?.Resembles(ModelFacts.Of(prepared.Model)) != false
        && StoredSection.Read(store)?.Coincides(StoredSection.Of(prepared.Model)) != false;

    /// <summary>Whether work of the current numerics may be drawn on this model, and added to from it.</summary>
    public bool IsOfThisModel()
    {
        if (!LooksSame())
            return false;

        // With no file but the study, the stored keys tell all. A script's own work has its fingerprints.
        var readsFiles = folder.Manifest.Inputs.Count > 1;
        var isAdjusted = folder.Study.Script?.Functions.Contains(StudyScript.Adjust) == true;
        if (!readsFiles || isAdjusted || prepared.Scenario.Solver is ExternalSpec)
            return true;
        var solved = store.Read(prepared.Last).Where(outcome => outcome.Fs is not null);
        return solved.Take(Witnesses).All(prepared.Reproduces);
    }

    /// <summary>Whether the mean case and the first sample of other numerics come out as they did.</summary>
    public bool IsReproduced()
    {
        // Another program's results are only ever read back, which proves nothing.
        if (prepared.Scenario.Solver is ExternalSpec || folder.Study.Script is { LacksAdjust: true })
            return false;
        var days = prepared.Scenario.Water.Days.Count;
        bool ComesAgain(Outcome stored) =>
            stored.Fs is not null && (stored.History?.Count ?? 0) == days && prepared.Reproduces(stored);

        var witnesses = store.Between(Realisation.AtMeans, Math.Min(1, prepared.Last)).ToList();
        return witnesses.Count > 0 && LooksSame() && witnesses.TrueForAll(ComesAgain);
    }

    /// <summary>Why nothing can be added to it.</summary>
    public InputException Refusal() =>
        new(
            new(folder.Path),
            $"The study's files no longer give the model of \"{prepared.Scenario.Name}\" that was solved, "
                + "so nothing can be added to this run.",
            "`feplugin report` still gives its results. To solve more, run the study into another folder."
        );
}
