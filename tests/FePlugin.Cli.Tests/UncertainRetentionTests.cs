using System.Text.Json.Nodes;
using FePlugin.Exchange.Abaqus;
using MathNet.Numerics.Statistics;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class UncertainRetentionTests : IDisposable
{
    // Over a deep water table the suction is high enough for the curve to decide FS.
    private const string Dry = """
        section = { surface = [[0, 20], [15, 20], [22, 8], [35, 8]], base = 0, element_size = 2 }
        water = { model = "line", line = -150, suction_strength = true }
        solver = { kind = "bishop", search = { circle = [26, 24, 16.6] } }
        [soils.clay]
        unit_weight = 19
        cohesion = 9
        friction = 3
        retention = { file = "swcc.json", theta_s = 0.4 }
        """;

    private readonly Scratch scratch = new();

    public UncertainRetentionTests() => Do("init", "river-bank", scratch.Folder);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_banks_FS_rises_with_the_river_and_is_lowest_at_the_end_of_the_fall()
    {
        Do(
            "run",
            scratch.Folder,
            "--out",
            scratch["out"],
            "--set",
            "sampling.samples=0",
            "--set",
            "section.element_size=1.5"
        );
        var fs = Summary(scratch["out"])["deterministic"]!["history"]!
            .AsArray()
            .ToDictionary(at => (double)at!["time"]!, at => (double)at!["fs"]!);
        Assert.Equal((5, 15), (fs.MaxBy(at => at.Value).Key, fs.MinBy(at => at.Value).Key));
        Assert.True(fs[5] > 1.4 * fs[0] && fs[10] > 0.9 * fs[5] && fs[15] < 0.9 * fs[0]);
    }

    [Fact]
    public void Draws_follow_the_probabilities_and_the_posterior()
    {
        Do(
            "fields",
            scratch.Write("dry.toml", Dry),
            "--out",
            scratch["out"],
            "--set",
            "sampling.samples=3000",
            "--set",
            "section.element_size=6"
        );
        var models = JsonNode.Parse(File.ReadAllText(scratch["swcc.json"]))!["models"]!;
        var drawn = Rows(scratch["out/retention.csv"]).ToLookup(row => row["model"]);
        Assert.All(models.AsObject(), model =>
            Assert.Equal((double)model.Value!["probability"]!, drawn[model.Key].Count() / 3000.0, 0.025)
        );
        var (a, n) = (drawn["vgm"].Select(row => row.Number("a")), drawn["vgm"].Select(row => row.Number("n")));
        Expect.Near(380, a.Mean(), 1);
        Expect.Near(28, a.StandardDeviation(), 6);
        Assert.Equal((double)models["vgm"]!["copula"]!["correlation"]![0]![1]!, Correlation.Pearson(a, n), 0.04);
    }

    [Fact]
    public void Each_models_Pf_agrees_with_a_run_of_that_model_alone_and_with_subset_simulation()
    {
        JsonNode Solve(string name, params string[] settings)
        {
            Do([
                "run",
                scratch.Write("dry.toml", Dry),
                "--out",
                scratch[name],
                .. settings.SelectMany(s => (string[])["--set", s]),
            ]);
            return Summary(scratch[name]);
        }

        var (all, alone, subset) = (
            Solve("all", "sampling.samples=2000"),
            Solve("vgb", "sampling.samples=600", "soils.clay.retention.model=vgb"),
            Solve("subset", "sampling.samples=500", "sampling.method=subset")
        );
        var shares = all["retention"]!["clay"]!;
        Assert.Equal(
            (double)all["pf"]!,
            shares["models"]!.AsObject().Sum(m => (double)m.Value!["pf"]! * (int)m.Value["samples"]!) / 2000,
            1e-12
        );
        Expect.Near(
            Math.Pow((double)all["fs"]!["sd"]!, 2),
            (double)shares["fs_variance"]!["within"]! + (double)shares["fs_variance"]!["between"]!,
            1e-6
        );
        Assert.True(
            (double)shares["fs_variance"]!["between"]! > 10 * (double)shares["fs_variance"]!["between_by_chance"]!
        );
        Expect.Near((double)alone["fs"]!["mean"]!, (double)shares["models"]!["vgb"]!["fs"]!["mean"]!, 1);
        Assert.Equal((double)alone["pf"]!, (double)shares["models"]!["vgb"]!["pf"]!, 0.03);
        Assert.NotEmpty(subset["levels"]!.AsArray());
        foreach (var model in (string[])["vgm", "fx"])
        {
            // Both are estimates. For Pf near 0.04 and 0.12, the 1,300 and 310 plain samples of these models give a COV
            // of 0.15, and two levels of 500 give at most 0.23 (Au & Beck 2001, with γ = 3). Two errors of their ratio
            // are a factor of 1.75.
            var chained = subset["retention"]!["clay"]!["models"]![model]!;
            Expect.WithinFactor((double)shares["models"]![model]!["pf"]!, (double)chained["pf"]!, 1.75);
            var interval = chained["pf_interval"]!;
            Assert.InRange((double)chained["pf"]!, (double)interval[0]!, (double)interval[1]!);
            Assert.InRange((double)interval[1]! / (double)interval[0]!, 1, 5);
        }

        Expect.Says(File.ReadAllText(scratch["all/report.html"]), "Retention models of clay", "within models");
    }

    [Fact]
    public void Each_ABAQUS_deck_holds_its_own_realisations_curve()
    {
        string[] settings =
        [
            "--set",
            "section.element_size=3",
            "--set",
            "solver.kind=abaqus",
            "--set",
            "sampling={ samples = 2 }",
            "--set",
            "water.stability_at=15",
            "--set",
            "soils.clay.retention.model=vgm",
        ];
        Do(["decks", scratch.Folder, "--out", scratch["decks"], .. settings]);
        Do(["fields", scratch.Folder, "--out", scratch["fields"], .. settings]);
        var curves = Rows(scratch["fields/retention.csv"]);
        AssertHolds(Decks()[^2], curves[0]);
        AssertHolds(Decks()[^1], curves[1]);
    }

    [Fact]
    public void A_users_own_ABAQUS_model_takes_the_drawn_curve_in_its_own_units()
    {
        scratch.Write(
            "own.inp",
            """
            *Node, nset=All
            1, 0, 0
            2, 4, 0
            3, 2, 2
            4, 0, 2
            *Element, type=CPE4P, elset=Clay
            1, 1, 2, 3, 4
            *Solid Section, elset=Clay, material=Clay
            *Material, name=Clay
            *Density
            1500.
            *Elastic
            5e7, 0.3
            *Permeability, specific=9810.
            1e-6, 0.7
            *Sorption
            -777., 0.5
            0., 1.
            *Initial Conditions, type=RATIO
            All, 0.7
            *Boundary
            1, 1, 2
            2, 1, 2
            *Step, name=Load, unsymm=YES
            *Soils
            1., 1.
            *Boundary
            3, 8, 8, 0.
            *Dload
            Clay, GRAV, 10., 0., -1.
            *End Step

            """
        );
        var study = scratch.Write(
            "own.toml",
            """
            solver = { kind = "abaqus", template = "own.inp" }
            sampling.samples = 1
            soils.clay = { dry_unit_weight = 15, cohesion = 10, friction = 20, retention = { file = "swcc.json", theta_s = 0.4, model = "vgm" } }
            """
        );
        Do("decks", study, "--out", scratch["decks"]);
        Do("fields", study, "--out", scratch["fields"]);
        AssertHolds(Decks()[^1], Rows(scratch["fields/retention.csv"])[0], perKilopascal: 1000);
    }

    [Theory]
    [InlineData("soils.clay.retention={ file = 'swcc.json' }", "theta_s is missing")]
    [InlineData("soils.clay.retention.file=retention.csv", "not a calibration")]
    [InlineData("soils.clay.retention.theta_r=0.5", "not below")]
    [InlineData("soils.clay.retention.a=20", "comes from `file`")]
    public void A_bad_reference_is_refused(string setting, string says) =>
        Expect.Says(Refused("fields", scratch.Folder, "--out", scratch["out"], "--set", setting), says);

    private static void AssertHolds(string deck, Dictionary<string, string> curve, double perKilopascal = 1) =>
        Assert.All(
            DeckMaterial.Of(new(deck)).Values.Last().Cards.Single(card => card.Keyword == "SORPTION").Data.Skip(1),
            row =>
                Assert.Equal(
                    Math.Pow(
                        1 + Math.Pow(-row.Number(0) / perKilopascal / curve.Number("a"), curve.Number("n")),
                        -curve.Number("m")
                    ),
                    row.Number(1),
                    1e-4
                )
        );

    private List<string> Decks() =>
        [.. Directory.GetFiles(scratch["decks"], "*.inp", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
}
