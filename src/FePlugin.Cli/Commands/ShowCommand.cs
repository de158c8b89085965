using System.CommandLine;
using FePlugin.Studies.Outputs;

namespace FePlugin.Cli.Commands;

internal static class ShowCommand
{
    public static Command Define(Terminal terminal)
    {
        var (path, scenario) = (Inputs.RunFolder(), Inputs.Scenario());
        var number = new Argument<int>("N") { Description = "The realisation, from 1; 0 is the case with mean properties." };
        var command = new Command("show", "Draw one realisation of a run, and export it as .vtu and .dxf.") { path, number, scenario, ScriptFlag.ForRun() };
        command.SetAction(line =>
        {
            var folder = ScriptFlag.Open(line.GetRequiredValue(path), line);
            var (outcome, files) = RealisationFiles.Write(folder, Inputs.Find(folder.Study, line.GetValue(scenario)), line.GetValue(number));
            terminal.Say(Invariant($"Realisation {outcome.Number}: FS {Phrases.Fs(outcome)}, {Phrases.Mass(outcome)}").TrimEnd(',', ' '));
            terminal.Rows(files.Select(file => (string[])[Path.GetFullPath(file)]));
        });
        return command;
    }
}
