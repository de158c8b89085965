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
            var place = Inputs.Find(folder, line.GetValue(scenario));
            var shown = RealisationFiles.Write(folder, place, line.GetValue(number));
            terminal.Warn(shown.Warnings);
            terminal.Say(Phrases.Outcome(shown.Outcome));
            terminal.Rows(shown.Paths.Select(file => (string[])[Path.GetFullPath(file)]));
        });
        return command;
    }
}
