using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Results;
using FePlugin.Notices;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>
/// Turns how a job ended into a status. Only divergence inside the reduction gives a factor of safety.
/// </summary>
internal static class JobVerdict
{
    // CalculiX cuts a failed increment to a quarter.
    private const double CutBack = 4;

    // Step times are printed to few digits, so a step that ended may seem to stop just short of its period, or past it.
    private const double PeriodReached = 0.99999;
    private const double PeriodPassed = 1.01;

    // The error of interpolating in the strength tables that is worth a note. That note's words repeat the figure.
    private const double NotableOverstatement = 0.02;

    public static Outcome Of(int number, JobRecord record, JobDeck deck)
    {
        Outcome Without(string word, Notice? note) => new(number, word) { Note = note };
        return EndOf(record, deck.Reduction) switch
        {
            JobEnd.Unrecorded => new(number, Status.Ok),
            JobEnd.Completed => Completed(number, record.Status, deck),
            JobEnd.Diverged => Diverged(number, record.Status!, deck),
            JobEnd.Interrupted => Without(Status.Interrupted, record.Cause),
            JobEnd.TimedOut => Without(Status.TimedOut, record.Cause),
            JobEnd.Crashed => Without(Status.Crashed, record.Cause),
            JobEnd.InputError => Without(Status.InputError, record.Cause),
            JobEnd.Licence => Without(Status.Licence, record.Cause),
            JobEnd.Locked => Without(Status.Locked, record.Cause),
            JobEnd.TooManyIncrements => Without(
                Status.TooFewIncrements,
                new Notice("job-out-of-increments", record.Cause)
            ),
            JobEnd.Truncated => Without(Status.Truncated, record.Cause),
            _ => Without(Status.Unfinished, record.Cause),
        };
    }

    // CalculiX says why it stopped only on the screen. It gives up when a failed increment, cut back, would be
    // under the smallest allowed.
    private static JobEnd EndOf(JobRecord record, Reduction? reduction)
    {
        if (record is not { End: JobEnd.Unknown, Status: { IsCalculiX: true } status } || reduction is null)
            return record.End;
        var stoppedIn = reduction.Steps.FirstOrDefault(step => step.Number == status.LastStep);
        if (status.FailedIncrement / CutBack < stoppedIn?.SmallestIncrement)
            return JobEnd.Diverged;
        if (status.Converged is not [.., var last])
            return JobEnd.Unknown;
        var final = reduction.Steps[^1];
        var reachedEnd = last.Step == final.Number && last.StepTime >= PeriodReached * final.Period;
        return reachedEnd ? JobEnd.Completed : JobEnd.Unknown;
    }

    private static Outcome Completed(int number, StatusFile? status, JobDeck deck)
    {
        if (deck.Reduction is not { } reduction)
            return new(number, deck.Obstacle is null ? Status.Ok : Status.NoRamp) { Note = deck.Obstacle };
        if (status?.LastStep is not { } lastStep)
            return new(number, Status.NoOutput) { Note = new Notice("job-completed-without-status") };
        if (lastStep < reduction.Steps[^1].Number)
            return new(number, Status.NoRamp) { Note = new Notice("job-completed-before-reduction") };
        return new(number, Status.AboveRange) { FsBound = Math.Min(reduction.End, reduction.Tabulated.High) };
    }

    private static Outcome Diverged(int number, StatusFile status, JobDeck deck)
    {
        if (deck.Reduction is not { } reduction)
            return new(number, Status.NoRamp) { Note = deck.Obstacle ?? new Notice("job-ramp-unknown") };
        var step = status.LastStep!.Value;
        if (reduction.LoadingSteps.Contains(step))
            return new(number, Status.BelowRange)
            {
                FsBound = reduction.Start,
                Note = new Notice("job-diverged-under-gravity"),
            };

        Outcome NoCollapse(Notice why) => new(number, Status.NotConverged) { Note = why };
        var last = status.Converged.LastOrDefault();
        if (!reduction.Steps.Any(s => s.Number == step))
            return NoCollapse(new Notice("job-diverged-in-other-step", step));
        if (reduction.At(last?.Step, last?.StepTime) is not { } fs)
            return NoCollapse(new Notice("job-diverged-at-start"));
        if (last!.StepTime > PeriodPassed * reduction.Steps.First(s => s.Number == last.Step).Period)
            return NoCollapse(new Notice("job-past-period"));
        if (fs < reduction.Tabulated.Low || fs > reduction.Tabulated.High)
            return NoCollapse(new Notice("job-diverged-outside-tables"));

        var coarse = reduction.Overstatement(fs) > NotableOverstatement ? new Notice("job-tables-coarse") : null;
        return new(number, Status.Ok)
        {
            Fs = fs,
            Criterion = Criteria.Divergence,
            Note = reduction.Doubt ?? coarse,
        };
    }

    /// <summary>The values of `solver.criterion`.</summary>
    public static class Criteria
    {
        public const string Divergence = "divergence",
            Knee = "knee";

        public static IReadOnlyList<string> All { get; } = [Divergence, Knee];
    }
}
