using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;
using FePlugin.Water;
using MathNet.Numerics;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

public class SeepageTests
{
    private const string Silt =
        "permeability = 1e-6\nretention = { model = 'vgm', a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }";
    private const string Transient = "[water]\nmodel = 'transient'\n";

    [Fact]
    public void Celias_infiltration_front()
    {
        var (model, water) = Solve(
            Section("[[0,1],[0.04,1]]")
                + "element_size = 0.01\n"
                + Soil(
                    "a",
                    20,
                    10,
                    30,
                    Invariant($"permeability = '0.00922 cm/s'\ncompressibility = 0\nretention = {{ model ")
                        + Invariant($"= 'vgm', a = {9.81 / 3.35}, n = 2, theta_s = 0.368, theta_r = 0.102 }}")
                )
                + Transient
                + "initial_suction = 98.1\nduration = 1\nboundary = [{ line = [[0,1],[0.04,1]], pressure_head = "
                + "-0.75 }, { line = [[0,0],[0.04,0]], pressure_head = -10 }]"
        );
        double Head(double depth) => HeadAt(model, water, 0.02, 1 - depth);
        Assert.Equal(0.565, FindRoots.OfFunction(depth => Head(depth) + 5, 0.3, 0.9), 0.015);
        Expect.Near(0.04115, water.Seepage!.Gain / 0.04, 2);
        Assert.All(new[] { (0.1, -0.769), (0.2, -0.803), (0.3, -0.867), (0.4, -1.004) }, check =>
            Expect.Near(check.Item2, Head(check.Item1), 1.5)
        );
    }

    [Fact]
    public void Clements_dam_with_a_seepage_face()
    {
        var (model, water) = Solve(
            Section("[[0,10],[10,10]]")
                + "element_size = 0.25\n"
                + Soil(
                    "a",
                    20,
                    10,
                    30,
                    Invariant($"permeability = 1.1574e-5\nretention = {{ model = 'vgm', a = ")
                        + Invariant($"{9.81 / 0.64}, n = 4.65, theta_s = 0.46, theta_r = 0.01 }}")
                )
                + "[water]\nmodel = 'steady'\nfar_level = 2\nreservoir = { level = 10, side = 'left' }"
        );
        Expect.Near(6.076e-5, water.Seepage!.Inflow, 2);
        Assert.Equal(
            4.8,
            model.Mesh.Nodes.Where(p => p.X > 9.999 && HeadAt(model, water, p.X, p.Y) > -1e-9).Max(p => p.Y),
            0.3
        );
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("kv_over_kh = 0.25\nbedding_angle = 90", 0.25)]
    public void A_step_in_head_diffuses_as_the_error_function(string anisotropy, double share)
    {
        var (model, water) = Solve(
            Section("[[0,1],[100,1]]")
                + "element_size = 0.5\n"
                + Soil("a", 20, 10, 30, $"{Silt}\ncompressibility = 1e-4\n{anisotropy}")
                + Transient
                + "initial_level = 5\nduration = 1\nstep_scale = 0.3\nboundary = [{ line = [[0,0],[0,1]], head "
                + "= 7 }, { line = [[0,1],[100,1]], flux = 0 }]"
        );
        var spread = 2 * Math.Sqrt(share * 0.0864 / (1e-4 * 9.81));
        Assert.All([2.0, 5, 10, 20], x =>
            Assert.Equal(4.5 + 2 * SpecialFunctions.Erfc(x / spread), HeadAt(model, water, x, 0.5), 0.01)
        );
    }

    [Theory]
    [InlineData(5, 0.005 * 32)]
    [InlineData(5000, null)]
    public void Rain_is_per_horizontal_metre_and_what_the_soil_cannot_take_runs_off(double intensity, double? gain)
    {
        var (model, water) = Solve(
            Section("[[0,15],[12,15],[22,5],[32,5]]")
                + Soil("a", 20, 10, 30, Silt)
                + Transient
                + Invariant($"initial_level = 1\nduration = 1\nrain.intensity = {intensity}")
        );
        if (gain is not null)
            Expect.Near(gain.Value, water.Seepage!.Gain, 0.1);
        else
            Assert.Equal((0, true), (Math.Round(HeadAt(model, water, 5, 15), 9), water.Seepage!.Gain < 0.1 * 5 * 32));
    }

    [Fact]
    public void A_very_slow_drawdown_tends_to_Griffiths_and_Lanes_level_water()
    {
        var outcome = AtMeans(
            Section(Bare) + Soil("a", 20, 10, 20, Silt) + Transient + "reservoir = { from = 10, to = 0, rate = 1e-4 }"
        );
        Expect.Near(1.85, outcome.History![0].Fs, 3);
        Expect.Near(1.3, outcome.Fs, 3);
        Expect.Near(1.4, outcome.History[^1].Fs, 3);
        Assert.InRange(outcome.Time!.Value, 6e4, 8e4);
    }

    [Fact]
    public void A_mirrored_bank_gives_the_same_answer_and_a_sudden_drawdown_a_lower_one()
    {
        static double? Fs(string surface, string levels) =>
            AtMeans(
                Section(surface)
                    + "element_size = 1.2\n"
                    + Soil("a", 20, 10, 20, Silt)
                    + Transient
                    + $"far_level = 13\nduration = 5\nreservoir.levels = {levels}"
            ).Fs;
        var gradual = Fs(Founded, "[[0, 13], [5, 7]]")!.Value;
        Expect.Near(gradual, Fs("[[0,5],[20,5],[40,15],[52,15]]", "[[0, 13], [5, 7]]"), 0.2);
        Assert.True(Fs(Founded, "[[1, 13], [1, 7]]") < 0.95 * gradual);
    }

    [Fact]
    public void Suction_and_retained_water_act_as_their_formulas_say()
    {
        // Far above the water table in a soil that never drains, suction is an apparent cohesion, and the soil weighs
        // as if saturated.
        const string Saturated = "retention.points = [[0, 0.3], [1e9, 0.3]]\n";
        var wet = AtMeans(
            Section(Bare)
                + Soil("a", 1, 5, 20, Saturated)
                    .Replace("unit_weight = 1", "dry_unit_weight = 17", StringComparison.Ordinal)
                + "[water]\nline = -1e5\nunit_weight = 1e-4\nsuction_strength = true"
        );
        Expect.Near(AtMeans(Section(Bare) + Soil("a", 17, 5 + 10 * Math.Tan(Math.PI / 9), 20)).Fs!.Value, wet.Fs, 0.2);
        var heavy = AtMeans(
            Section(Bare)
                + Soil("a", 1, 10, 20, Saturated)
                    .Replace("unit_weight = 1", "dry_unit_weight = 17", StringComparison.Ordinal)
                + "[water]\nline = -5\nunit_weight = 10"
        );
        Expect.Near(AtMeans(PublishedCases.Studies["G&L 1"]).Fs!.Value, heavy.Fs, 0.2);
        Expect.Near(20 * heavy.Mass!.Volume, heavy.Mass.Weight, 1e-6);
    }

    [Theory]
    [InlineData("rising-reservoir", 25)]
    [InlineData("drawdown", 11)]
    [InlineData("rain", 4)]
    public void In_each_template_mass_is_conserved_and_half_the_steps_change_little(string template, int day)
    {
        Outcome Solve(double scale) =>
            new PreparedScenario(
                Study
                    .Load(
                        Path.Combine(Needs.Repository, "templates", template, "study.toml"),
                        [Invariant($"water.step_scale={scale}"), Invariant($"water.stability_at={day}")]
                    )
                    .Scenarios[0]
            )
                is var prepared
                ? prepared.Solver.Recall(new(0, Status.Ok), prepared.Realise(1))!
                : null!;
        var usual = Solve(1);
        Assert.InRange(usual.MassBalanceError!.Value, 0, 1e-3);
        Expect.Near(Solve(0.5).Fs!.Value, usual.Fs, 0.5);
    }

    [Theory]
    [InlineData(1e-4, 0.7, 6, 1e-4, "far_level = 17\nreservoir.levels = [[0, 18], [2, 11], [4, 19]]")]
    [InlineData(1e-4, 1.5, 3, 1e-8, "far_level = 17\nreservoir.levels = [[0, 18], [2, 11]]")]
    [InlineData(1e-5, 0.7, 4, 1e-5, "initial_level = 0\nrain.intensity = [[0, 400], [2, 0]]")]
    [InlineData(5e-7, 12, 1.09, 1e-4, "initial_suction = 1500\nrain.intensity = [[0, 400], [2, 0]]")]
    public void Hard_soils_converge_and_a_realisation_does_not_depend_on_its_company(
        double upper,
        double a,
        double n,
        double lower,
        string water
    )
    {
        string Layer(string name, double k, string more) =>
            Soil(
                name,
                19,
                8,
                30,
                Invariant($"{more}\npermeability = {{ mean = {k}, cov = 1 }}\n")
                    + Invariant($"retention = {{ model = 'vgm', a = {a}, n = {n}, theta_s = 0.4 }}\n")
                    + "correlation = { model = 'gaussian', fluctuation = [20, 4] }"
            );
        var model = new SlopeModel(
            Load(
                Section("[[0,20],[18,20],[38,10],[55,10]]")
                    + "element_size = 1.5\n"
                    + Layer("a", upper, "bottom = 14")
                    + Layer("b", lower, "")
                    + Transient
                    + water
            ).Scenarios[0]
        );
        var results = model
            .Water.Wet(Enumerable.Range(1, 6).Select(model.Realise), Expect.Token)
            .Select(ground => ground.Seepage!)
            .ToList();
        Assert.All(results, result =>
            Assert.True(result is { Failure: null, MassBalanceError: < 1e-3 }, result.Failure?.ToString())
        );
        Assert.Equal(
            results.Single(result => result.Ground.Number == 6).Heads[^1],
            model.Water.Wet(model.Realise(6)).Seepage!.Heads[^1]
        );
    }

    [Fact]
    public void Seepage_that_does_not_converge_is_a_status_and_never_an_FS()
    {
        // Water is pumped into closed, saturated soil that cannot store it.
        var outcome = AtMeans(
            Section("[[0,4],[4,4],[8,1],[10,1]]")
                + "element_size = 1\n"
                + Soil("a", 20, 10, 20, Silt)
                + "[water]\nmodel = 'steady'\nboundary = [{ line = [[0,4],[4,4],[8,1],[10,1]], flux = 100 }]"
        );
        Assert.Equal((Status.SeepageFailed, null, null), (outcome.Status, outcome.Fs, outcome.Failed));
    }

    [Theory]
    [InlineData("permeability = 1e-6", "reservoir.level = 12\nduration = 1", "needs a retention curve")]
    [InlineData(Silt, "reservoir.levels = [[0, 12], [5, 8], [3, 9]]", "out of order: day 3 comes after day 5")]
    [InlineData(Silt, "reservoir = { from = 1, to = 4, rate = 1 }", "touches no face")]
    [InlineData(Silt, "reservoir = { from = 8, to = 12, rate = 1, side = 'left' }", "touches no face")]
    [InlineData(Silt, "reservoir.level = 12", "water.duration is missing")]
    [InlineData(Silt, "rain.intensity = 20\nduration = 3", "nothing fixes the level")]
    [InlineData(Silt, "reservoir = { from = 8, to = 12, rate = 1 }\nstability_at = [9]", "after the end")]
    [InlineData(
        Silt,
        "reservoir = { from = 8, to = 12, rate = 1 }\n[sweep]\n'water.reservoir.rat' = [1, 2]",
        "Did you mean `rate`?"
    )]
    [InlineData(
        Silt,
        "reservoir = { from = 8, to = 12, rate = 1 }\n[sweep]\n'water.reservoir.rate' = 2",
        "list of values"
    )]
    public void Bad_water_gets_one_message(string soil, string water, string says) =>
        Expect.Says(
            Assert
                .Single(
                    Assert
                        .Throws<InputException>(() =>
                            new SlopeModel(
                                Load(Section(Founded) + Soil("a", 20, 10, 20, soil) + Transient + water).Scenarios[0]
                            )
                        )
                        .Faults
                )
                .ToString(),
            "study.toml:",
            says
        );

    private static (SlopeModel Model, WetGround Water) Solve(string toml)
    {
        var model = new SlopeModel(Load(toml).Scenarios[0]);
        Assert.True(model.Water.AtMeans.Seepage is { Failure: null, MassBalanceError: < 1e-3 });
        return (model, model.Water.AtMeans);
    }

    private static double HeadAt(SlopeModel model, WetGround water, double x, double y) =>
        ((HeadWater)water.States[^1]).Head(model.ElementAt(new(x, y)), new Point(x, y));
}
