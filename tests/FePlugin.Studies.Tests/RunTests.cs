using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;
using FePlugin.Studies.Tasks;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public sealed class RunTests : IDisposable
{
    private static readonly string Small =
        Section(Deep)
        + "element_size = 2.5\n"
        + Soil(
            "clay",
            20,
            "{ mean = 40, cov = 0.4 }",
            0,
            "correlation = { model = \"gaussian\", fluctuation = [30, 8] }"
        )
        + "[sampling]\nsamples = 60\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_are_the_same_bytes_for_any_jobs_and_any_sample_count()
    {
        Run("one", new() { Jobs = 1 });
        Run("three", new() { Jobs = 3 });
        Run("fewer", new(), "sampling.samples=33");
        Assert.Equal(Table("one"), Table("three"));
        Assert.Equal(File.ReadAllText(scratch["one/report.html"]), File.ReadAllText(scratch["three/report.html"]));
        Assert.Equal(Table("one")[..34], Table("fewer"));

        var seen = new List<RunProgress>();
        Run("fewer", new() { Progress = seen.Add });
        Assert.Equal(Table("one"), Table("fewer"));
        Assert.Equal([34, .. Enumerable.Range(36, 26)], seen.Select(progress => (int)progress.Done));
    }

    [Fact]
    public void A_stopped_or_damaged_run_is_made_good_by_the_same_call()
    {
        Run("whole", new());
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            WholeRun.Run(
                Load(Small),
                scratch["stopped"],
                new()
                {
                    Jobs = 1,
                    Progress = p =>
                    {
                        if (p.Done == 45)
                            stop.Cancel();
                    },
                },
                stop.Token
            )
        );
        var partial = RunOutputs.Write(RunFolder.Open(scratch["stopped"])).Scenarios[0];
        Assert.Equal(25, partial.Statistics.Count);
        Expect.Says(partial.Warnings[0], "not finished", "25 of 60");

        var chunk = scratch["stopped/scenarios/001/000000001-000000025.jsonl"];
        File.WriteAllText(chunk, File.ReadAllText(chunk).Replace("\"fs\":1.", "\"fs\":2.", StringComparison.Ordinal));
        Run("stopped", new());
        Assert.Equal(Table("whole"), Table("stopped"));
    }

    [Theory]
    [InlineData("", "soils.clay.cohesion.mean=41", "soils.clay.cohesion.mean was 40 and is now 41")]
    [InlineData("", "sampling.seed=2", "sampling.seed was 1 and is now 2")]
    [InlineData("latin-hypercube", "sampling.samples=5", "sampling.samples was 4 and is now 5")]
    public void A_changed_study_is_refused_and_nothing_is_touched(string method, string change, string says)
    {
        string[] first =
            method.Length > 0 ? ["sampling.samples=4", $"sampling.method={method}"] : ["sampling.samples=4"];
        Run("run", new(), first);
        var before = Snapshot();
        Expect.Says(Assert.Throws<InputException>(() => Run("run", new(), [.. first, change])).Message, says);
        Assert.Equal(before, Snapshot());

        var verdict = Run(
            "run",
            new(),
            [.. first, "title=Renamed", "criteria.fs=1.5", "soils.clay.cohesion.mean=0.04 MPa"]
        ).FsVerdict;
        Assert.Equal(Verdict.Missed, verdict);
    }

    [Fact]
    public void A_folder_in_use_with_other_numerics_or_with_a_users_own_results_is_refused()
    {
        scratch.Write("mine/results.csv", "mine");
        Expect.Says(Assert.Throws<InputException>(() => Run("mine", new())).Message, "would overwrite");
        using (RunLock.Take(scratch["busy"]))
            Expect.Says(Assert.Throws<InputException>(() => Run("busy", new())).Message, "Another run");

        Run("old", new(), "sampling.samples=4");
        var table = Table("old");
        File.WriteAllText(
            scratch["old/run.json"],
            File.ReadAllText(scratch["old/run.json"])
                .Replace($"\"numerics\": {Manifest.CurrentNumerics}", "\"numerics\": 0", StringComparison.Ordinal)
        );
        Expect.Says(Assert.Throws<InputException>(() => Run("old", new())).Message, "another version");
        File.Delete(scratch["old/results.csv"]);
        RunOutputs.Write(RunFolder.Open(scratch["old"]));
        Assert.Equal(table, Table("old"));
    }

    [Fact]
    public void A_realisation_with_no_result_is_counted_and_shown_with_its_cause()
    {
        Run("run", new(), "sampling.samples=4");
        var folder = RunFolder.Open(scratch["run"]);
        folder
            .Chunks(0)
            .Write([
                new(1, Status.Ok) { Fs = 0.8, Mass = new(100, 110, Sliding.FailureMode.Deep, []) },
                new(2, Status.NotConverged) { Note = Notice.Quoted("It would not settle.") },
                new(3, Status.AboveRange) { FsBound = 25 },
                new(4, Status.Ok) { Fs = 1.2, Mass = new(50, 60, Sliding.FailureMode.Shallow, []) },
            ]);
        var run = RunOutputs.Write(folder);
        var summary = SummaryFile.Of(run)["scenarios"]![0]!;
        Assert.True(run.HasUnsolved);
        Assert.Equal(
            (4, 1, 1.0 / 3, 0.25, 0.5),
            (
                (int)summary["samples"]!,
                (int)summary["unsolved"]!,
                (double)summary["pf"]!,
                (double)summary["pf_bounds"]![0]!,
                (double)summary["pf_bounds"]![1]!
            )
        );
        Expect.Near(100.0 / 3, (double)summary["risk"]!, 1e-9);
        Assert.Equal("base,2,not-converged,,,,,,,0,,It would not settle.", Table("run")[2].TrimEnd(','));
        Expect.Says(
            File.ReadAllText(scratch["run/report.html"]),
            "There is no result for realisation ",
            "It would not settle."
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("correlation = { model = \"gaussian\", fluctuation = 100000 }")]
    public void With_perfect_correlation_Pf_follows_its_closed_form(string correlation)
    {
        // FS is proportional to su, so Pf = Φ((s²/2 − ln FS₀)/s). A Latin hypercube in one variable gives it within
        // 1/N.
        var study = Load(
            Section(Deep) + "element_size = 2.5\n" + Soil("clay", 20, "{ mean = 50, cov = 0.5 }", 0, correlation),
            "sampling={method='latin-hypercube', samples=200}"
        );
        var results = WholeRun.Run(study, scratch["run"], new(), Expect.Token).Scenarios[0];
        var s = Math.Sqrt(Math.Log(1.25));
        Assert.Equal(
            StandardNormal.Cdf((s * s / 2 - Math.Log(results.Statistics.AtMeans!.Fs!.Value)) / s),
            results.Pf!.Value,
            0.0075
        );
        Expect.Near(results.Pf.Value * results.Statistics.AtMeans.Mass!.Volume, results.Statistics.Consequence.Mean, 2);
    }

    private ScenarioResults Run(string folder, RunOptions options, params string[] overrides) =>
        WholeRun.Run(Load(Small, overrides), scratch[folder], options, Expect.Token).Scenarios[0];

    private string[] Table(string folder) => File.ReadAllLines(scratch[$"{folder}/results.csv"]);

    private List<(string, DateTime)> Snapshot() =>
        [
            .. Directory
                .GetFiles(scratch.Folder, "*", SearchOption.AllDirectories)
                .Order()
                .Select(path => (path, File.GetLastWriteTimeUtc(path))),
        ];
}
