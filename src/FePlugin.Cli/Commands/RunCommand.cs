using System.CommandLine;
using FePlugin.Studies.Running;

namespace FePlugin.Cli.Commands;

internal static class RunCommand
{
    public static Command Define(Terminal terminal)
    {
        var output = Inputs.Out("The run folder. Default: the study's name and -results, in the current folder.");
        var open = Inputs.Open();
        var command = new Command("run", "Solve a study and write its report. The same command again resumes or extends the run.") { output, open };
        var (input, flags) = (new StudyInput(command), new SolveFlags(command));
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            var options = flags.Read(line, terminal);
            var folder = line.GetValue(output) ?? StudyInput.DefaultFolder(study);
            var results = ProgressDisplay.While(terminal, progress => Runner.Run(study, folder, options with { Progress = progress }, terminal.Cancellation));
            return ResultPrinter.Print(terminal, results, line.GetValue(open));
        });
        return command;
    }
}
