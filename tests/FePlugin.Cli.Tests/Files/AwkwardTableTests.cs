using System.Text.Json.Nodes;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Awkward tables give the results that the same data give when typed plainly.</summary>
public sealed class AwkwardTableTests : IDisposable
{
    private const string Clay = """
        section = { surface = [[0, 20], [18, 20], [38, 10], [55, 10]], base = 0 }
        solver = { kind = "bishop", search.surfaces = 400 }
        sampling.samples = 0
        [soils.clay]
        unit_weight = 19
        cohesion = { mean = 8, cov = 0.4 }
        friction = 20
        correlation = { model = "exponential", fluctuation = [40, 4] }
        measurements = "table.csv"
        """;

    private const string Silt = """
        section = { surface = "table.csv", base = 0 }
        solver.kind = "bishop"
        soils.silt = { unit_weight = 19, cohesion = 8, friction = 28 }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("Section A|Unit: ft||Distance,Elevation|0,66|60,66|125,33|180,33", 1.675)]
    [InlineData(",,x,y|,,0,20|,,18,20|,,38,10|,,55,10", 1.696)]
    [InlineData("x,y,z|0,0,20|18,0,20|38,0,10|55,0,10", 1.696)]
    [InlineData("Station,Elevation|0+00,20|0+18,20|0+38,10|0+55,10", 1.696)]
    public void A_profile(string table, double fs) => Expect.Near(fs, FsAtMeans(Silt, table), percent: 0.5);

    [Fact]
    public void Boreholes_that_are_named_only_on_their_first_rows()
    {
        const string Table = ",,x,y,cohesion (kPa)|BH1,,20,18,12|,,20,15,4|,,20,12,3|BH2,,30,13,11|,,30,11,4";
        Expect.Near(1.201, FsAtMeans(Clay, Table), percent: 0.5);
    }

    [Fact]
    public void Soundings_under_borehole_id()
    {
        var table = Path.Combine(Needs.Repository, "tests", "FePlugin.Cli.Tests", "Files", "Tables", "soundings.csv");
        Do("variogram", table, "--out", scratch["fit"]);
        var fit = JsonNode.Parse(File.ReadAllText(scratch["fit/variogram.json"]))!;
        Expect.Near(7.42, Math.Sqrt((double)fit["sill"]!), percent: 0.5);
    }

    private double FsAtMeans(string study, string table)
    {
        scratch.Write("table.csv", table.Replace('|', '\n') + "\n");
        Do("run", scratch.Write("study.toml", study), "--out", scratch["run"]);
        return (double)Summary(scratch["run"])["deterministic"]!["fs"]!;
    }
}
