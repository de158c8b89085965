using FePlugin.Soils;
using FePlugin.Studies.Reports;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Outputs;

/// <summary>Makes a run's table, summary and report from whatever has finished.</summary>
internal static class RunOutputs
{
    public static RunResults Write(RunFolder folder, IReadOnlyList<PreparedScenario>? scenarios = null, int? jobs = null)
    {
        scenarios ??= [.. folder.Study.Scenarios.Select((_, s) => folder.Prepare(s))];
        var results = new List<ScenarioResults>();
        AtomicFile.Write(folder[RunFolder.Results], stream =>
        {
            using var table = new ResultsTable(stream, scenarios.Select(s => s.Scenario.Name));
            results.AddRange(scenarios.Select((scenario, s) => Gather(scenario, folder.Chunks(s), table)));
        });
        HistoryTable.Write(folder, scenarios);
        var run = new RunResults(folder.Study.Title, folder.Path, results);
        AtomicFile.Write(folder[RunFolder.Summary], SummaryFile.Of(run));
        StudyReport.Write(folder, run, scenarios, jobs ?? Environment.ProcessorCount);
        return run;
    }

    private static ScenarioResults Gather(PreparedScenario prepared, ChunkStore store, ResultsTable table)
    {
        var (scenario, tally, damaged) = (prepared.Scenario, new Tally(prepared.Scenario.Water.IsTransient ? prepared.Scenario.Water.Times.Length : 0), new List<string>());
        var plan = prepared.Model.Plan;
        foreach (var outcome in store.Read(plan.Last, path => damaged.Add($"The stored results in {Path.GetFileName(path)} are damaged, and are not counted.")))
        {
            tally.Add(outcome, isPlain: outcome.Number <= plan.LastPlain);
            if (outcome.Number != Realisation.AtMeans)
                table.Add(scenario.Name, outcome, plan.LevelOf(outcome.Number));
        }

        var facts = ModelFacts.Read(store) ?? ModelFacts.Of(prepared.Model);
        return new(ScenarioBrief.Of(scenario, plan.LastPlain), facts.With(damaged), tally)
        {
            Findings = plan.Conclude(tally),
            Ends = (prepared.Model.Mesh.Bounds.Left, prepared.Model.Mesh.Bounds.Right),
        };
    }
}
