using System.CommandLine;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Slurm;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

internal static class CancelCommand
{
    public static Command Define(Terminal terminal)
    {
        var path = Inputs.RunFolder();
        var command = new Command("cancel", "Cancel a run's Slurm jobs. Finished work is kept.") { path };
        command.SetAction(line => terminal.Say(
            $"Cancelled {Wording.Count(SlurmRun.Cancel(RunFolder.Open(line.GetRequiredValue(path))), "task")}. Finished work is kept: the same `run` command submits what is missing."));
        return command;
    }
}
