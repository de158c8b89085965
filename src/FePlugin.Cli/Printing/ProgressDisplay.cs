using System.Diagnostics;
using FePlugin.Studies;
using Spectre.Console;

namespace FePlugin.Cli.Printing;

/// <summary>
/// Shows how far a run has got and the time left: a bar on a terminal, and ever sparser lines in a log.
/// </summary>
internal static class ProgressDisplay
{
    public static T While<T>(Terminal terminal, Func<Action<RunProgress>, T> work) =>
        terminal.Interactive ? WithBar(terminal, work) : WithLines(terminal, work);

    public static string Describe(RunProgress progress) =>
        Invariant($"{progress.Done:N0} of {progress.Total:N0} solved")
        + progress.TimeLeft switch
        {
            null => "",
            { TotalSeconds: < 90 } left => Invariant($", about {Math.Ceiling(left.TotalSeconds)} s left"),
            { TotalMinutes: < 90 } left => Invariant($", about {left.TotalMinutes:0} min left"),
            { } left => Invariant($", about {left.TotalHours:0.#} h left"),
        };

    private static T WithLines<T>(Terminal terminal, Func<Action<RunProgress>, T> work)
    {
        var clock = Stopwatch.StartNew();
        var due = 2.0;
        return work(progress =>
        {
            if (progress.TimeLeft is null && progress.Done > 0)
                terminal.Note($"Taking up an earlier run: {Describe(progress)}.");
            if (clock.Elapsed.TotalSeconds < due || progress.TimeLeft is null || progress.Done == progress.Total)
                return;
            due = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 2, 5, 600);
            terminal.Note(Describe(progress));
        });
    }

    private static T WithBar<T>(Terminal terminal, Func<Action<RunProgress>, T> work) =>
        AnsiConsole
            .Create(new() { Out = new AnsiConsoleOutput(terminal.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                var bar = context.AddTask("preparing");
                return work(progress =>
                    (bar.MaxValue, bar.Value, bar.Description) = (
                        progress.Total,
                        progress.Done,
                        progress.Done < progress.Total ? Describe(progress) : "writing the report"
                    )
                );
            });
}
