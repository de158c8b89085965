using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Solvers;

/// <summary>Gathers a realisation's outcomes at each time analysed into one: that of its lowest FS.</summary>
internal sealed class ThroughTime(WetGround ground, WaterSpec water)
{
    private readonly DayOutcome[] history = new DayOutcome[ground.States.Length];
    private (Outcome Outcome, int Time)? lowest;
    private Outcome? unknown;
    private bool anyBelowRange;
    private int taken;

    public WetGround Ground => ground;

    /// <summary>Takes the outcome at one time, in any order. After the last, it returns the whole.</summary>
    /// <param name="time">Its place among the times analysed.</param>
    /// <param name="outcome">What was found.</param>
    /// <param name="describe">Adds the sliding mass, which is wanted only at the time that governs.</param>
    public Outcome? Add(int time, Outcome outcome, Func<Outcome, int, Outcome>? describe = null)
    {
        history[time] = new(outcome.Fs, outcome.Failed);
        anyBelowRange |= outcome.Status == Status.BelowRange;
        if ((outcome.Fs ?? outcome.FsBound) is not { } factor)
            unknown ??= outcome;
        else if (
            lowest is not var (other, when)
            || (factor, time).CompareTo(((other.Fs ?? other.FsBound)!.Value, when)) < 0
        )
            lowest = (outcome, time);
        if (++taken < history.Length)
            return null;

        var whole =
            lowest is var (found, at) && (unknown is null || found.Failed == true)
                ? (describe?.Invoke(found, at) ?? found) with
                {
                    Time = water.IsTransient ? water.Times[at] : null,
                    Water = ground.States[at],
                }
                : unknown!;

        // With another time unsolved or only bounded, a failure is still a failure, but its FS is only a bound.
        if ((unknown is not null || anyBelowRange) && whole.Fs is { } bound)
            whole = whole with { Status = Status.BelowRange, Fs = null, FsBound = bound, Note = unknown?.Note };
        return whole with
        {
            Clipped = ground.Soil.Clipped,
            History = water.IsTransient ? history : null,
            Flow = ground.Seepage?.Inflow,
            MassBalanceError = ground.Seepage?.MassBalanceError,
        };
    }
}
