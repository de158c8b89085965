using System.Diagnostics;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>The main job: solves whatever a run folder lacks, and writes its outputs.</summary>
internal static class Runner
{
    public static RunResults Run(Study study, string path, RunOptions options, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before anything is written.
        RunFolder.CheckFor(path, study);
        List<PreparedScenario> scenarios = [.. study.Scenarios.Select(s => new PreparedScenario(s))];
        scenarios.ForEach(scenario => _ = scenario.Model);
        _ = scenarios[0].Solver;

        using var held = RunLock.Take(path);
        var folder = RunFolder.Begin(path, study);
        var missing = new List<List<Chunk>>();
        foreach (var (s, scenario) in study.Scenarios.Index())
        {
            if (folder.Chunks(s).Sweep() is > 0 and var damaged)
                options.Notice?.Invoke($"{Wording.Count(damaged, "damaged chunk")} of {scenario.Name} will be solved again.");
            missing.Add(folder.Chunks(s).Missing(scenario.Sampling.Samples, scenario.Solver.ChunkSize));
        }

        var meter = new Meter(study.Scenarios.Sum(s => s.Sampling.Samples + 1L), missing.Sum(chunks => chunks.Sum(c => (long)c.Count)), options.Progress);
        foreach (var (s, scenario) in scenarios.Index())
        {
            ModelFacts.Of(scenario.Model).Write(folder.Chunks(s));
            if (missing[s].Count > 0)
                Solve(scenario, new(missing[s], folder.Chunks(s)), (int)Math.Min(options.Jobs ?? Environment.ProcessorCount, missing[s].Sum(c => (long)c.Count)), meter, cancellation);
        }

        return RunOutputs.Write(folder, scenarios, options.Jobs);
    }

    private static void Solve(PreparedScenario scenario, ChunkQueue queue, int jobs, Meter meter, CancellationToken cancellation) => Workers.Run(
        jobs,
        token => scenario.Solver.Solve(
            queue.Take().Select(scenario.Model.Realise),
            outcome =>
            {
                scenario.Remember(outcome);
                queue.Return(outcome);
                meter.Tick();
            },
            token),
        cancellation);

    private sealed class Meter
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly Lock gate = new();
        private readonly Action<RunProgress>? report;
        private readonly long total;
        private readonly long due;
        private long done;

        public Meter(long total, long due, Action<RunProgress>? report)
        {
            (this.total, this.due, this.report) = (total, due, report);
            report?.Invoke(new(total - due, total, null));
        }

        public void Tick()
        {
            lock (gate)
            {
                done++;
                report?.Invoke(new(total - due + done, total, clock.Elapsed * ((double)(due - done) / done)));
            }
        }
    }
}
