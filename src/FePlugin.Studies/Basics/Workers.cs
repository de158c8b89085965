using System.Runtime.ExceptionServices;

namespace FePlugin.Studies.Basics;

internal static class Workers
{
    /// <summary>
    /// Does a piece of work for each number from 0, on so many threads; by default, one for each core.
    /// </summary>
    public static void For(int count, int? threads, Action<int, CancellationToken> work, CancellationToken cancellation)
    {
        var next = -1;
        Run(
            Math.Min(count, threads ?? Environment.ProcessorCount),
            token =>
            {
                while (Interlocked.Increment(ref next) is var number && number < count)
                {
                    token.ThrowIfCancellationRequested();
                    work(number, token);
                }
            },
            cancellation
        );
    }

    /// <summary>
    /// Runs the same work on several threads, this one included. The first to fail stops the others, and its exception
    /// is thrown.
    /// </summary>
    public static void Run(int count, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? failure = null;
        void Guarded()
        {
            try
            {
                work(stop.Token);
            }
            catch (Exception fault)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(fault), null);
                stop.Cancel();
            }
        }

        var threads = Enumerable
            .Range(1, Math.Max(0, count - 1))
            .Select(_ => new Thread(Guarded) { IsBackground = true })
            .ToList();
        threads.ForEach(thread => thread.Start());
        Guarded();
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}
