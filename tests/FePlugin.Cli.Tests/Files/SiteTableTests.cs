using System.Text;
using FePlugin.Exchange.Tables;
using FePlugin.Retention;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tasks.SiteData;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Boreholes, soundings and laboratory points in the tables that sites give.</summary>
public sealed class SiteTableTests : IDisposable
{
    private const string Heads = "1,0.41\n10,0.40\n30,0.37\n100,0.29\n300,0.2\n1000,0.14\n3000,0.11\n15000,0.08\n";

    private const string Holes = "BH1,,20,18,12\n,,20,15,4\n,,20,12,3\nBH2,,30,13,11\n,,30,11,4\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(",,x,y,cohesion (kPa)\n" + Holes, "'t.csv'", 0)]
    [InlineData(",,x,y,cohesion\n" + Holes + ",,30,9,-999\n,,9999,8,5\n", "['t.csv']", 2)]
    [InlineData(",,x,y,vane\n" + Holes + ",,30,9,0\n", "{ file = 't.csv', column = 'vane', missing = 0 }", 1)]
    [InlineData(",,x,y,vane\n" + Holes, "[{ file = 't.csv', column = 5, unit = 'kPa' }]", 0)]
    public void Every_measurement_is_used_and_no_code(string table, string key, int leftOut)
    {
        var plain = Load("hole,note,x,y,cohesion (kPa)\n" + Holes, "measurements = 't.csv'").Soils[0].Soil.Measurements;
        var scenario = Load(table, $"measurements = {key}");
        Assert.Equal(5, plain.Count);
        Assert.Equal(plain, scenario.Soils[0].Soil.Measurements);
        Assert.Equal((5, leftOut), (scenario.Tables[0].RowsUsed, scenario.Tables[0].RowsLeftOut));
        Assert.Equal(
            leftOut > 0,
            scenario.Warnings.Any(w => w.ToString().Contains("no data", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("Borehole ID", null)]
    [InlineData("CPT No.", null)]
    [InlineData("Sounding name", null)]
    [InlineData("LOCA_ID", null)]
    [InlineData("Test", null)]
    [InlineData("勘探点编号", null)]
    [InlineData("Puits", "`Puits` is taken to name the soundings")]
    [InlineData("", "`column 1` is taken to name the soundings")]
    public void Soundings_are_told_apart(string heading, string? says)
    {
        var data = Spatial($"{heading},depth (m),su (kPa)\n{Soundings()}");
        Assert.Equal([12, 12, 12], data.Samples.CountBy(s => s.Group).Select(group => group.Value));
        if (says is null)
            Assert.Empty(data.Warnings);
        else
            Expect.Says(Assert.Single(data.Warnings).ToString(), says);
    }

    [Fact]
    public void Groups_that_are_not_used_are_reported()
    {
        var layers = Enumerable.Range(0, 12).Select(i => Invariant($"{(i < 6 ? "crust" : "peat")},{i},{20 + i % 5}\n"));
        Expect.Says(
            Spatial("stratum,depth,su (kPa)\n" + string.Concat(layers)).Warnings[0].ToString(),
            "`stratum`",
            "peat"
        );
        var stacked = Enumerable.Range(0, 24).Select(i => Invariant($"{i % 12 + i / 12 * 0.5},{20 + i % 5}\n"));
        Expect.Says(
            Spatial("depth,su (kPa)\n" + string.Concat(stacked)).Warnings[0].ToString(),
            "start again on line 14"
        );
    }

    [Theory]
    [InlineData("13,-9999", "no data")]
    [InlineData("13,999.9", "no data")]
    [InlineData("-999,30", "no data")]
    [InlineData("NaN,30", "no data")]
    [InlineData("13,-5", "impossible")]
    public void A_code_or_an_impossible_strength_is_no_sample(string row, string says)
    {
        var data = Spatial($"borehole,depth,su (kPa)\n{Soundings()}CPT 2,{row}\n");
        Assert.Equal(36, data.Samples.Count);
        Expect.Says(Assert.Single(data.Warnings).ToString(), says, "line 38");
    }

    [Fact]
    public void Variogram_takes_a_unit_and_codes_as_flags()
    {
        var file = scratch.Write("t.csv", $"borehole,depth,su\n{Soundings()}CPT 2,13,0\n");
        var (code, output, error) = Tool.Run(
            "variogram",
            file,
            "--unit",
            "psf",
            "--missing",
            "-1",
            "--missing",
            "0",
            "--out",
            scratch["out"]
        );
        Assert.Equal(0, code);
        Expect.Says(output + error, "36 locations", " psf\"", "no data");
        Expect.Says(Spatial($"borehole,depth,su\n{Soundings()}").Warnings[0].ToString(), "taken to be in kPa");
    }

    [Theory]
    [InlineData("h,theta\n" + Heads, "cm", "theta")]
    [InlineData("h,theta\n" + Heads, "cm", "h")]
    [InlineData("a,b\n" + Heads, "cm", "b")]
    [InlineData("Heads in cm\nh,theta\n" + Heads, null, "theta")]
    [InlineData("h (cm),theta\n" + Heads + "500,-999\n-9999,0.3\n", null, "theta")]
    public void Heads_are_read_in_the_unit_that_is_given(string table, string? unit, string column)
    {
        var points = RetentionData.Read(new(Parse(table)) { Unit = unit }, null, [column]).Points;
        Assert.Equal(8, points.Count);

        // A metre of water is 9.81 kPa.
        Assert.Equal((9.81, 0.29), (Math.Round(points[3].Suction, 9), Math.Round(points[3].Value, 9)));
    }

    [Fact]
    public void Swcc_asks_for_the_unit_of_a_head_and_takes_it_as_a_flag()
    {
        string[] command =
        [
            "swcc",
            scratch.Write("t.csv", "h,theta\n" + Heads),
            "--out",
            scratch["out"],
            "--steps",
            "1000",
        ];
        Expect.Says(Tool.Refused(command), "--unit");
        Expect.Says(Tool.Do([.. command, "--column", "theta", "--unit", "cm"]), "8 points");
    }

    [Fact]
    public void A_study_reads_a_retention_table_with_its_unit_and_warns_if_there_is_none()
    {
        var given = Load("h,theta\n0,0.4\n50,-999\n100,0.2\n", "retention.points = { file = 't.csv', unit = 'cm' }");
        var curve = (TabulatedCurve)given.Soils[0].Soil.Hydraulics!.Retention;
        Assert.Equal([0, 9.81], curve.Contents.Select(p => Math.Round(p.X, 9)));
        Expect.Says(string.Join('\n', given.Warnings), "`-999`");

        var assumed = Load("suction,theta\n0,0.4\n100,0.2\n", "retention.points = 't.csv'");
        Expect.Says(string.Join('\n', assumed.Warnings), "taken to be in kPa");
        Assert.True(assumed.Tables[0].Columns[0].UnitAssumed);
    }

    private static string Soundings() =>
        string.Concat(
            Enumerable.Range(0, 36).Select(i => Invariant($"CPT {i / 12},{i % 12 + 1},{40 + 9 * Math.Sin(i):0.0}\n"))
        );

    private static Table Parse(string text) => Table.Read("t.csv", Encoding.UTF8.GetBytes(text));

    private static SpatialData Spatial(string text) => SpatialData.Read(new(Parse(text)), new());

    private Scenario Load(string table, string more)
    {
        scratch.Write("t.csv", table);
        var study = $$"""
            section = { surface = [[0, 20], [18, 20], [38, 10], [55, 10]], base = 0 }
            [soils.clay]
            unit_weight = 19
            cohesion = { mean = 8, cov = 0.4 }
            friction = 20
            correlation = { model = "exponential", fluctuation = [40, 4] }
            {{more}}
            """;
        return Study.Load(scratch.Write("study.toml", study)).Scenarios[0];
    }
}
