using System.Xml.Linq;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>`report.html` and `figures/`.</summary>
internal static class StudyReport
{
    // A scenario's figures take about a megabyte.
    private const int MostInFull = 12;

    public static void Write(RunFolder folder, RunResults run, IReadOnlyList<PreparedScenario> scenarios, int jobs)
    {
        var gallery = new Gallery(folder[RunFolder.Figures]);
        ScenarioChapter Chapter(int s) => new(run.Scenarios[s], scenarios[s], gallery, scenarios.Count > 1 ? Invariant($"scenario-{s + 1}-") : "", folder.IsRepeatable);
        List<XElement> chapter = scenarios.Count == 1 ? [.. Chapter(0).Write()] :
        [
            .. SweepChapter.Write(run.Scenarios, gallery), Tag("h2", "Scenarios"),
            .. run.Scenarios.Select((results, s) => Tag(
                "details", Tag("summary", Invariant($"{s + 1}. {results.Brief.Name}")), Tag("div", new XAttribute("id", Invariant($"scenario-{s + 1}")), s < MostInFull ? Chapter(s).Write() : Chapter(s).WriteBriefly()))),
        ];
        gallery.Draw(jobs);
        var inputs = folder.Study.Files.All.Select(StoredInput.Of).Select(input => $"{Path.GetFileName(input.Path)} (SHA-256 {input.Sha256[..12]})");
        var settings = folder.Study.Overrides.Count > 0 ? $", with {string.Join(", ", folder.Study.Overrides)}" : "";
        AtomicFile.Write(folder[RunFolder.Report], stream => WritePage(
            stream, run.Title, Tag("h1", run.Title), Tag("p.lead", $"Slope reliability by {string.Join("; ", run.Scenarios.Select(s => s.Brief.Solver).Distinct())}"), chapter,
            Tag("footer", Invariant($"Written by FePlugin {Product.Version} (numerics {folder.Numerics}) from {string.Join(", ", inputs)}{settings}."))));
    }
}
