using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>What a project holds of one scenario: an analysis, or all those of a project that FePlugin wrote.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Outcome">That of its lowest FS.</param>
/// <param name="Steps">Its rows of <see cref="StepTable"/>.</param>
/// <param name="Section">The bounds of its geometry.</param>
internal sealed record SolvedAnalysis(string Name, Outcome Outcome, StepRow[] Steps, Box Section);

/// <summary>The results that are stored in a project, cut down to a few numbers for each step.</summary>
/// <param name="Number">The realisation that it is taken for.</param>
/// <param name="Analyses">Its stability analyses; none if it cannot be read.</param>
/// <param name="Fault">Why it cannot be read.</param>
internal sealed record SolvedProject(int Number, List<SolvedAnalysis> Analyses, InputException? Fault = null)
{
    // The analyses of a project that FePlugin wrote count as one, under this name.
    private const string Combined = "Stability";

    /// <param name="path">The project.</param>
    /// <param name="number">The realisation.</param>
    /// <param name="asked">The one analysis that the user asks for, if any.</param>
    /// <param name="study">The scenario that the project came from, if that is known.</param>
    public static SolvedProject Read(string path, int number, string? asked, Scenario? study)
    {
        try
        {
            return new SolvedProject(number, AnalysesIn(path, number, asked, study));
        }
        catch (InputException fault)
        {
            return new SolvedProject(number, [], fault);
        }
    }

    /// <summary>
    /// Null if it has no such analysis. A project that cannot be read might have held any, so it counts against each.
    /// </summary>
    public Outcome? OutcomeOf(string name) =>
        Fault is null
            ? Find(name)?.Outcome
            : new Outcome(Number, Status.Unreadable) { Note = Notice.Quoted(Fault.Faults[0].Problem) };

    public SolvedAnalysis? Find(string name) => Analyses.Find(analysis => analysis.Name == name);

    private static List<SolvedAnalysis> AnalysesIn(string path, int number, string? asked, Scenario? study)
    {
        using var archive = ProjectArchive.Open(path);
        var project = archive.Model();
        var stored = new StoredResults(archive, project);
        var isOurs = project.Root.At("FileInfo").Text("Author") == NewProject.Author;
        var combines = isOurs && asked is null;
        var only = asked ?? study?.Resolved.GetValueOrDefault("section.analysis");
        List<Analysis> analyses =
            only is null || combines
                ? [.. project.Analyses.Where(analysis => analysis.IsStability)]
                : [project.Find(only, new(path), "--analysis as")];
        if (!analyses.Exists(analysis => analysis.IsStability))
        {
            var why = only is null ? "it has no SLOPE/W analysis" : $"\"{only}\" is not a SLOPE/W analysis";
            throw project.Fault(
                $"There is no factor of safety to read: {why}.",
                "`feplugin inspect` says what it holds."
            );
        }

        var days = study is { Water.IsTransient: true, Solver: GeoStudioSpec } ? study.Water.Times : null;
        SolvedAnalysis CutDown(string name, List<AnalysisResults> parts)
        {
            var outcome = ProjectOutcome.Of(number, project, parts, days).Outcome with { History = null };
            var steps = parts.SelectMany(part => part.Steps.Select(step => StepRow.Of(project, part.Analysis, step)));
            var section = Box.Around(parts[0].Analysis.Geometry.Points.Values.DefaultIfEmpty());
            return new SolvedAnalysis(name, outcome, [.. steps], section);
        }

        var byName = analyses.Select(stored.Of).GroupBy(results => combines ? Combined : results.Analysis.Name);
        return [.. byName.Select(parts => CutDown(parts.Key, [.. parts]))];
    }
}
