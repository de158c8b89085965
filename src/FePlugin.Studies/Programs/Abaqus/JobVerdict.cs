using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Results;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>
/// Turns how a job ended into a status. Only divergence inside the reduction gives a factor of safety.
/// </summary>
internal static class JobVerdict
{
    public const string RampFlag =
        "Put the job's deck beside it, or give --mesh DECK, --study STUDY or --ramp FROM:TO.";

    public static Outcome Of(int number, JobRecord record, JobDeck deck)
    {
        var (reduction, status) = (deck.Reduction, record.Status);
        var end =
            record.End == JobEnd.Unknown && status is { IsCalculiX: true } && reduction is not null
                ? Infer(status, reduction)
                : record.End;
        Outcome Without(string word, string? note) => new(number, word) { Note = note };
        return end switch
        {
            JobEnd.Unrecorded => new(number, Status.Ok),
            JobEnd.Completed when reduction is null => deck.Obstacle is null
                ? new(number, Status.Ok)
                : Without(Status.NoRamp, deck.Obstacle),
            JobEnd.Diverged when reduction is null => Without(
                Status.NoRamp,
                deck.Obstacle ?? $"The job diverged, but its reduction ramp is not known. {RampFlag}"
            ),
            JobEnd.Completed when status?.LastStep < reduction!.Steps[^1].Number => Without(
                Status.NoRamp,
                "The job completed before the reduction step of its deck, so the two do not belong together."
            ),
            JobEnd.Completed when status?.LastStep is null => Without(
                Status.NoOutput,
                "The log says that the job completed, but it left no .sta or .msg file."
            ),
            JobEnd.Completed => new(number, Status.AboveRange)
            {
                FsBound = Math.Min(reduction!.End, reduction.Tabulated.High),
            },
            JobEnd.Diverged => Diverged(number, status!, reduction!),
            JobEnd.Interrupted => Without(Status.Interrupted, record.Cause),
            JobEnd.TimedOut => Without(Status.TimedOut, record.Cause),
            JobEnd.Crashed => Without(Status.Crashed, record.Cause),
            JobEnd.InputError => Without(Status.InputError, record.Cause),
            JobEnd.Licence => Without(Status.Licence, record.Cause),
            JobEnd.Locked => Without(Status.Locked, record.Cause),
            JobEnd.TooManyIncrements => Without(
                Status.TooFewIncrements,
                $"The step ran out of increments; raise its INC. {record.Cause}"
            ),
            JobEnd.Truncated => Without(Status.Truncated, record.Cause),
            _ => Without(Status.Unfinished, record.Cause),
        };
    }

    // CalculiX says why it stopped only on the screen. It gives up when a failed increment, cut to a quarter, would be
    // under the smallest allowed.
    private static JobEnd Infer(StatusFile status, Reduction reduction) =>
        status.FailedIncrement / 4 < reduction.Steps.FirstOrDefault(s => s.Number == status.LastStep)?.SmallestIncrement
            ? JobEnd.Diverged
        : status.Converged is [.., var last]
        && last.Step == reduction.Steps[^1].Number
        && last.StepTime >= 0.99999 * reduction.Steps[^1].Period
            ? JobEnd.Completed
        : JobEnd.Unknown;

    private static Outcome Diverged(int number, StatusFile status, Reduction reduction)
    {
        var (step, last) = (status.LastStep!.Value, status.Converged.LastOrDefault());
        if (reduction.LoadingSteps.Contains(step))
        {
            return new(number, Status.BelowRange)
            {
                FsBound = reduction.Start,
                Note =
                    "The job diverged under gravity alone, before any reduction. A fault in the model would look the same, so look at its files.",
            };
        }

        var fs = reduction.At(last?.Step, last?.StepTime);
        var fault =
            !reduction.Steps.Any(s => s.Number == step)
                ? Invariant($"The job diverged in step {step}, which is not the reduction.")
            : fs is null
                ? "The job diverged as the reduction step began, before strength had fallen. That points to the step, not to the slope."
            : last!.StepTime > 1.01 * reduction.Steps.First(s => s.Number == last.Step).Period
                ? "The job ran past the period of its reduction step, so the ramp is not its own."
            : fs < reduction.Tabulated.Low || fs > reduction.Tabulated.High
                ? "The job diverged at a factor outside its strength tables, where strength no longer falls."
            : null;
        var doubt = reduction.Doubt
            ?? (
                reduction.Overstatement(fs ?? 0) > 0.02
                    ? "The rows of the deck's strength tables are so far apart that strength between them, and with it FS, is over 2 % too high. Use rows about 5 % apart."
                    : null
            );
        return fault is null
            ? new(number, Status.Ok)
            {
                Fs = fs,
                Criterion = Criteria.Divergence,
                Note = doubt,
            }
            : new(number, Status.NotConverged) { Note = fault };
    }

    /// <summary>The values of `solver.criterion`.</summary>
    public static class Criteria
    {
        public const string Divergence = "divergence",
            Knee = "knee";

        public static IReadOnlyList<string> All { get; } = [Divergence, Knee];
    }
}
