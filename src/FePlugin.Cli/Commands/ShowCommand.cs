using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Studies.Presentation;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class ShowCommand
{
    public static Command Define(Terminal terminal)
    {
        var scenario = Inputs.Scenario();
        var number = new Argument<int>("N")
        {
            Description = "The realisation, from 1; 0 is the case with mean properties.",
        };
        number.Validators.Add(given => Inputs.RequireWhole(given, number.Name, least: 0));
        var command = new Command("show", "Draw one realisation of a run, and export it as .vtu and .dxf.")
        {
            number,
            scenario,
        };
        var input = new RunInput(command);
        command.SetAction(line =>
        {
            var folder = input.Open(line);
            var (outcome, files) = RealisationFiles.Write(
                folder,
                Inputs.Find(folder.Study, line.GetValue(scenario)),
                line.GetValue(number)
            );
            terminal.Warn(outcome.Note is { } note ? [note] : []);
            terminal.Say(Phrases.Outcome(outcome));
            terminal.Rows(files.Select(file => (string[])[Path.GetFullPath(file)]));
        });
        return command;
    }
}
