using FePlugin.Geometry;
using FePlugin.Studies.Models;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Water;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>Water stands only where a reservoir, a head or a water line puts it.</summary>
public class PondTests
{
    private const string Bank = """
        [section]
        surface = [[0, 20], [18, 20], [38, 10], [55, 10]]
        base = 0
        [soils.silt]
        unit_weight = 19
        cohesion = 8
        friction = 28
        permeability = 2e-6
        retention = { model = "vgm", a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }
        [solver]
        kind = "bishop"
        search.surfaces = 600
        [water]
        model = "steady"
        far_level = 18

        """;

    private const string Coarse = "section.element_size=2";
    private const string Seal = "[[water.boundary]]\nline = [[18, 20], [38, 10], [45, 10]]\nflux = 0\n";
    private const string Lining = "[[water.boundary]]\nline = [[18, 20], [38, 10]]\nflux = 0\n";

    private static readonly Point LowOnFace = new(35.1, 11.45);
    private static readonly Point BeyondToe = new(50.1, 10);

    [Theory]
    [InlineData("bishop")]
    [InlineData("spencer")]
    public void Pressure_behind_a_sealed_face_does_not_prop_it_up(string solver)
    {
        var sealedFace = AtMeans(Bank + Seal, $"solver.kind={solver}").Fs!.Value;
        Expect.Near(AtMeans(Bank + Seal, $"solver.kind={solver}", "water.load=false").Fs!.Value, sealedFace, 1e-6);
        Assert.InRange(sealedFace, 0.5, 1.05);
    }

    [Fact]
    public void Circles_keep_their_cohesion_there_and_the_elements_say_that_the_face_bursts()
    {
        var prepared = new PreparedScenario(Load(Bank + Seal).Scenarios[0]);
        List<Outcome> outcomes = [];
        prepared.Solver.Solve([prepared.Model.Ground.AtMeans], outcomes.Add, Expect.Token);
        var mean = Assert.Single(outcomes);
        Expect.Near(0.974, mean.Fs, 1);
        Assert.Equal("elements-read-lower", mean.SecondOpinion?.Code);
    }

    [Fact]
    public void Nor_does_it_in_finite_elements() => Assert.True(AtMeans(Bank + Seal, "solver.kind=fem", Coarse).Failed);

    [Theory]
    [InlineData("flux = 0")]
    [InlineData("flux = 500")]
    public void It_is_neither_a_load_nor_overburden_nor_drawn(string condition)
    {
        var model = Model(Bank + Seal.Replace("flux = 0", condition, StringComparison.Ordinal), "soils.silt.ru=0.2");
        var water = model.Water.AtMeans.States[0];
        var head = WaterModel.HeadOf(water)!;
        Assert.True(head.Head(model.ElementAt(LowOnFace), LowOnFace) > 1);
        Assert.Equal(0, PondAt(model, water, LowOnFace));
        var below = LowOnFace with { Y = LowOnFace.Y - 3 };
        Expect.Near(0.2 * 19 * 3, water.Pressure(model.ElementAt(below), below), 1e-6);
        Assert.Empty(Backdrop.Ponds(SectionView.Of(model), head));
    }

    [Fact]
    public void A_reservoir_weighs_on_its_lining_by_its_own_level_on_each_day()
    {
        var model = Model(
            Bank + Lining,
            "water.model=transient",
            "water.reservoir.levels=[[0, 16], [4, 12]]",
            "water.stability_at=[0, 2, 4]"
        );
        foreach (var (level, water) in ((double[])[16, 14, 12]).Zip(model.Water.AtMeans.States))
        {
            Expect.Near(9.81 * (level - LowOnFace.Y), PondAt(model, water, LowOnFace), 1e-6);
            Expect.Near(9.81 * (level - BeyondToe.Y), PondAt(model, water, BeyondToe), 1e-6);
        }
    }

    [Theory]
    [InlineData("head = 12", true)]
    [InlineData("pressure_head = 2", false)]
    public void A_head_stands_on_its_own_line_alone(string condition, bool warns)
    {
        var model = Model($"{Bank}{Lining}[[water.boundary]]\nline = [[38, 10], [55, 10]]\n{condition}\n");
        var water = model.Water.AtMeans.States[0];
        Expect.Near(9.81 * 2, PondAt(model, water, BeyondToe), 1e-6);
        Assert.Equal(0, PondAt(model, water, LowOnFace));
        Assert.Equal(warns, model.Warnings.Any(warning => warning.Code == "head-ends-under-water"));
    }

    [Fact]
    public void Ground_with_no_condition_is_closed_in_a_project_and_a_head_counts_only_on_its_days()
    {
        var model = Model(Bank + "[[water.boundary]]\nline = [[38, 10], [55, 10]]\nhead = 12\n");
        var own = model.Scenario.Water.Seepage!;
        var staged = own with { GroundSeeps = false, Segments = [own.Segments[0] with { Days = (1, 2) }] };
        var ponds = new BoundaryLayout(staged, model.Mesh, model.Boundary).Ponds;
        double Depth(Point point, double day) => ponds.Depth(model.ElementAt(point), point, day, head: 2);
        Assert.Equal(
            [0, 2, 0, 0],
            [Depth(BeyondToe, 1), Depth(BeyondToe, 2), Depth(BeyondToe, 3), Depth(LowOnFace, 2)]
        );
    }

    private static SlopeModel Model(string toml, params string[] overrides) =>
        new(Load(toml, [Coarse, .. overrides]).Scenarios[0]);

    private static double PondAt(SlopeModel model, PoreWater water, Point point) =>
        water.Ponding(model.ElementAt(point with { Y = point.Y - 1e-6 }), point);
}
