using System.CommandLine;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Figures;
using FePlugin.Studies.Jobs;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Reports;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

internal static class CheckCommand
{
    // A stored outcome and its row of results.csv; then the report and its figures.
    private const double BytesPerRealisation = 600, BytesPerScenario = 2.5e6;

    // What stays of an external job without --keep: its messages and its movement.
    private const double BytesPerJobElement = 200;

    public static Command Define(Terminal terminal)
    {
        var output = Inputs.Out("Where to put the drawing. Default: the folder that `run` would use.");
        var command = new Command("check", "Validate a study, say what would run, and draw its section and mesh.") { output };
        var input = new StudyInput(command);
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            var drawing = Path.Combine(line.GetValue(output) ?? StudyInput.DefaultFolder(study), "section.svg");
            if ((study.Scenarios[0].Section.Source as DrawingSource)?.Trace(study.Scenarios[0]) is { Flaws.Count: > 0, Strokes.Count: > 0 } flawed)
            {
                AtomicFile.Write(drawing, FlawFigure.Of(flawed, study.Title).ToFile);
                throw new InputException([.. flawed.Faults[..^1], flawed.Faults[^1] with { Mend = $"{flawed.Faults[^1].Mend} It is drawn in {Path.GetFullPath(drawing)}." }]);
            }

            List<PreparedScenario> scenarios = [.. study.Scenarios.Select(s => new PreparedScenario(s))];
            scenarios.ForEach(scenario => _ = scenario.Model);
            var doubts = scenarios[0].Solver.Warnings;

            var model = scenarios[0].Model;
            AtomicFile.Write(drawing, SectionFigures.Mesh(model, study.Title).ToFile);
            terminal.Warn(scenarios.SelectMany(s => s.Model.Warnings).Concat(doubts).Distinct());
            terminal.Say($"{study.Title}: the study is valid.");
            var disk = scenarios.Sum(s => BytesPerScenario + (s.Scenario.Solver is ExternalSpec ? BytesPerJobElement * model.Mesh.Count : BytesPerRealisation) * s.Model.Plan.Last);
            terminal.Rows(
            [
                .. InputTables.Overview(model, ModelFacts.Of(model) with { Surfaces = scenarios[0].Solver.Counts }).Select(row => (string[])[row.Label, row.Text]),
                ["Scenarios", Phrases.Digits(study.Scenarios.Count, 9) + (study.Scenarios.Count > 1 ? $", of which the first is shown: {Wording.List(study.Scenarios.Select(s => s.Name), most: 6)}" : "")],
                ["Disk", $"about {Phrases.Digits(disk / 1e6, 2)} MB"],
                ["Drawing", Path.GetFullPath(drawing)],
            ]);
        });
        return command;
    }
}
