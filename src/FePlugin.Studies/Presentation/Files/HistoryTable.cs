using FePlugin.Exchange.Tables;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Presentation.Files;

/// <summary>`history.csv`: each realisation's FS at each time analysed. Only transient studies have one.</summary>
internal static class HistoryTable
{
    public const string FileName = "history.csv";

    public static void Write(RunFolder folder, IReadOnlyList<PreparedScenario> prepared)
    {
        var scenarios = folder.Study.Scenarios;
        if (!scenarios.Any(s => s.Water.IsTransient))
            return;
        AtomicFile.Write(folder[FileName], stream =>
        {
            using var table = new TableWriter(
                stream,
                ["scenario", "realisation", "time", "level", "fs"],
                scenarios.Select(s => s.Name)
            );
            foreach (var (s, scenario) in scenarios.Index().Where(s => s.Item.Water.IsTransient))
            {
                foreach (var outcome in folder.Chunks(s).Read(prepared[s].Plan.Last))
                {
                    foreach (var (day, dayOutcome) in scenario.Water.Times.Zip(outcome.History ?? []))
                        table
                            .Text(scenario.Name)
                            .Number(outcome.Number)
                            .Number(day)
                            .Number(scenario.Water.LevelOn(day))
                            .Number(dayOutcome.Fs)
                            .EndRow();
                }
            }
        });
    }
}
