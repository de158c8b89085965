using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Reports;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks;

/// <summary>What a study would run, found without solving it.</summary>
/// <param name="Overview">A label and a text for each part of its first scenario.</param>
/// <param name="Soils">The soils as they were understood, in tables.</param>
/// <param name="Warnings">Of any scenario.</param>
/// <param name="Drawing">The full path of the section's picture.</param>
internal sealed record StudyCheck(
    List<(string Label, string Text)> Overview,
    List<List<string[]>> Soils,
    List<Notice> Warnings,
    string Drawing
)
{
    // A stored outcome and its row of results.csv; then the report and its figures.
    private const double BytesPerRealisation = 600,
        BytesPerScenario = 2.5e6;

    // What stays of an external job without --keep: its messages and its movement.
    private const double BytesPerJobElement = 200;

    /// <summary>Builds every scenario's model, and draws the first in the folder.</summary>
    /// <exception cref="InputException">
    /// The study cannot be run. If a drawing is at fault, its flaws are drawn.
    /// </exception>
    public static StudyCheck Of(Study study, string folder)
    {
        var drawing = Path.GetFullPath(Path.Combine(folder, "section.svg"));
        if (
            (study.Scenarios[0].Section.Source as DrawingSource)?.Trace(study.Scenarios[0]) is
            { Flaws.Count: > 0, Strokes.Count: > 0 } flawed
        )
        {
            AtomicFile.Write(drawing, FlawFigure.Of(flawed, study.Title).ToFile);
            throw new InputException([
                .. flawed.Faults[..^1],
                flawed.Faults[^1] with
                {
                    Mend = $"{flawed.Faults[^1].Mend} It is drawn in {drawing}.",
                },
            ]);
        }

        List<PreparedScenario> scenarios =
        [
            .. study.Scenarios.Select((_, place) => new PreparedScenario(study, place)),
        ];
        List<Notice> warnings = [.. scenarios.SelectMany(s => s.Model.Warnings)];
        var (model, solver) = (scenarios[0].Model, scenarios[0].Solver);
        warnings.AddRange(solver.Warnings);
        AtomicFile.Write(drawing, SectionFigures.Mesh(model, study.Title).ToFile);
        var disk = scenarios.Sum(s =>
            BytesPerScenario
            + (s.Scenario.Solver is ExternalSpec ? BytesPerJobElement * s.Model.Mesh.Count : BytesPerRealisation)
                * s.Plan.Last
        );
        List<(string, string)> overview =
        [
            .. InputTables.Overview(model, scenarios[0].Plan, ModelFacts.Of(model) with { Surfaces = solver.Counts }),
            .. study
                .Scenarios.Select(s => s.Solver)
                .OfType<ExternalSpec>()
                .DistinctBy(spec => spec.Program.Name)
                .Select(spec => (spec.Program.Name, Whereabouts(spec))),
            (
                "Scenarios",
                Numerals.Digits(study.Scenarios.Count, 9)
                    + (
                        study.Scenarios.Count > 1
                            ? $", of which the first is shown: {Wording.List(study.Scenarios.Select(s => s.Name), most: 6)}"
                            : ""
                    )
            ),
            ("Disk", $"about {Numerals.Digits(disk / 1e6, 2)} MB"),
        ];
        return new(overview, [.. InputTables.Soils(model)], [.. warnings.Distinct()], drawing);
    }

    // A missing program is no fault of the study, whose jobs may be meant for another machine.
    private static string Whereabouts(ExternalSpec spec)
    {
        try
        {
            return spec.Program.Find(null)?.ToString()
                ?? $"not found here: `run` needs --command or {spec.Program.Variable}, and `decks` writes the input without it";
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }
}
