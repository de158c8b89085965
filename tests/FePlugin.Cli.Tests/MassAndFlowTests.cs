using System.Text.Json.Nodes;
using FePlugin.Exchange.Abaqus;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>What a run by finite elements says of each face, of its flow rule and of standing water.</summary>
public sealed class MassAndFlowTests : IDisposable
{
    // Duncan and Wright's embankment on clay, which is symmetrical. Spencer's method gives 1.201 in Slide2.
    private const string Embankment = """
        [section]
        surface = [[0, 15.24], [30.48, 15.24], [91.44, 45.72], [121.92, 45.72], [182.88, 15.24], [213.36, 15.24]]
        base = 0
        element_size = 5
        [soils.sand]
        unit_weight = 22
        cohesion = 0
        friction = 40
        bottom = 15.24
        [soils.clay]
        unit_weight = 22
        cohesion = 119.7
        friction = 0
        """;

    // Spencer's (1969) slope, to which his method gives 1.010 in Slide2.
    private const string WetSlope = """
        [section]
        surface = [[0, 40], [10, 40], [70, 10], [80, 10]]
        base = 0
        element_size = 2.5
        [soils.soil]
        unit_weight = 18
        cohesion = 10.8
        friction = 40
        ru = 0.5
        """;

    private const string FlowWarning = "depends much on the flow rule";

    private readonly Scratch scratch = new();
    private string printed = "";
    private int runs;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_bank_that_spreads_has_a_slide_each_way_and_the_volume_of_one()
    {
        var mean = Run(Embankment, "sampling.samples=2", "soils.clay.cohesion={mean=119.7,cov=0.001}")[
            "deterministic"
        ]!;
        var faces = mean["faces"]!.AsArray();
        Assert.Equal(["left", "right"], faces.Select(face => (string)face!["face"]!));
        foreach (var slide in faces.Append(mean))
        {
            Expect.Near(1.201, (double)slide!["fs"]!, 2);
            Expect.Near(2400, (double)slide["volume"]!, 10);
            Assert.Equal("deep", (string)slide["mode"]!);
        }

        Assert.All(Rows(scratch["1/results.csv"]), row => Expect.Near(2400, row.Number("volume"), 10));
        Expect.Says(printed, "Sliding to the left");
        Expect.Says(File.ReadAllText(scratch["1/report.html"]), "Sliding to the right");
    }

    // The gentler face is that of Griffiths and Lane's example 2, where Bishop's method gives 1.369.
    [Theory]
    [InlineData("[[0,5],[12,5],[20,15],[45,15],[65,5],[80,5]]", 1)]
    [InlineData("[[0,15],[15,15],[35,5],[55,5],[63,15],[80,15]]", 1)]
    [InlineData("[[0,5],[15,5],[35,15],[60,15],[60,5],[80,5]]", 0)]
    public void The_safer_face_has_the_FS_that_it_would_have_alone(string surface, int safer)
    {
        var mean = Run(Homogeneous(surface, cohesion: 10, friction: 20))["deterministic"]!;
        Expect.Near(1.369, (double)mean["faces"]![safer]!["fs"]!, 3);
        Assert.Equal((double)mean["fs"]!, (double)mean["faces"]![1 - safer]!["fs"]!);
    }

    [Fact]
    public void Each_face_with_no_cohesion_ravels_at_its_own_slope()
    {
        var mean = Run(Homogeneous("[[0,5],[10,5],[30,15],[40,15],[70,5],[80,5]]", 0, 35))["deterministic"]!;
        var tangent = Math.Tan(double.DegreesToRadians(35));
        Expect.Near(2 * tangent, (double)mean["faces"]![0]!["fs"]!, 1);
        Expect.Near(3 * tangent, (double)mean["faces"]![1]!["fs"]!, 1);
    }

    [Fact]
    public void One_face_is_stored_and_not_repeated_and_a_dry_gentle_slope_draws_no_warning()
    {
        var summary = Run(Homogeneous("[[0,15],[12,15],[32,5],[52,5]]", 10, 20), "solver.flow=davis");
        var face = Assert.Single(summary["deterministic"]!["faces"]!.AsArray())!;
        Assert.Equal("right", (string)face["face"]!);
        Assert.Equal((double)summary["deterministic"]!["volume"]!, (double)face["volume"]!);
        Assert.DoesNotContain("Sliding to the", printed, StringComparison.Ordinal);
        Assert.DoesNotContain(FlowWarning, summary["warnings"]!.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Davis_far_under_associated_flow_is_warned_of()
    {
        var summary = Run(WetSlope, "solver.flow=davis", "section.element_size=2");
        Expect.Near(1.010, (double)summary["deterministic"]!["associated_fs"]!, 2);
        Expect.Says(summary["warnings"]!.ToString(), FlowWarning);
    }

    [Fact]
    public void The_drift_of_non_associated_flow_with_the_mesh_is_measured_and_warned_of()
    {
        var summary = Run(WetSlope, "solver.flow=non-associated", "solver.mesh_check=true");
        var mean = summary["deterministic"]!;

        // Associated flow falls by 1 % between these meshes.
        Assert.InRange((double)mean["finer_mesh_fs"]! / (double)mean["fs"]!, 0.8, 0.96);
        Expect.Says(summary["warnings"]!.ToString(), "The mesh is coarse");
        Expect.Says(summary["warnings"]!.ToString(), FlowWarning);
    }

    [Fact]
    public void Sand_that_does_not_dilate_cannot_hold_a_crust_down_by_tension()
    {
        const string Uplift = """
            [section]
            surface = [[0, 16], [12, 16], [24, 10], [44, 10]]
            base = 4
            element_size = 1.5
            [soils.clay]
            unit_weight = 17
            cohesion = 40
            friction = 0
            bottom = 8
            [soils.sand]
            unit_weight = 19
            cohesion = 0
            friction = 32
            [water]
            line = [[0, 14], [24, 11.6], [44, 11.6]]
            load = false
            """;

        // The crust is half of a beam with fixed ends, 40 m long and 2 m deep, which fails when qL²/16 = ct²/2F.
        var netUplift = 9.81 * 3.6 - 17 * 2;
        var beam = 40 * 2 * 2 / 2 / (netUplift * 40 * 40 / 16);
        Expect.Near(beam, (double)Run(Uplift, "solver.flow=non-associated")["deterministic"]!["fs"]!, 8);
    }

    [Theory]
    [InlineData("water.model=steady", 0)]
    [InlineData("water.reservoir.level=14", 9.81 * 4 * 8 / 2)]
    public void A_coupled_deck_loads_a_lining_with_the_reservoir_alone(string setting, double weightOfWater)
    {
        const string Lined = """
            [section]
            surface = [[0, 20], [18, 20], [38, 10], [55, 10]]
            base = 0
            element_size = 2.5
            [soils.silt]
            unit_weight = 19
            cohesion = 8
            friction = 28
            permeability = 2e-6
            retention = { model = "vgm", a = 8, n = 1.6, theta_s = 0.4, theta_r = 0.05 }
            [solver]
            kind = "abaqus"
            [sampling]
            samples = 0
            [water]
            model = "steady"
            far_level = 18
            boundary = [{ line = [[18, 20], [38, 10]], flux = 0 }]
            """;
        File.WriteAllText(scratch["study.toml"], Lined);
        Do("decks", scratch["study.toml"], "--out", scratch["decks"], "--set", setting);
        var deck = new Deck(Directory.GetFiles(scratch["decks"], "*.inp")[0]);
        var mesh = new DeckModel(deck).Top;
        double Weight(string[] load)
        {
            var nodes = mesh.Elements.Single(e => Invariant($"{e.Label.Number}") == load[0]).Nodes;
            var side = load[1][1] - '1';
            var (from, to) = (mesh.Nodes[nodes[side]], mesh.Nodes[nodes[(side + 1) % (nodes.Length / 2)]]);
            var pressure = double.Parse(load[2], System.Globalization.CultureInfo.InvariantCulture);
            return (from.X + to.X) / 2 is > 18 and < 38 ? pressure * (from.X - to.X) : 0;
        }

        // The face that the waterline crosses takes the mean of its ends, which is up to 4 kN too much.
        var lines = File.ReadLines(Directory.GetFiles(scratch["decks"], "*.inp")[0]);
        var loads = lines.Select(line => line.Split(',', StringSplitOptions.TrimEntries));
        Assert.Equal(weightOfWater, loads.Where(load => load is [_, "P1" or "P2" or "P3" or "P4", _]).Sum(Weight), 4.0);
    }

    private static string Homogeneous(string surface, double cohesion, double friction) =>
        Invariant($"[section]\nsurface = {surface}\nbase = 0\nelement_size = 1.25\n")
        + Invariant($"[soils.a]\nunit_weight = 20\ncohesion = {cohesion}\nfriction = {friction}\n");

    private JsonNode Run(string study, params string[] settings)
    {
        File.WriteAllText(scratch["study.toml"], study);
        var folder = scratch[Invariant($"{++runs}")];
        string[] all = ["sampling.samples=0", "solver.mesh_check=false", .. settings];
        printed = Do(["run", scratch["study.toml"], "--out", folder, .. all.SelectMany(one => new[] { "--set", one })]);
        return Summary(folder);
    }
}
