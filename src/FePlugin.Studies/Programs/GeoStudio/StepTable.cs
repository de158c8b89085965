using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Tables;
using FePlugin.LimitEquilibrium;
using FePlugin.Sliding;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>The few numbers that are kept of a step of an analysis.</summary>
internal readonly record struct StepRow(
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
    public static StepRow Of(Project project, Analysis analysis, StoredStep step) =>
        new(
            Analysis: analysis.Name,
            Step: step.Number,
            Day: ProjectOutcome.DayOf(project, analysis, step),
            Fs: step.Critical?.Fs,
            Mode: step.Critical?.Mass.Mode,
            Volume: step.Critical?.Mass.Volume,
            Slip: step.Critical?.Number,
            Circle: step.Critical?.Circle,
            Trials: step.Trials,
            Invalid: step.Errors.Values.Sum()
        );
}

/// <summary>`steps.csv`: a row for every step of every analysis in some solved projects.</summary>
internal static class StepTable
{
    public const string FileName = "steps.csv";

    private static readonly string[] Columns =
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

    /// <param name="stream">Where to write it.</param>
    /// <param name="projects">In the order of the rows.</param>
    /// <param name="sources">The path of each, as the outputs give it.</param>
    /// <param name="scenarios">The names of the scenarios.</param>
    public static void Write(
        Stream stream,
        IEnumerable<SolvedProject> projects,
        IReadOnlyList<string> sources,
        IEnumerable<string> scenarios
    )
    {
        using var table = new TableWriter(stream, Columns, sources.Concat(scenarios));
        foreach (var (project, source) in projects.Zip(sources))
        {
            foreach (var analysis in project.Analyses)
                WriteRows(table, project.Number, source, analysis);
        }
    }

    private static void WriteRows(TableWriter table, int realisation, string source, SolvedAnalysis analysis)
    {
        foreach (var row in analysis.Steps)
        {
            table
                .Text(analysis.Name)
                .Number(realisation)
                .Text(source)
                .Text(row.Analysis)
                .Text(analysis.Outcome.Status)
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
}
