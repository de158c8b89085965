using System.CommandLine;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Plans;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

internal static class StatusCommand
{
    public static Command Define(Terminal terminal)
    {
        var path = Inputs.RunFolder();
        var command = new Command("status", "Say how far a run is. Writes nothing.") { path };
        command.SetAction(line =>
        {
            var folder = RunFolder.Open(line.GetRequiredValue(path));
            var (rows, finished) = (new List<string[]>(), true);
            foreach (var (s, scenario) in folder.Study.Scenarios.Index())
            {
                var (tally, wanted) = (new Tally(), scenario.Sampling is { Adapts: false, Method: not Sampling.Unscented } ? scenario.Sampling.Samples : folder.Prepare(s).Model.Plan.Last);
                foreach (var outcome in folder.Chunks(s).Read(wanted, chunk => terminal.Warn([$"{chunk} is damaged; `run` will solve it again."])))
                    tally.Add(outcome);
                finished &= tally.AtMeans is not null && tally.Count == wanted;
                var causes = string.Concat(tally.OtherStatuses.Select(status => Invariant($", {status.Value.Count} {status.Key}")));
                rows.Add([scenario.Name, Invariant($"{tally.Count} of {wanted} done"), Invariant($"{tally.Failures.Failed} with FS below 1, {tally.Failures.Unsolved} with no result{causes}")]);
            }

            terminal.Say($"{folder.Study.Title}: {(RunLock.IsHeld(folder.Path) ? "running" : finished ? "finished" : "stopped; the same `run` command takes it up again")}");
            terminal.Rows(rows);
        });
        return command;
    }
}
