using System.Text.Json.Nodes;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>A bank with two faces, and land behind it.</summary>
public sealed class LeveeTests : IDisposable
{
    private const string Levee = """
        solver = { kind = "bishop", search.surfaces = 500 }
        [section]
        surface = [[0, 4], [10, 4], [22, 10], [26, 10], [36, 4], [50, 4], [74, 9.5], [80, 9.5]]
        base = 0
        element_size = 1.5
        [soils.fill]
        unit_weight = 19
        cohesion = 5
        friction = 27
        permeability = 1e-5
        retention = { model = "vgm", a = 8, n = 1.5, theta_s = 0.42, theta_r = 0.06 }
        [water]
        model = "steady"
        far_level = 4
        reservoir = { side = "left", level = 9 }

        """;

    private const string HighHill =
        "section.surface=[[0, 4], [10, 4], [22, 10], [26, 10], [36, 4], [50, 4], [74, 10.5], [80, 10.5]]";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_hill_inland_does_not_let_the_river_behind_the_levee()
    {
        var low = Solve("low");
        var high = Solve("high", HighHill);
        Expect.Near((double)low["deterministic"]!["fs"]!, (double)high["deterministic"]!["fs"]!, percent: 2);
        Expect.Says(high["warnings"]!.ToJsonString(), "holds the reservoir back");
    }

    [Fact]
    public void A_far_level_above_the_ground_is_warned_of() =>
        Expect.Says(Solve("run", "water.far_level=11")["warnings"]!.ToJsonString(), "above the ground at its end");

    [Fact]
    public void The_stronger_face_has_its_own_weakest_time()
    {
        string[] flood =
        [
            "section.surface=[[0, 4], [10, 4], [38, 12], [42, 12], [52, 4], [62, 4]]",
            "water.model=transient",
            "water.reservoir.levels=[[0, 4], [1, 11], [8, 11], [18, 4], [19, 4], [20, 11.5], [26, 11.5], "
                + "[26.5, 6], [27, 11.6], [28, 11.6], [40, 4]]",
        ];
        double Riverward(string name, params string[] more) =>
            (double)Solve(name, [.. flood, .. more])["deterministic"]!["faces"]![0]!["fs"]!;

        // The sharp fall that ends on day 26.5 is the worst for that face.
        Assert.InRange(Riverward("default") / Riverward("named", "water.stability_at=[18, 26.5, 40]"), 0.95, 1.01);
    }

    private JsonNode Solve(string name, params string[] settings)
    {
        var flags = settings.SelectMany(setting => (string[])["--set", setting]);
        Do(["run", scratch.Write("study.toml", Levee), "--out", scratch[name], .. flags]);
        return Summary(scratch[name]);
    }
}
