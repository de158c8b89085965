using FePlugin.Exchange.GeoStudio;
using FePlugin.Notices;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>
/// Judges the stored results of a project. They count only if every step that should have been solved was, from the
/// model as it stands.
/// </summary>
internal static class ProjectOutcome
{
    public const string Stale = "stale",
        MissingSteps = "missing-steps";

    // A project stores its times rounded, and in its own unit. One is a share of the day, and one is in days.
    private const double RelativeDayTolerance = 1e-5;
    private const double AbsoluteDayTolerance = 1e-9;

    /// <summary>Why an analysis has no FS that can be trusted; null if it has.</summary>
    public static Outcome? Fault(int number, AnalysisResults results)
    {
        Outcome Without(string status, Notice why) => new(number, status) { Note = why };
        if (results.Folder is null)
            return Without(Status.NoOutput, new Notice("project-not-solved", results.Analysis.Name));
        if (results.Stale is { } stale)
            return Without(Stale, stale);
        if (results.Unfinished is { } unfinished)
            return Without(Status.Unfinished, unfinished);
        if (results.MissedSteps is { } missed)
            return Without(MissingSteps, missed);
        if (results.Steps.Find(step => step.Critical is null) is { } invalid)
            return Without(
                Status.NotConverged,
                new Notice("project-no-valid-slip", results.Analysis.Name, invalid.Number)
            );
        return null;
    }

    /// <summary>The day of a step, from the start of the first transient analysis that leads to it.</summary>
    public static double DayOf(Project project, Analysis analysis, StoredStep step) =>
        analysis.Chain.Find(a => a.IsTransient) is { } first
            ? (step.Time - first.Start) * project.Units.Time / Project.SecondsInDay
            : 0;

    /// <summary>The outcome of the lowest FS in some analyses, and its slip.</summary>
    /// <param name="number">The realisation.</param>
    /// <param name="project">The project.</param>
    /// <param name="analyses">Their results.</param>
    /// <param name="days">The days that count, in a transient analysis; null for all.</param>
    public static (Outcome Outcome, CriticalSlip? Slip) Of(
        int number,
        Project project,
        IReadOnlyList<AnalysisResults> analyses,
        double[]? days
    )
    {
        if (analyses.Select(results => Fault(number, results)).OfType<Outcome>().FirstOrDefault() is { } fault)
            return (fault, null);
        var slips = analyses.SelectMany(results => SlipsOf(project, results)).ToList();
        var byDay = days?.Select(day => On(day, slips)).ToList();
        if (byDay is not null && LacksADay(days!, byDay))
            return (new(number, MissingSteps) { Note = new Notice("project-day-missing") }, null);

        var counted = byDay?.SelectMany(found => found) ?? slips;
        var (when, slip) = counted.MinBy(found => found.Slip.Fs);
        var hasTime = days is not null || analyses.Any(results => results.Analysis.Feeder is { IsTransient: true });
        var outcome = new Outcome(number, Status.Ok)
        {
            Fs = slip.Fs,
            Mass = slip.Mass,
            Circle = slip.Circle,
            Time = hasTime ? when : null,
            History = byDay?.ConvertAll(Lowest),
            Note = analyses.Select(results => results.Unconverged).FirstOrDefault(note => note is not null),
        };
        return (outcome, slip);
    }

    private static IEnumerable<DatedSlip> SlipsOf(Project project, AnalysisResults results) =>
        results.Steps.Select(step => new DatedSlip(DayOf(project, results.Analysis, step), step.Critical!));

    /// <summary>The slips of one day, dated exactly so.</summary>
    private static List<DatedSlip> On(double day, List<DatedSlip> slips)
    {
        var tolerance = RelativeDayTolerance * day + AbsoluteDayTolerance;
        return slips.FindAll(slip => Math.Abs(slip.Day - day) <= tolerance).ConvertAll(slip => slip with { Day = day });
    }

    // Newer releases do not analyse the initial state, so day 0 may be missing if there is another.
    private static bool LacksADay(double[] days, List<List<DatedSlip>> byDay)
    {
        var missing = days.Where((_, i) => byDay[i].Count == 0).ToList();
        return missing.Count == days.Length || missing.Exists(day => day > 0);
    }

    private static DayOutcome Lowest(List<DatedSlip> slips) =>
        slips.Min(found => (double?)found.Slip.Fs) is { } fs ? new DayOutcome(fs, fs < 1) : default;

    private readonly record struct DatedSlip(double Day, CriticalSlip Slip);
}
