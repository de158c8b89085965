using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Running.Slurm;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

internal static class StatusCommand
{
    public static Command Define(Terminal terminal)
    {
        var command = new Command(
            "status",
            "Say how far a run is, and what has become of its Slurm tasks. Writes nothing."
        );
        var input = new RunInput(command, realises: false);
        command.SetAction(line =>
        {
            var folder = input.Open(line);
            var (tasks, rows, finished) = (Tasks(folder, terminal), new List<string[]>(), true);
            foreach (var (s, scenario) in folder.Study.Scenarios.Index())
            {
                var (statistics, wanted) = (
                    new SampleStatistics(),
                    scenario.Sampling.FixedCount ?? folder.Prepare(s).Plan.Last
                );
                foreach (
                    var outcome in folder
                        .Chunks(s)
                        .Read(wanted, chunk => terminal.Warn([$"{chunk} is damaged; `run` will solve it again."]))
                )
                    statistics.Add(outcome);
                finished &= statistics.AtMeans is not null && statistics.Count == wanted;
                var causes = string.Concat(
                    statistics.OtherStatuses.Select(status => Invariant($", {status.Value.Count} {status.Key}"))
                );
                rows.Add([
                    scenario.Name,
                    Invariant($"{statistics.Count} of {wanted} done"),
                    Invariant(
                        $"{statistics.Failures.Failed} with FS below 1, {statistics.Failures.Unsolved} with no result{causes}"
                    ),
                ]);
            }

            var state =
                RunLock.IsHeld(folder.Path) || tasks?.Running > 0 ? "running"
                : tasks?.Queued > 0 ? "queued"
                : tasks?.ReportDue == true ? "waiting for its report"
                : finished && !(tasks?.Lost.Count > 0) ? "finished"
                : "stopped; the same `run` command takes it up again";
            terminal.Say($"{folder.Study.Title}: {state}");
            terminal.Rows(rows);
            if (tasks is not null)
                terminal.Say(
                    Invariant(
                        $"Slurm tasks: {tasks.Queued} queued, {tasks.Running} running, {tasks.Done} done, {tasks.Lost.Count} lost"
                    )
                );
            if (tasks?.Lost.Count > 0)
                terminal.Say(
                    $"Lost shards: {Scheduler.Ranges(tasks.Lost)}. The logs are in {folder[Submission.Folder]}; the same `run --slurm` command submits them again."
                );
        });
        return command;
    }

    /// <summary>A run that has been copied off its cluster still has a status.</summary>
    private static TaskStates? Tasks(RunFolder folder, Terminal terminal)
    {
        try
        {
            return SlurmRun.States(folder);
        }
        catch (InputException fault)
        {
            terminal.Warn([$"Slurm's queue could not be read, so tasks may still be in it. {fault.Message}"]);
            return null;
        }
    }
}
