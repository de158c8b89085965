using FePlugin.Studies.Outputs;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>`report.html` and `figures/`.</summary>
internal static class StudyReport
{
    public static void Write(RunFolder folder, RunResults run, IReadOnlyList<PreparedScenario> scenarios, int jobs)
    {
        var gallery = new Gallery(folder[RunFolder.Figures]);
        var chapter = new ScenarioChapter(run.Scenarios[0], scenarios[0], gallery, "", folder.Numerics == Manifest.CurrentNumerics).Write();
        gallery.Draw(jobs);
        var inputs = folder.Study.Files.All.Select(StoredInput.Of).Select(input => $"{Path.GetFileName(input.Path)} (SHA-256 {input.Sha256[..12]})");
        var settings = folder.Study.Overrides.Count > 0 ? $", with {string.Join(", ", folder.Study.Overrides)}" : "";
        AtomicFile.Write(folder[RunFolder.Report], stream => WritePage(
            stream, run.Title, Tag("h1", run.Title), Tag("p.lead", $"Slope reliability by {run.Scenarios[0].Brief.Solver}"), chapter,
            Tag("footer", Invariant($"Written by FePlugin {Product.Version} (numerics {folder.Numerics}) from {string.Join(", ", inputs)}{settings}."))));
    }
}
