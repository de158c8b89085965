using System.CommandLine.Parsing;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>The mistakes of a newcomer, and the hints that lead from one command to the next.</summary>
public sealed class UsageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("rnu", "Did you mean `run`?")]
    [InlineData("run", "STUDY is missing")]
    [InlineData("run --opne slope", "no flag --opne. Did you mean `--open`?")]
    [InlineData("post results --opne", "no flag --opne")]
    [InlineData("run slope --samples=20", "--set sampling.samples=")]
    [InlineData("run slope results", "--out before")]
    [InlineData("run slope --out", "--out needs a value")]
    [InlineData("run slope --retries -1", "--retries needs a whole number from 0")]
    [InlineData("run slope --jobs 200000", "from 1 to 100000")]
    [InlineData("run clay-bank", "feplugin init clay-bank")]
    [InlineData("show results worst", "N needs a whole number")]
    [InlineData("crosscheck results", "--solver is missing. The other solver: fem, bishop")]
    [InlineData("post results --unit foot", "--unit cannot be `foot`. Use `cm`")]
    public void A_wrong_command_line_is_told_what_was_probably_meant(string command, string says) =>
        Expect.Says(Refused(command.Split(' ')), says);

    [Fact]
    public void Help_is_a_command_too() => Assert.Equal(Do("show", "--help"), Do("help", "show"));

    [Fact]
    public void A_study_a_run_and_a_model_are_told_apart()
    {
        var study = scratch.Write("slope/study.toml", ShardTests.Bank);
        Do("run", study, "--out", scratch["run"], "--set", "sampling.samples=0");
        Expect.Says(Refused("run", scratch["run"]), "folder of a run", "feplugin resume");
        Expect.Says(Refused("report", scratch["slope"]), "a study, not a run folder");
        Expect.Says(Refused("status", study), "a study, not a run folder");
        Expect.Says(Refused("check", scratch.Write("Dam.GSZ", "PK")), "init --from");
        scratch.Write("notepad/study.toml.txt", ShardTests.Bank);
        Expect.Says(Refused("run", scratch["notepad"]), "the folder has study.toml.txt");
    }

    [Fact]
    public void Check_shows_the_soils_as_they_were_understood() =>
        Expect.Says(
            Do(
                "check",
                scratch.Write("study.toml", ShardTests.Bank),
                "--out",
                scratch["out"],
                "--set",
                "soils.clay.cohesion.mean=\"0.05 MPa\""
            ),
            "mean 50, COV 0.35, lognormal"
        );

    [Fact]
    public void The_command_that_decks_suggests_reads_them()
    {
        var said = Do(
            "decks",
            scratch.Write("边坡 1/study.toml", ShardTests.Bank),
            "--out",
            scratch["my decks"],
            "--set",
            "sampling.samples=2",
            "--set",
            "title=\"A bank\""
        );
        var (code, output, _) = Run([
            .. CommandLineParser.SplitCommandLine(said.Split(": feplugin ")[1].Trim()),
            "--out",
            scratch["post"],
        ]);
        Assert.Equal(3, code);
        Expect.Says(output, "A bank", "2 of 2 have no FS");
    }

    [Fact]
    public void Inspect_gives_a_row_for_each_step_and_owns_up_to_what_it_leaves_out()
    {
        Assert.Matches(@"\n +1 +21600 +0\.8288", Do("inspect", Needs.Shared("samples/geostudio/Rapid drawdown.gsz")));
        Expect.Says(
            Do("inspect", Needs.Shared("samples/geostudio/1D_unsaturated_column.gsz")),
            "more; --json lists all"
        );
    }
}
