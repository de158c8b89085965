using System.Text.RegularExpressions;
using FePlugin.Notices;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>What a summary or a report claims, and what it must not.</summary>
public sealed class SummaryTests : IDisposable
{
    private static readonly string Flood = Path.Combine(Needs.Repository, "templates", "rising-flood");

    private readonly Scratch scratch = new();

    /// <summary>A square of nodes, of which those beyond a diagonal move.</summary>
    public static string Displacements(int diagonal, int left = 0) =>
        "x,y,u1,u2\n"
        + string.Concat(
            Enumerable
                .Range(0, 400)
                .Select(i => Invariant($"{left + i % 20},{i / 20},{(i % 20 + i / 20 > diagonal ? 1 : 0)},0\n"))
        );

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_first_command_of_the_README_sees_failures_as_the_water_rises()
    {
        var template = Regex
            .Match(File.ReadAllText(Path.Combine(Needs.Repository, "README.md")), @"-- run (\S+)")
            .Groups[1]
            .Value;
        Do(
            "run",
            Path.Combine(Needs.Repository, template),
            "--out",
            scratch["run"],
            "--set",
            "sampling.samples=60",
            "--set",
            "solver.mesh_check=false"
        );
        var summary = Summary(scratch["run"]);
        Assert.True((double)summary["risk"]! > 0);
        Assert.Equal(
            (0.0, (double)summary["pf"]!),
            ((double)summary["history"]![0]!["pf"]!, (double)summary["history"]!.AsArray()[^1]!["pf"]!)
        );
        Assert.InRange((double)summary["deterministic"]!["mass_balance_error"]!, 0, 1e-3);
    }

    [Fact]
    public void The_points_of_the_unscented_transform_are_not_counted_as_samples_day_by_day()
    {
        Do(
            "run",
            Flood,
            "--out",
            scratch["run"],
            "--set",
            "sampling.method=unscented",
            "--set",
            "section.element_size=2",
            "--set",
            "field.terms=1",
            "--set",
            "solver.mesh_check=false"
        );
        Assert.Null(Summary(scratch["run"])["history"]);
        Assert.Equal(
            (true, false),
            (
                File.Exists(scratch["run/figures/fs-against-time.svg"]),
                File.Exists(scratch["run/figures/pf-against-time.svg"])
            )
        );
    }

    [Fact]
    public void Scenarios_that_part_only_after_the_day_analysed_are_warned_of()
    {
        var (_, _, error) = Run(
            "run",
            Flood,
            "--out",
            scratch["run"],
            "--set",
            "sampling.samples=2",
            "--set",
            "section.element_size=2",
            "--set",
            "solver.mesh_check=false",
            "--set",
            "water.stability_at=[0]",
            "--set",
            "sweep={ 'water.reservoir.to' = [8, 9], 'water.initial_level' = [3, 4] }"
        );
        Assert.All([error, File.ReadAllText(scratch["run/report.html"])], text =>
            Expect.Says(text, "Scenarios 1 and 3 have the very same", "Scenarios 2 and 4 have", "water.stability_at")
        );
    }

    [Fact]
    public void One_project_is_given_no_probability_of_failure()
    {
        var (_, output, error) = Run(
            "post",
            Needs.Shared("samples/geostudio/Rapid drawdown.gsz"),
            "--analysis",
            "2a - Stability after rapid drawdown",
            "--out",
            scratch["out"]
        );
        Expect.Says(output + error, "0.829", "no sample");
        Assert.DoesNotMatch("Probability|β|sd 0", output);
    }

    [Fact]
    public void Jobs_are_listed_by_name_and_a_slip_of_another_section_is_not_drawn()
    {
        scratch.Write("tables/a.csv", Displacements(28));
        scratch.Write("tables/b.csv", Displacements(25));
        scratch.Write("tables/elsewhere.csv", Displacements(25, left: 100));
        Assert.Matches(
            @"3 +elsewhere +not known +.*slide of \d",
            Do("post", scratch["tables"], "--out", scratch["out"])
        );
        Expect.Says(
            File.ReadAllText(scratch["out/report.html"]),
            ">elsewhere<",
            "2 of the 3 realisations. Left out, as lying outside this section: 1 realisation"
        );
    }

    [Fact]
    public void A_users_own_model_is_not_said_to_have_our_default_stiffness()
    {
        var study = scratch.Write("study.toml", ShardTests.Bank);
        Expect.Says(Do("check", study, "--out", scratch["out"]), "Young's modulus");
        Do("decks", study, "--out", scratch.Folder, "--set", "sampling.samples=1");
        Assert.DoesNotContain(
            "Young's modulus",
            Do(
                "check",
                scratch.Write(
                    "own.toml",
                    """
                    solver = { kind = "abaqus", template = "realisation-000001.inp" }
                    soils.clay = { unit_weight = 20, cohesion = 45, friction = 0 }
                    """
                ),
                "--out",
                scratch["out"]
            ),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(-0.0002, "0.0 %")]
    [InlineData(0.011, "+1.1 %")]
    [InlineData(-0.013, "-1.3 %")]
    public void A_difference_has_one_sign_at_most(double fraction, string shown) =>
        Assert.Equal(shown, Numerals.Change(fraction));
}
