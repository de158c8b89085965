using System.Diagnostics;

namespace FePlugin.Studies.Running;

/// <summary>Counts finished work from any thread, and reports it with the time left.</summary>
internal sealed class Meter
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Action<RunProgress>? report;
    private long total;
    private long due;
    private long done;
    private TimeSpan first;

    /// <summary>Starts the clock.</summary>
    /// <param name="total">All the work, with what earlier runs did.</param>
    /// <param name="due">The part that is left.</param>
    /// <param name="report">Told now, and after each piece but the first.</param>
    public Meter(long total, long due, Action<RunProgress>? report)
    {
        (this.total, this.due, this.report) = (total, due, report);
        report?.Invoke(new(total - due, total, null));
    }

    /// <summary>Takes on work that earlier results have called for.</summary>
    public void Add(long more) => (total, due) = (total + more, due + more);

    public void Tick()
    {
        lock (gate)
        {
            done = Math.Min(done + 1, due);

            // The first piece also pays for the preparation, so the pace is taken from there on.
            if (done == 1 && due > 1)
                first = clock.Elapsed;
            else
                report?.Invoke(
                    new(
                        total - due + done,
                        total,
                        (clock.Elapsed - first) * ((double)(due - done) / Math.Max(done - 1, 1))
                    )
                );
        }
    }
}
