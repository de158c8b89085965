using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Notices;
using FePlugin.Studies.Running.Slurm;

namespace FePlugin.Cli.Commands;

internal static class CancelCommand
{
    public static Command Define(Terminal terminal)
    {
        var command = new Command("cancel", "Cancel a run's Slurm jobs. Finished work is kept.");
        var input = new RunInput(command, realises: false);
        command.SetAction(line =>
            terminal.Say(
                $"Cancelled {Wording.Count(SlurmRun.Cancel(input.Open(line)), "task")}. "
                    + "Finished work is kept: the same `run` command submits what is missing."
            )
        );
        return command;
    }
}
