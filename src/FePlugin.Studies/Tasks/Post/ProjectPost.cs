using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Tables;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Sliding;
using FePlugin.Soils;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Programs.GeoStudio;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>
/// `post` for GeoStudio: each project is a realisation, and each stability analysis a scenario. Of a project that has
/// been read, only a few numbers for each step are kept.
/// </summary>
internal sealed class ProjectPost(string folder, PostOptions options, JobSet set)
{
    public const string Steps = "steps.csv";

    private const string Combined = "Stability";

    private static readonly string[] StepColumns =
    [
        "scenario",
        "realisation",
        "source",
        "analysis",
        "status",
        "step",
        "time",
        "fs",
        "mode",
        "volume",
        "slip",
        "centre_x",
        "centre_y",
        "radius",
        "trials",
        "invalid",
    ];

    private readonly Scenario? study = options.Study?.Scenarios[0];
    private readonly string? only = options.Analysis
        ?? options.Study?.Scenarios[0].Resolved.GetValueOrDefault("section.analysis");

    public RunResults Write(CancellationToken cancellation)
    {
        var (jobs, meter) = (set.Jobs, new Meter(set.Jobs.Count, set.Jobs.Count, options.Run.Progress));
        var sources = jobs.ConvertAll(job => set.SourceOf(job.Files.Paths[0]));
        var read = new Reading[jobs.Count];
        Workers.For(
            jobs.Count,
            options.Run.Jobs,
            (i, _) =>
            {
                read[i] = Read(jobs[i].Files.Paths[0], set.NumberAt(i));
                meter.Tick();
            },
            cancellation
        );
        if (Array.TrueForAll(read, project => project.Fault is not null))
            throw read[0].Fault!;

        // An analysis that is solved in no project was not asked for, as in the projects written from a template.
        var named = read.SelectMany(project => project.Findings).ToLookup(finding => finding.Scenario);
        var solved = named
            .Where(all => all.Any(finding => finding.Outcome.Status != Status.NoOutput))
            .Select(all => all.Key)
            .ToList();
        var scenarios = solved.Count > 0 ? solved : [.. named.Select(all => all.Key)];
        if (named.Count > scenarios.Count)
            set.Warnings.Add(
                $"These analyses are solved in no project, and are left out: {Wording.List(named.Select(all => all.Key).Except(scenarios))}."
            );
        var results = WriteResults(scenarios, read, sources);
        WriteSteps(read, sources, scenarios);
        var run = set.Summarise(folder, results);
        PostReport.WriteProjects(
            run,
            [
                .. results.Select(r =>
                    (r.Statistics.Weakest ?? r.Statistics.AtMeans) is { Fs: not null } shown
                        ? ViewOf(jobs[sources.IndexOf(shown.Source!)].Files.Paths[0], r.Brief.Name)
                        : null
                ),
            ],
            options
        );
        return run;
    }

    private static SectionView? ViewOf(string path, string name)
    {
        try
        {
            using var archive = ProjectArchive.Open(path);
            var project = archive.Model();
            var model = new ProjectModel(project, project.Find(name, new(path), ""));
            var imported = ProjectMesh.Stored(archive, model)
                ?? ProjectMesh.Generate(model, ElementSize.Choose(ProjectMesh.SectionOf(model), [], null));
            return new(imported.Mesh, Boundary.Of(imported.Mesh), model.Water.Line);
        }
        catch (Exception fault) when (fault is InputException or ModelException)
        {
            // A section that cannot be drawn costs only its picture.
            return null;
        }
    }

    private Reading Read(string path, int number)
    {
        try
        {
            using var archive = ProjectArchive.Open(path);
            var project = archive.Model();
            var (stored, isOurs) = (
                new StoredResults(archive, project),
                project.Root.At("FileInfo").Text("Author") == NewProject.Author && options.Analysis is null
            );
            List<Analysis> analyses =
                only is null || isOurs
                    ? [.. project.Analyses.Where(a => a.IsStability)]
                    : [project.Find(only, new(path), "--analysis as")];
            if (!analyses.Exists(a => a.IsStability))
                throw project.Fault(
                    $"There is no factor of safety to read: {(only is null ? "it has no SLOPE/W analysis" : $"\"{only}\" is not a SLOPE/W analysis")}.",
                    "`feplugin inspect` says what it holds."
                );
            var days = study is { Water.IsTransient: true, Solver: GeoStudioSpec } ? study.Water.Times : null;
            return new(
                number,
                [
                    .. analyses
                        .Select(stored.Of)
                        .GroupBy(results => isOurs ? Combined : results.Analysis.Name)
                        .Select(group => new Finding(
                            group.Key,
                            ProjectOutcome.Of(number, project, [.. group], days).Outcome with
                            {
                                History = null,
                            },
                            [
                                .. group.SelectMany(results =>
                                    results.Steps.Select(step => Row.Of(project, results, step))
                                ),
                            ],
                            Box.Around(group.First().Analysis.Geometry.Points.Values.DefaultIfEmpty())
                        )),
                ],
                null
            );
        }
        catch (InputException fault)
        {
            return new(number, [], fault);
        }
    }

    private List<ScenarioResults> WriteResults(List<string> scenarios, Reading[] read, List<string> sources)
    {
        var results = new List<ScenarioResults>();
        AtomicFile.Write(Path.Combine(folder, RunFolder.Results), stream =>
        {
            using var table = new ResultsTable(stream, sources.Concat(scenarios));
            foreach (var name in scenarios)
            {
                var statistics = new SampleStatistics();
                foreach (var (project, source) in read.Zip(sources))
                {
                    // A project that cannot be read might have held any analysis, so it counts against each.
                    var outcome = project.Fault is { } fault
                        ? new(project.Number, Status.Unreadable) { Note = fault.Faults[0].Problem }
                        : project.Findings.Find(finding => finding.Scenario == name)?.Outcome;
                    if (outcome is null)
                        continue;
                    statistics.Add(outcome with { Source = source });
                    if (outcome.Number != Realisation.AtMeans)
                        table.Add(name, outcome with { Source = source });
                }

                var brief = new ScenarioBrief(
                    name,
                    [],
                    "GeoStudio's stored results",
                    statistics.Count,
                    study?.Criteria ?? new(null, null)
                )
                {
                    HasMeanCase = statistics.AtMeans is not null,
                };
                var sections = read.SelectMany(project => project.Findings)
                    .Where(finding => finding.Scenario == name)
                    .Select(finding => finding.Section);
                results.Add(
                    new(brief, new(0, [], [.. set.Warnings, .. JobSet.Mixed(sections)]), statistics)
                    {
                        Conclusion = set.Conclude(statistics),
                    }
                );
            }
        });
        return results;
    }

    private void WriteSteps(Reading[] read, List<string> sources, List<string> scenarios) =>
        AtomicFile.Write(Path.Combine(folder, Steps), stream =>
        {
            using var table = new TableWriter(stream, StepColumns, sources.Concat(scenarios));
            foreach (var (project, source) in read.Zip(sources))
            {
                foreach (
                    var (finding, row) in project.Findings.SelectMany(finding =>
                        finding.Steps.Select(row => (finding, row))
                    )
                )
                {
                    table
                        .Text(finding.Scenario)
                        .Number(project.Number)
                        .Text(source)
                        .Text(row.Analysis)
                        .Text(finding.Outcome.Status)
                        .Number(row.Step)
                        .Number(row.Day)
                        .Number(row.Fs)
                        .Text(row.Mode?.Word())
                        .Number(row.Volume)
                        .Number(row.Slip)
                        .Number(row.Circle?.Centre.X)
                        .Number(row.Circle?.Centre.Y)
                        .Number(row.Circle?.Radius)
                        .Number(row.Trials)
                        .Number(row.Invalid)
                        .EndRow();
                }
            }
        });

    private sealed record Reading(int Number, List<Finding> Findings, InputException? Fault);

    private sealed record Finding(string Scenario, Outcome Outcome, Row[] Steps, Box Section);

    /// <summary>The few numbers that are kept of a step.</summary>
    private readonly record struct Row(
        string Analysis,
        int Step,
        double Day,
        double? Fs,
        FailureMode? Mode,
        double? Volume,
        int? Slip,
        Circle? Circle,
        int Trials,
        int Invalid
    )
    {
        public static Row Of(Project project, AnalysisResults results, StoredStep step) =>
            new(
                results.Analysis.Name,
                step.Number,
                ProjectOutcome.DayOf(project, results.Analysis, step),
                step.Critical?.Fs,
                step.Critical?.Mass.Mode,
                step.Critical?.Mass.Volume,
                step.Critical?.Number,
                step.Critical?.Circle,
                step.Trials,
                step.Errors.Values.Sum()
            );
    }
}
