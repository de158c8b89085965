using FePlugin.Cases;

namespace FePlugin.StrengthReduction;

/// <summary>One thread's working state, with a case under way in each SIMD lane.</summary>
internal interface ILaneWorkspace
{
    void Start(int lane, SlopeCase slope);

    /// <summary>Does a few passes in all lanes.</summary>
    void Advance();

    /// <summary>The result in a lane, if it has one; the lane then idles until it is started again.</summary>
    Collapse? Finish(int lane);
}

/// <summary>
/// Keeps the lanes full: cases differ tenfold in their passes, so waiting for the slowest of a batch would waste most
/// of them.
/// </summary>
internal static class LaneScheduler
{
    public static void Run<T>(
        ILaneWorkspace workspace,
        IEnumerable<T> cases,
        Action<T, Collapse> solved,
        CancellationToken cancellation
    )
        where T : SlopeCase
    {
        using var waiting = cases.GetEnumerator();
        var running = new T?[Lanes.Count];
        while (true)
        {
            var busy = false;
            for (var lane = 0; lane < running.Length; lane++)
            {
                if (running[lane] is { } slope && workspace.Finish(lane) is { } collapse)
                {
                    running[lane] = null;
                    solved(slope, collapse);
                }

                if (running[lane] is null && waiting.MoveNext())
                    workspace.Start(lane, running[lane] = waiting.Current);
                busy |= running[lane] is not null;
            }

            if (!busy)
                return;
            cancellation.ThrowIfCancellationRequested();
            workspace.Advance();
        }
    }
}
