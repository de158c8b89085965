using System.Xml.Linq;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>The report on a run of a study.</summary>
internal static class StudyReport
{
    // A scenario's figures take about a megabyte.
    private const int MostInFull = 12;

    public static void Write(RunFolder folder, RunResults run, IReadOnlyList<PreparedScenario> scenarios, int? jobs)
    {
        var inputs = folder
            .Study.Files.All.Select(StoredInput.Of)
            .Select(input => $"{Path.GetFileName(input.Path)} (SHA-256 {input.Sha256[..12]})");
        var settings = folder.Study.Overrides.Count > 0 ? $", with {string.Join(", ", folder.Study.Overrides)}" : "";
        var page = new ReportPage(folder.Path, run.Title)
        {
            Provenance = Invariant($" (numerics {folder.Numerics}) from {string.Join(", ", inputs)}{settings}"),
        };
        ScenarioChapter Chapter(int s) =>
            new(
                run.Scenarios[s],
                scenarios[s],
                page.Gallery,
                scenarios.Count > 1 ? Invariant($"scenario-{s + 1}-") : "",
                folder.IsRepeatable
            );
        List<XElement?> chapters =
            scenarios.Count == 1
                ? [.. Chapter(0).Write()]
                :
                [
                    .. SweepChapter.Write(run, page.Gallery),
                    Tag("h2", "Scenarios"),
                    scenarios.Count > MostInFull
                        ? Tag("p", Invariant($"Inputs and figures are given for the first {MostInFull}."))
                        : null,
                    .. run.Scenarios.Select(
                        (results, s) =>
                            Tag(
                                "details.scenario",
                                Tag("summary", Invariant($"{s + 1}. {results.Brief.Name}")),
                                Tag(
                                    "div",
                                    new XAttribute("id", Invariant($"scenario-{s + 1}")),
                                    s < MostInFull ? Chapter(s).Write() : Chapter(s).WriteBriefly()
                                )
                            )
                    ),
                ];
        page.Write(
            [
                Tag(
                    "p.lead",
                    $"Slope reliability by {string.Join("; ", run.Scenarios.Select(s => s.Brief.Solver).Distinct())}"
                ),
                chapters,
            ],
            jobs
        );
    }
}
