using FePlugin.Exchange.GeoStudio;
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

    /// <summary>Why an analysis has no FS that can be trusted; null if it has.</summary>
    public static Outcome? Fault(int number, AnalysisResults results) =>
        results.Folder is null
            ? new(number, Status.NoOutput) { Note = $"\"{results.Analysis.Name}\" has not been solved." }
        : results.Stale is { } stale ? new(number, Stale) { Note = stale }
        : results.Unfinished is { } unfinished ? new(number, Status.Unfinished) { Note = unfinished }
        : results.MissedSteps is { } missed ? new(number, MissingSteps) { Note = missed }
        : results.Steps.Find(step => step.Critical is null) is { } step
            ? new(number, Status.NotConverged)
            {
                Note = Invariant($"No trial slip of \"{results.Analysis.Name}\" has a valid FS in step {step.Number}."),
            }
        : null;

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
        List<(double Day, CriticalSlip Slip)> steps =
        [
            .. analyses.SelectMany(results =>
                results.Steps.Select(step => (DayOf(project, results.Analysis, step), step.Critical!))
            ),
        ];
        var byDay = days
            ?.Select(day =>
                steps
                    .FindAll(step => Math.Abs(step.Day - day) <= 1e-5 * day + 1e-9)
                    .ConvertAll(step => step with { Day = day })
            )
            .ToList();

        // Newer releases do not analyse the initial state.
        if (
            byDay is not null
            && (
                byDay.Where((found, i) => found.Count == 0 && days![i] > 0).Any()
                || byDay.TrueForAll(found => found.Count == 0)
            )
        )
            return (
                new(number, MissingSteps) { Note = "There is no FS for a day on which stability is to be analysed." },
                null
            );
        var (when, slip) = (byDay?.SelectMany(found => found) ?? steps).MinBy(step => step.Slip.Fs);
        return (
            new(number, Status.Ok)
            {
                Fs = slip.Fs,
                Mass = slip.Mass,
                Circle = slip.Circle,
                Time =
                    days is not null || analyses.Any(results => results.Analysis.Feeder is { IsTransient: true })
                        ? when
                        : null,
                History = byDay?.ConvertAll(found =>
                    found.Min(step => (double?)step.Slip.Fs) is { } fs ? new DayOutcome(fs, fs < 1) : default
                ),
                Note = analyses.Select(results => results.Unconverged).FirstOrDefault(note => note is not null),
            },
            slip
        );
    }
}
