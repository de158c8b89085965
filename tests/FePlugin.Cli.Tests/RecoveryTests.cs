using FePlugin.Exchange.GeoStudio;
using static FePlugin.Cli.Tests.Tool;
using static FePlugin.Cli.Tests.ToolProcess;

namespace FePlugin.Cli.Tests;

/// <summary>Whatever disturbs a run, it ends with the same bytes, and solves nothing twice in CalculiX.</summary>
public sealed class RecoveryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Twenty_kills_at_random_moments()
    {
        var (run, random) = (Prepare(external: 11, builtIn: 1000), new Random(20));
        for (var kill = 0; kill < 20; kill++)
        {
            var before = LastChange();
            using var process = Start(run);

            // Most of a short run is its start, so most kills wait until it has written something.
            if (kill % 4 != 0)
                Until(() => process.HasExited || LastChange() != before);
            Thread.Sleep(random.Next(kill % 4 == 0 ? 1500 : 400));
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        Finish(run, solves: 12);
    }

    [Fact]
    public void Damaged_chunks_and_two_runs_at_once()
    {
        var run = Prepare(external: 2, builtIn: 60);
        using (
            System.Diagnostics.Process first = Start(run),
                second = Start(run)
        )
        {
            Until(() => first.HasExited && second.HasExited);
            Assert.True((first.ExitCode, second.ExitCode) is (0, 0 or 2) or (2, 0));
        }

        SameResults(scratch["undisturbed"], scratch["run"]);
        var chunks = Directory
            .GetFiles(scratch["run/scenarios"], "*.jsonl", SearchOption.AllDirectories)
            .Order()
            .ToList();
        File.WriteAllBytes(chunks[0], []);
        File.WriteAllBytes(chunks[1], File.ReadAllBytes(chunks[1])[..^30]);
        File.Delete(chunks[2]);
        File.WriteAllText(
            chunks[4],
            File.ReadAllText(chunks[4]).Replace("\"fs\":1.", "\"fs\":7.", StringComparison.Ordinal)
        );
        Expect.Says(Run("status", scratch["run"]).Error, "damaged");
        Finish(run, solves: 3);
    }

    [Fact]
    public void A_kill_between_the_end_of_a_job_and_the_reading_of_it()
    {
        var run = Prepare(external: 1, builtIn: 0);
        Do([.. run, "--keep"]);
        foreach (var path in Directory.GetFiles(scratch["run"], "*.jsonl", SearchOption.AllDirectories))
            File.Delete(path);
        Finish(run, solves: 2);
    }

    [Fact]
    public void A_full_disk()
    {
        // The small disk is mounted in a namespace of the test's own, and is gone when that ends.
        string[] small = ["--map-root-user", "--mount", "sh", "-c"];
        var mount = "mount -t tmpfs -o size=200k tmpfs \"$0\"";
        var run = Prepare(external: 2, builtIn: 300);
        Directory.CreateDirectory(scratch["run"]);
        Needs.That(
            Needs.Run(Needs.Program("unshare"), [.. small, mount, scratch["run"]]).ExitCode == 0,
            "No small disk can be mounted here."
        );
        var (code, _, error) = Needs.Run(
            "unshare",
            [
                .. small,
                $"{mount} && \"$@\"; code=$?; cp -a \"$0\" \"$0-saved\"; exit $code",
                scratch["run"],
                .. Command,
                .. run,
            ]
        );
        Assert.True(code == 1, error);
        Expect.Says(error, "No space left", "the same command again");
        Directory.Delete(scratch["run"]);
        Directory.Move(scratch["run-saved"], scratch["run"]);

        // A job whose own files did not fit has not finished, whatever its exit code.
        var cut = Directory
            .GetFiles(scratch["run"], "job.inp", SearchOption.AllDirectories)
            .Select(Path.GetDirectoryName)
            .ToList();
        if (File.Exists(scratch["finished.log"]))
            File.WriteAllLines(scratch["finished.log"], File.ReadAllLines(scratch["finished.log"]).Except(cut)!);
        Finish(run, solves: 3);
    }

    /// <summary>
    /// Makes the undisturbed run, and returns the command of one whose CalculiX notes each job that it finishes.
    /// </summary>
    private string[] Prepare(int external, int builtIn)
    {
        var (ccx, shell) = (Needs.Program("ccx"), Needs.Program("sh"));
        var study = scratch.Write(
            "study.toml",
            ShardTests.Bank
                + Invariant(
                    $$"""
                    scenario = [{ name = "ccx", set = { "solver.kind" = "calculix", "sampling.samples" = {{external}} } }, { name = "built-in", set = { "sampling.samples" = {{builtIn}} } }]
                    """
                )
        );
        Do("run", study, "--out", scratch["undisturbed"]);
        var noting = scratch.Write(
            "noting.sh",
            $"'{ccx}' \"$@\"\ncode=$?\n[ $code = 201 ] && pwd >>'{scratch["finished.log"]}'\nexit $code\n"
        );
        return ["run", study, "--out", scratch["run"], "--command", $"'{shell}' '{noting}'"];
    }

    private void Finish(string[] run, int solves)
    {
        Do(run);
        SameResults(scratch["undisturbed"], scratch["run"]);
        var finished = File.ReadAllLines(scratch["finished.log"])
            .Select(folder => folder[..folder.LastIndexOf("-try", StringComparison.Ordinal)])
            .ToList();
        Assert.Distinct(finished);

        // A kill may come after CalculiX has ended and before that is noted.
        Assert.InRange(finished.Count, solves - solves / 4 - 1, solves);
    }

    private DateTime LastChange() =>
        Directory.Exists(scratch["run"])
            ? Directory
                .GetDirectories(scratch["run"], "*", SearchOption.AllDirectories)
                .Append(scratch["run"])
                .Max(Directory.GetLastWriteTimeUtc)
            : default;
}
