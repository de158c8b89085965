using System.Text;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Presentation.Reports;
using FePlugin.Studies.Programs.GeoStudio;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks;

/// <summary>Makes a run's table, summary and report from whatever has finished.</summary>
internal static class RunOutputs
{
    public static RunResults Write(
        RunFolder folder,
        IReadOnlyList<PreparedScenario>? scenarios = null,
        int? jobs = null
    )
    {
        scenarios ??= [.. folder.Study.Scenarios.Select((_, s) => folder.Prepare(s))];
        using var turn = RunLock.TakeTurn(folder.Path, "report");
        var (added, texts) = AddedColumns(folder, scenarios);
        var results = new List<ScenarioResults>();
        AtomicFile.Write(folder[RunFolder.Results], stream =>
        {
            using var table = new ResultsTable(stream, scenarios.Select(s => s.Scenario.Name).Concat(texts), added);
            results.AddRange(scenarios.Select((scenario, s) => Gather(scenario, folder.Chunks(s), table)));
        });
        HistoryTable.Write(folder, scenarios);
        if (
            folder.IsRepeatable
            && scenarios.Where(s => PressureTable.Applies(s.Scenario)).Select(s => s.Model).ToList() is [_, ..] seeping
        )
            AtomicFile.Write(folder[PressureTable.FileName], stream => PressureTable.Write(stream, seeping));
        var run = new RunResults(folder.Study.Title, folder.Path, results);
        AtomicFile.Write(folder[RunFolder.Summary], SummaryFile.Of(run));
        StudyReport.Write(folder, run, scenarios, jobs);
        return run;
    }

    /// <summary>The same results, with nothing written.</summary>
    public static RunResults Read(RunFolder folder) =>
        new(
            folder.Study.Title,
            folder.Path,
            [.. folder.Study.Scenarios.Select((_, s) => Gather(folder.Prepare(s), folder.Chunks(s), null))]
        );

    /// <summary>
    /// The names of a script's columns, in the order first met, and one of their texts that is not ASCII, if any is.
    /// </summary>
    private static (List<string> Names, string[] Texts) AddedColumns(
        RunFolder folder,
        IReadOnlyList<PreparedScenario> scenarios
    )
    {
        (List<string> names, string[] texts) = ([], []);
        if (folder.Study.Script?.Functions.Contains(StudyScript.Columns) != true)
            return (names, texts);
        foreach (
            var (name, value) in scenarios
                .SelectMany((scenario, s) => folder.Chunks(s).Read(scenario.Last))
                .SelectMany(outcome => outcome.Columns?.AsEnumerable() ?? [])
        )
        {
            if (!names.Contains(name))
                names.Add(name);
            if (value is string text && !Ascii.IsValid(text))
                texts = [text];
        }

        return (names, texts);
    }

    private static ScenarioResults Gather(PreparedScenario prepared, ChunkStore store, ResultsTable? table)
    {
        var (scenario, statistics, damaged) = (
            prepared.Scenario,
            new SampleStatistics(prepared.Scenario.Water.IsTransient ? prepared.Scenario.Water.Times.Length : 0),
            new List<Notice>()
        );
        var plan = prepared.Plan;
        foreach (
            var outcome in store.Read(plan.Last, path =>
                damaged.Add($"The stored results in {Path.GetFileName(path)} are damaged, and are not counted.")
            )
        )
        {
            statistics.Add(outcome, isPlain: outcome.Number <= plan.LastPlain);
            if (outcome.Number != Realisation.AtMeans)
                table?.Add(scenario.Name, outcome, plan.LevelOf(outcome.Number));
        }

        var facts = ModelFacts.Read(store) ?? ModelFacts.Of(prepared.Model);
        var conclusion = plan.Conclude(statistics);
        return new(ScenarioBrief.Of(scenario, plan.LastPlain), facts.With(damaged), statistics)
        {
            Conclusion = conclusion,
            Retention = RetentionShares.Of(plan, store, conclusion),
            Ends = (prepared.Model.Mesh.Bounds.Left, prepared.Model.Mesh.Bounds.Right),
        };
    }
}
