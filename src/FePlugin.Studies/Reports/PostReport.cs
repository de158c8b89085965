using FePlugin.Studies.Figures;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Posting;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Storage;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>The report on result files that FePlugin did not solve.</summary>
internal static class PostReport
{
    /// <summary>Writes `report.html` and `figures/`.</summary>
    /// <param name="run">What was found.</param>
    /// <param name="view">The section, if any job had one.</param>
    /// <param name="shown">The weakest job with its movement; the first, if none has an FS.</param>
    /// <param name="options">What `post` was told.</param>
    public static void Write(RunResults run, SectionView? view, Outcome? shown, PostOptions options)
    {
        var (results, gallery) = (run.Scenarios[0], new Gallery(Path.Combine(run.Folder, RunFolder.Figures)));
        var sections = new ResultSections(results, gallery, "");
        List<string> assumptions =
        [
            "The solves were not made by FePlugin, which has not checked their models. Volumes are per metre run.",
            "FS is read only from a job that diverged inside its reduction step, or that has a clear knee where that criterion is used. Pf takes the jobs to be independent random samples.",
            options.ByArea ? "Nodes are weighted by area in the clusters. Where a file has no elements, the section is rebuilt from its nodes." : "Every node counts alike in the clusters.",
        ];
        object?[] body = [sections.Answer().ToList(), sections.Statistics().ToList(), view is null ? null : sections.Mechanisms(view, shown, outcome => outcome).ToList(), sections.Closing(assumptions).ToList()];
        gallery.Draw(options.Run.Jobs ?? Environment.ProcessorCount);
        AtomicFile.Write(Path.Combine(run.Folder, RunFolder.Report), stream => WritePage(
            stream, run.Title, Tag("h1", run.Title), Tag("p.lead", $"Slope reliability from {results.Brief.Solver}"), body, Tag("footer", $"Written by FePlugin {Product.Version}.")));
    }
}
