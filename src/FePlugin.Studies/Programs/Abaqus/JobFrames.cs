using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>Finds the start and the end of the reduction among the frames of a result file.</summary>
internal static class JobFrames
{
    public static int? StepOf(Frame frame, Reduction? reduction) =>
        frame.Step
        ?? (
            reduction?.StepNames.ToList().FindIndex(name => NameComparer.Instance.Equals(name, frame.StepName))
                is >= 0
                    and var place
                ? place + 1
                : null
        );

    /// <summary>
    /// The frame in which the reduction starts. With no ramp known, the last step is taken to be the reduction.
    /// </summary>
    public static Frame? Start(NodalResults results, Reduction? reduction)
    {
        var last = results.Frames[^1];
        return reduction is not null && StepOf(last, reduction) is not null
            ? results
                .Frames.SkipLast(1)
                .LastOrDefault(f =>
                    StepOf(f, reduction) is var step
                    && (step == reduction.Steps[0].Number - 1 || (step == reduction.Steps[0].Number && f.StepTime == 0))
                )
            : results
                .Frames.SkipLast(1)
                .LastOrDefault(f => (f.Step, f.StepName) != (last.Step, last.StepName) || f.StepTime == 0);
    }

    /// <summary>
    /// Moves the end of the reduction to the last place. A report holds its frames in whatever order they were asked
    /// for.
    /// </summary>
    public static void PutEndLast(List<Frame> frames, Reduction? reduction, Increment? final)
    {
        var end = frames.FindLastIndex(frame =>
            final is not null && frame.Increment == final.Number && StepOf(frame, reduction) == final.Step
        )
            is >= 0
                and var exact
            ? exact
            : frames.FindLastIndex(frame =>
                frame.StepTime != 0 && !(StepOf(frame, reduction) < reduction?.Steps[0].Number)
            );
        if (end < 0)
            return;
        frames.Add(frames[end]);
        frames.RemoveAt(end);
    }
}
