using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

internal static class StoredRun
{
    /// <summary>A scenario made ready to draw; it launches nothing.</summary>
    public static PreparedScenario Prepare(this RunFolder folder, int scenario)
    {
        var prepared = new PreparedScenario(
            folder.Study,
            scenario,
            new(RunFolder.JobsFolder(folder.Path, scenario), new())
        );
        prepared.Plan.Advance(folder.Chunks(scenario));
        return prepared;
    }
}
