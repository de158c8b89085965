using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class DecksCommand
{
    public static Command Define(Terminal terminal)
    {
        var (output, scenario) = (
            Inputs.Out("Where to write them. Default: `decks` in the folder that `run` would use."),
            Inputs.Scenario()
        );
        var kind = SolveFlags.Kind(
            "The program to write for: abaqus, calculix or geostudio. Default: the study's; else geostudio for a GeoStudio project; else abaqus."
        );
        var means = new Option<bool>("--means")
        {
            Description = "Also write the case with mean properties, as realisation 0.",
        };
        var command = new Command(
            "decks",
            "Write only the external solver's input, a file for each realisation, to solve elsewhere."
        )
        {
            output,
            kind,
            means,
            scenario,
        };
        var input = new StudyInput(command);
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            var place = Inputs.Find(study, line.GetValue(scenario));
            if (
                (
                    SolveFlags.KindIn(line, kind)
                    ?? (
                        study.Scenarios[place].Solver is ExternalSpec ? null
                        : study.Scenarios[place].Resolved.ContainsKey("section.analysis") ? "geostudio"
                        : "abaqus"
                    )
                ) is
                { } other
            )
                study = study.With([$"solver.kind={other}"]);
            if (study.Scenarios[place].Solver is not ExternalSpec spec)
                throw new InputException(
                    new("--solver"),
                    "A built-in solver has no input files.",
                    "Name an external one."
                );
            var prepared = new PreparedScenario(study, place);
            var folder = line.GetValue(output) ?? Path.Combine(StudyInput.DefaultFolder(study), "decks");
            var (count, warnings) = JobInputs.Write(
                study,
                prepared,
                folder,
                line.GetValue(means),
                terminal.Cancellation
            );
            terminal.Warn([.. warnings, .. prepared.Model.Warnings]);
            terminal.Say(
                $"Wrote {Wording.Count(count, $"{spec.Program.Name} input")} to {Path.GetFullPath(folder)}. Once they are solved: feplugin post \"{folder}\"{StudyFlags(study)}"
            );
        });
        return command;
    }

    // `post` takes a study's first scenario, and could not tell the properties of another, or of a script that it is
    // not given.
    private static string StudyFlags(Study study) =>
        study is not { Scenarios.Count: 1, Script: null }
            ? ""
            : $" --study \"{study.Path}\""
                + string.Concat(study.Overrides.Select(setting => $" --set \"{setting.Replace('"', '\'')}\""));
}
