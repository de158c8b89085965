using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>How far this release can make a stored scenario again from its study.</summary>
/// <param name="Read">The scenario as its study reads now; null if that is refused, or has changed.</param>
/// <param name="IsSame">Whether that is the very model that was solved.</param>
/// <param name="Notice">What a reader must be told, unless the study and the numerics are both as they were.</param>
internal sealed record Remake(PreparedScenario? Read, bool IsSame, Notice? Notice)
{
    public static Remake Try(RunFolder folder, int place)
    {
        try
        {
            var store = folder.Chunks(place);
            var prepared = new PreparedScenario(
                folder.Study,
                place,
                new(RunFolder.JobsFolder(folder.Path, place), new())
            );
            prepared.Plan.Advance(store);
            var looksSame = ModelFacts.Read(store)?.Resembles(ModelFacts.Of(prepared.Model)) ?? true;
            if (folder.HasCurrentNumerics)
                return new(prepared, looksSame, looksSame ? null : new Notice("stored-model-differs"));

            var isSame = looksSame && Reproduces(prepared, store, folder.Study.Script);
            var numerics = folder.Manifest.Numerics;
            return new(
                prepared,
                isSame,
                isSame
                    ? new Notice("stored-other-numerics-agree", numerics)
                    : new Notice("stored-other-numerics", numerics)
            );
        }
        catch (InputException fault)
        {
            return new(
                Read: null,
                IsSame: false,
                new Notice("stored-study-unread", fault.Faults[0].Place.ToString(), fault.Faults[0].Problem)
            );
        }
    }

    /// <summary>Whether the mean case and the first sample come out as they did, on the same days.</summary>
    private static bool Reproduces(PreparedScenario prepared, ChunkStore store, StudyScript? script)
    {
        // Another program's results are only ever read back, which proves nothing.
        if (prepared.Scenario.Solver is ExternalSpec || script is { LacksAdjust: true })
            return false;
        var witnesses = store.Between(Realisation.AtMeans, Math.Min(1, prepared.Last)).ToList();
        var days = prepared.Scenario.Water.Days.Count;
        return witnesses.Count > 0
            && witnesses.TrueForAll(stored =>
                stored.Fs is not null && (stored.History?.Count ?? 0) == days && prepared.Reproduces(stored)
            );
    }
}
