using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class ReportCommand
{
    public static Command Define(Terminal terminal)
    {
        var open = Inputs.Open();
        var command = new Command("report", "Rebuild a run's table, summary and report from whatever has finished.")
        {
            open,
        };
        var input = new RunInput(command);
        command.SetAction(line =>
            ResultPrinter.Print(terminal, RunOutputs.Write(input.Open(line)), line.GetValue(open))
        );
        return command;
    }
}
