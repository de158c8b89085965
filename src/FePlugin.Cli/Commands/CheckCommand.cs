using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class CheckCommand
{
    public static Command Define(Terminal terminal)
    {
        var output = Inputs.Out("Where to put the drawings. Default: the folder that `run` would use.");
        var open = Inputs.Open("drawing");
        var command = new Command("check", "Validate a study, say what would run, and draw its section and mesh.")
        {
            output,
            open,
        };
        var input = new StudyInput(command);
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            var check = StudyCheck.Of(study, line.GetValue(output) ?? StudyInput.DefaultFolder(study));
            terminal.Warn(check.Warnings);
            terminal.Say($"{study.Title}: the study is valid.");
            terminal.Rows(check.Overview.Select(row => (string[])[row.Label, row.Text]));
            foreach (var table in check.Soils.Concat(check.Tables))
                terminal.Rows(table.Prepend([""]));
            Viewer.Present(terminal, "Drawing", check.Drawing, line.GetValue(open));
        });
        return command;
    }
}
