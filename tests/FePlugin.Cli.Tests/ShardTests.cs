using FePlugin.Studies.Basics;
using FePlugin.Studies.Storage;
using static FePlugin.Cli.Tests.Tool;
using static FePlugin.Cli.Tests.ToolProcess;

namespace FePlugin.Cli.Tests;

public sealed class ShardTests : IDisposable
{
    public const string Bank = """
        section = { surface = [[0, 20], [20, 20], [40, 10], [60, 10]], base = 0, element_size = 5 }
        soils.clay = { unit_weight = 20, cohesion = { mean = 45, cov = 0.35 }, friction = 0, correlation = { model = "gaussian", fluctuation = [40, 20] } }
        sampling.samples = 60

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("sweep = { \"soils.clay.cohesion.mean\" = [40, 50] }", "sampling.method=monte-carlo")]
    [InlineData("solver.kind = \"bishop\"", "sampling={method='latin-hypercube', samples=4100}")]
    [InlineData("field.terms = 4", "sampling.method=unscented")]
    public void Shards_at_once_give_the_bytes_of_one_run_and_each_solves_its_own_share(string extra, string setting)
    {
        string[] run = ["run", scratch.Write("study.toml", Bank + extra), "--set", setting, "--out"];
        Do([.. run, scratch["whole"]]);
        var said = new string[3];
        Workers.For(3, 3, (k, _) => said[k] = Do([.. run, scratch["shared"], "--shard", $"{3 - k}/3"]), Expect.Token);
        Assert.False(File.Exists(scratch["shared/results.csv"]));
        Do("report", scratch["shared"]);
        SameResults(scratch["whole"], scratch["shared"]);
        Assert.Equal(File.ReadAllText(scratch["whole/summary.json"]), File.ReadAllText(scratch["shared/summary.json"]));

        var rows = Rows(scratch["whole/results.csv"]);
        var shares = said.Select(text =>
                int.Parse(
                    text.Split(' ')[3],
                    System.Globalization.NumberStyles.Number,
                    System.Globalization.CultureInfo.InvariantCulture
                )
            )
            .ToList();
        Assert.Equal(rows.Count + rows.DistinctBy(row => row["scenario"]).Count(), shares.Sum());
        Assert.DoesNotContain(0, shares);
    }

    [Fact]
    public void A_missing_shard_shows_and_any_other_split_makes_it_good()
    {
        var study = scratch.Write("study.toml", Bank);
        Do("run", study, "--out", scratch["whole"]);
        Do("run", study, "--out", scratch["run"], "--shard", "2/3");
        Expect.Says(Do("status", scratch["run"]), "stopped", "25 of 60 done");
        Expect.Says(Run("report", scratch["run"]).Error, "not finished");

        File.Delete(study);
        Do("resume", scratch["run"], "--shard", "2/2");
        Do("resume", scratch["run"], "--shard", "1/2");
        Do("report", scratch["run"]);
        SameResults(scratch["whole"], scratch["run"]);
    }

    [Fact]
    public void Processes_whose_work_would_overlap_are_kept_apart()
    {
        string[] run = ["run", scratch.Write("study.toml", Bank), "--out", scratch["run"]];
        using (RunLock.Take(scratch["run"], new(1, 3)))
        {
            Expect.Says(Run([.. run, "--shard", "1/3"]).Error, "Shard 1/3 is running");
            Expect.Says(Run([.. run, "--shard", "2/4"]).Error, "overlap");
            Expect.Says(Refused(run), "Another run");
            Do([.. run, "--shard", "2/3"]);
            Expect.Says(Do("status", scratch["run"]), ": running");
        }

        using (RunLock.Take(scratch["run"]))
            Expect.Says(Run([.. run, "--shard", "3/3"]).Error, "Another run");
        Expect.Says(Run([.. run, "--shard", "3/3", "--set", "sampling.seed=2"]).Error, "different study");
    }

    [Theory]
    [InlineData("K from 1 to N", "--shard", "0/3")]
    [InlineData("K from 1 to N", "--shard", "4/3")]
    [InlineData("K from 1 to N", "--shard", "2")]
    [InlineData("`subset`", "--shard", "1/2", "--set", "sampling.method=subset")]
    [InlineData("target_cov", "--slurm", "--set", "sampling.target_cov=0.1")]
    [InlineData("makes the shards itself", "--slurm", "--shard", "1/2")]
    [InlineData("Add --slurm", "--partition", "long")]
    public void What_cannot_be_shared_out_is_refused_before_anything_is_written(string says, params string[] flags)
    {
        Expect.Says(Refused(["run", scratch.Write("study.toml", Bank), "--out", scratch["run"], .. flags]), says);
        Assert.False(Directory.Exists(scratch["run"]));
    }
}
