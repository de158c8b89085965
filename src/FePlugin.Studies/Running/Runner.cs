using System.Text;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Jobs;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Plans;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>The main job: solves whatever a run folder lacks, and writes its outputs.</summary>
internal static class Runner
{
    public static RunResults Run(Study study, string path, RunOptions options, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before anything is written.
        RunFolder.CheckFor(path, study);
        List<PreparedScenario> scenarios = [.. study.Scenarios.Select((s, i) => new PreparedScenario(s, new(RunFolder.JobsFolder(path, i), options.Launch, options.Notice)))];
        scenarios.ForEach(scenario => _ = scenario.Model);
        foreach (var scenario in scenarios.Where((s, i) => i == 0 || s.Scenario.Solver is not FemSpec))
            _ = scenario.Solver;
        foreach (var program in study.Scenarios.Select(s => s.Solver).OfType<ExternalSpec>().Select(s => s.Program).Distinct())
        {
            program.Require(options.Launch.Command);
            if (program == ExternalProgram.Abaqus && !Ascii.IsValid(Path.GetFullPath(path)))
                options.Notice?.Invoke("Some releases of ABAQUS fail in a folder whose path is not plain ASCII. If the jobs do, give another with --out.");
        }

        using var held = RunLock.Take(path);
        var folder = RunFolder.Begin(path, study);
        var missing = new List<List<Chunk>>();
        foreach (var (s, scenario) in study.Scenarios.Index())
        {
            if (folder.Chunks(s).Sweep() is > 0 and var damaged)
                options.Notice?.Invoke($"{Wording.Count(damaged, "damaged chunk")} of {scenario.Name} will be solved again.");
            scenarios[s].Model.Plan.Advance(folder.Chunks(s));
            missing.Add(folder.Chunks(s).Missing(scenarios[s].Model.Plan.Last, scenario.Solver.ChunkSize));
            if (scenario.Sampling.Method == Sampling.Unscented && missing[s].Count > 0)
                options.Notice?.Invoke($"Sampling is by {scenarios[s].Model.Plan.Description}.");
        }

        var meter = new Meter(scenarios.Sum(s => s.Model.Plan.Last + 1L), missing.Sum(chunks => chunks.Sum(c => (long)c.Count)), options.Progress);
        try
        {
            foreach (var (s, scenario) in scenarios.Index().Where(s => missing[s.Index].Count > 0))
            {
                Complete(scenario, folder.Chunks(s), missing[s], options, meter, cancellation);
                if (scenarios.Count > 1)
                    scenario.Release();
            }
        }
        catch (HopelessRunException stop)
        {
            options.Notice?.Invoke(stop.Message);
        }

        return RunOutputs.Write(folder, scenarios, options.Jobs);
    }

    /// <summary>Solves what is missing, and then each further batch that the plan asks for.</summary>
    private static void Complete(PreparedScenario scenario, ChunkStore store, List<Chunk> missing, RunOptions options, Meter meter, CancellationToken cancellation)
    {
        var (plan, spec) = (scenario.Model.Plan, scenario.Scenario.Solver);
        (ModelFacts.Of(scenario.Model).With(scenario.Solver.Warnings) with { Surfaces = scenario.Solver.Counts }).Write(store);
        while (missing.Count > 0)
        {
            Solve(scenario, new(missing, store), (int)Math.Min(options.JobsFor(spec), missing.Sum(c => (long)c.Count)), meter, cancellation);
            var reached = plan.Last;
            plan.Advance(store);
            missing = plan.Last > reached ? store.Missing(plan.Last, spec.ChunkSize, reached + 1) : [];
            meter.Add(missing.Sum(c => (long)c.Count));
        }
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
}
