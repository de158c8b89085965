using System.CommandLine;
using FePlugin.Studies.Outputs;

namespace FePlugin.Cli.Commands;

internal static class ReportCommand
{
    public static Command Define(Terminal terminal)
    {
        var (folder, open) = (Inputs.RunFolder(), Inputs.Open());
        var command = new Command("report", "Rebuild a run's table, summary and report from whatever has finished.") { folder, open, ScriptFlag.ForRun() };
        command.SetAction(line => ResultPrinter.Print(terminal, RunOutputs.Write(ScriptFlag.Open(line.GetRequiredValue(folder), line)), line.GetValue(open)));
        return command;
    }
}
