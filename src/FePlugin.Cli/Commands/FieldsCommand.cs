using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Studies.Running;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class FieldsCommand
{
    public static Command Define(Terminal terminal)
    {
        var (output, scenario) = (
            Inputs.Out("Where to write fields.csv and fields.json. Default: the folder that `run` would use."),
            Inputs.Scenario()
        );
        var command = new Command("fields", "Write only the random fields of a study: those that `run` would solve.")
        {
            output,
            scenario,
        };
        var input = new StudyInput(command);
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            var prepared = new PreparedScenario(study, Inputs.Find(study, line.GetValue(scenario)));
            var model = prepared.Model;
            if (model.Ground.RandomProperties.Count == 0 && !model.Ground.HasRandomRetention)
                throw new InputException(
                    new(study.Path),
                    "No property is random, so there are no fields to write.",
                    "Give a property as { mean = .., cov = .. }."
                );
            var folder = line.GetValue(output) ?? StudyInput.DefaultFolder(study);
            var clipped = FieldFiles.Write(prepared, folder, terminal.Cancellation);
            terminal.Warn(
                clipped > 0
                    ?
                    [
                        $"{Wording.Count(clipped, "value")} fell outside the valid range, and were clipped to its end.",
                        .. model.Warnings,
                    ]
                    : model.Warnings
            );
            terminal.Say(
                $"Wrote {Wording.Count(prepared.Plan.Last, "realisation")} of {Wording.Count(model.Mesh.Count, "element")} to {Path.GetFullPath(Path.Combine(folder, FieldFiles.Table))}"
            );
        });
        return command;
    }
}
