using System.Diagnostics;

namespace FePlugin.Cli.Tests;

/// <summary>Runs `feplugin` as a process of its own, to kill it or to give it another environment.</summary>
internal static class ToolProcess
{
    public static string[] Command { get; } =
    [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(App).Assembly.Location];

    public static Process Start(params string[] arguments)
    {
        var process = Process.Start(
            new ProcessStartInfo(Command[0], [Command[1], .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    /// <summary>
    /// Waits for something that another process does. The limit only keeps a broken test from hanging.
    /// </summary>
    public static void Until(Func<bool> done, Func<string>? state = null, int pause = 20)
    {
        for (var clock = Stopwatch.StartNew(); !done(); Thread.Sleep(pause))
        {
            if (clock.Elapsed.TotalMinutes > 2)
                Assert.Fail($"It never happened. {state?.Invoke()}");
        }
    }

    public static void SameResults(string expected, string actual) =>
        Assert.Equal(
            File.ReadAllBytes(Path.Combine(expected, "results.csv")),
            File.ReadAllBytes(Path.Combine(actual, "results.csv"))
        );
}
