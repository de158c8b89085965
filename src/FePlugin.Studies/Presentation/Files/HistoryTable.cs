using FePlugin.Exchange.Tables;
using FePlugin.Studies.Running;

namespace FePlugin.Studies.Presentation.Files;

/// <summary>`history.csv`: each realisation's FS at each time analysed. Only transient studies have one.</summary>
internal static class HistoryTable
{
    public const string FileName = "history.csv";

    public static void Write(Stream stream, IReadOnlyList<StoredScenario> scenarios)
    {
        var names = scenarios.Select(scenario => scenario.Record.Name);
        using var table = new TableWriter(stream, ["scenario", "realisation", "time", "level", "fs"], names);
        foreach (var scenario in scenarios.Where(scenario => scenario.Outline.Days.Count > 0))
        {
            foreach (var outcome in scenario.Store.Read(scenario.Last))
            {
                foreach (var (day, found) in scenario.Outline.Days.Zip(outcome.History ?? []))
                    table
                        .Text(scenario.Record.Name)
                        .Number(outcome.Number)
                        .Number(day.Day)
                        .Number(day.Level)
                        .Number(found.Fs)
                        .EndRow();
            }
        }
    }
}
