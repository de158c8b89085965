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
        Finish(run, gallery, body, options);
    }

    /// <summary>The same for GeoStudio projects, with a chapter for each analysis.</summary>
    /// <param name="run">What was found.</param>
    /// <param name="views">For each analysis, the section of its weakest project, if that can be drawn.</param>
    /// <param name="options">What `post` was told.</param>
    public static void WriteProjects(RunResults run, IReadOnlyList<SectionView?> views, PostOptions options)
    {
        var gallery = new Gallery(Path.Combine(run.Folder, RunFolder.Figures));
        string[] assumptions =
        [
            "The solves were not made by FePlugin, which has not checked their models. Volumes are per metre run, whatever a project's units.",
            $"A project's FS is its lowest over the steps of the analysis; {ProjectPost.Steps} has every step. Pf takes the projects to be independent random samples.",
        ];
        Finish(run, gallery, [.. run.Scenarios.Select((results, s) => new ResultSections(results, gallery, run.Scenarios.Count > 1 ? Invariant($"{s + 1}-") : "") is var sections ? (object?[])
        [
            Tag("h2", results.Brief.Name), sections.Answer().ToList(), sections.Statistics().ToList(),
            views[s] is { } view ? sections.Mechanisms(view, results.Tally.Weakest, outcome => outcome).ToList() : null, sections.Closing(assumptions).ToList(),
        ] : null)], options);
    }

    private static void Finish(RunResults run, Gallery gallery, object?[] body, PostOptions options)
    {
        gallery.Draw(options.Run.Jobs ?? Environment.ProcessorCount);
        AtomicFile.Write(Path.Combine(run.Folder, RunFolder.Report), stream => WritePage(
            stream, run.Title, Tag("h1", run.Title), Tag("p.lead", $"Slope reliability from {run.Scenarios[0].Brief.Solver}"), body, Tag("footer", $"Written by FePlugin {Product.Version}.")));
    }
}
