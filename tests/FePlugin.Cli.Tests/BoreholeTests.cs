using System.Text.Json.Nodes;
using FePlugin.Exchange.GeoStudio;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class BoreholeTests : IDisposable
{
    private const string Statistics =
        "cohesion = { mean = 40, cov = 0.3 }\ncorrelation = { model = 'spherical', range = [10, 4] }\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_simulated_field_gives_back_its_statistics_as_lines_that_a_study_takes()
    {
        Do(
            "fields",
            Study(Statistics),
            "--out",
            scratch["field"],
            "--set",
            "section.surface=[[0,42],[110,42],[120,38]]"
        );
        var rows = Rows(scratch["field/fields.csv"]).Select(row => $"{row["x"]},{row["y"]},{row["cohesion"]}");
        Do(
            "variogram",
            scratch.Write("site.csv", "x,y,cohesion (kPa)\n" + string.Join('\n', rows)),
            "--log",
            "--out",
            scratch["out"]
        );
        var found = Variogram();
        Expect.Near(10, (double)found["range"]![0]!, 20);
        Expect.Near(4, (double)found["range"]![1]!, 20);
        Expect.Near(Math.Log(1.09), (double)found["sill"]!, 15);
        var soil = Studies.Scenarios.Study.Load(Study((string)found["study"]!)).Scenarios[0].Soils[0].Soil;
        Expect.Near(40, soil.Mean(Soils.Property.Cohesion), 5);
        Expect.Near((double)found["fluctuation"]![0]!, soil.Correlation!.Along, 1);
    }

    [Fact]
    public void A_short_log_with_a_repeated_depth_fixes_no_range()
    {
        var rows = Enumerable
            .Range(1, 14)
            .Append(3)
            .Select((depth, i) => Invariant($"{depth},{20 + 2 * depth + 3 * Math.Sin(i)}"));
        var (code, output, error) = Run(
            "variogram",
            scratch.Write("log.csv", "depth (m),su (kPa)\n" + string.Join('\n', rows)),
            "--trend",
            "depth",
            "--out",
            scratch["out"]
        );
        Assert.Equal(0, code);
        Expect.Says(
            error + output,
            "Line 16 repeats the location of line 4",
            "too few to fix a range",
            "# correlation"
        );
        Assert.Null(Variogram()["range"]);
        Expect.Near(-2, (double)Variogram()["trend"]!["slope"]![1]!, 10);
        Expect.Says(
            Refused("variogram", scratch.Write("few.csv", "depth,su\n1,20\n2,25\n3,22\n"), "--out", scratch["out"]),
            "few.csv:4",
            "too few"
        );
        Expect.Says(
            Refused("variogram", scratch.Write("zero.csv", "depth,su\n1,20\n2,0\n"), "--log", "--out", scratch["out"]),
            "zero.csv:3",
            "no logarithm"
        );
    }

    [Fact]
    public void Fields_pass_through_their_own_soils_rows_and_repeats_are_averaged()
    {
        scratch.Write(
            "holes.csv",
            "soil,x,y,c (MPa)\nclay,5.2,4.3,0.025\nsand,5.2,9,0.001\nclay,20.4,2.2,0.04\nclay,20.4,2.2,0.09\n"
                + "clay,12,3,\n"
        );
        var (code, _, error) = Run(
            "fields",
            Study(Statistics + "measurements = 'holes.csv'"),
            "--out",
            scratch["out"],
            "--set",
            "sampling.samples=3"
        );
        Assert.Equal(0, code);
        Expect.Says(error, "holes.csv:4 and holes.csv:5");
        var certain = Rows(scratch["out/fields.csv"])
            .GroupBy(row => row["element"])
            .Where(e => e.DistinctBy(row => row["cohesion"]).Count() == 1)
            .Select(e => e.First())
            .OrderBy(row => row.Number("x"))
            .ToList();
        Assert.Equal([25, 60], certain.Select(row => Math.Round(row.Number("cohesion"), 5)));
        Assert.InRange(double.Hypot(certain[0].Number("x") - 5.2, certain[0].Number("y") - 4.3), 0, 0.8);
    }

    [Fact]
    public void A_soil_named_on_its_first_row_alone_keeps_its_rows_and_a_misspelt_one_is_pointed_at()
    {
        scratch.Write("holes.csv", "soil,x,y,cohesion\nclay,5,4,30\n,12,3,35\nclai,20,2,40\n");
        var (code, output, error) = Run(
            "check",
            Study(Statistics + "measurements = 'holes.csv'"),
            "--out",
            scratch["out"]
        );
        Assert.Equal(0, code);
        Expect.Says(output + error, "2 values", "no soil \"clai\"", "line 4");

        var rows = Enumerable
            .Range(0, 24)
            .Select(i => Invariant($"{(i == 0 ? "sand" : i == 12 ? "clay" : "")},{i},{(i < 12 ? 5 : 40 + i % 2 * 2)}"));
        Do(
            "variogram",
            scratch.Write("log.csv", "soil,depth,su\n" + string.Join('\n', rows)),
            "--soil",
            "clay",
            "--out",
            scratch["out"]
        );
        Assert.Equal((12, 41), ((int)Variogram()["points"]!, (double)Variogram()["mean"]!));
    }

    [Fact]
    public void Positions_in_plan_are_not_taken_for_a_section_nor_an_unknown_unit_for_the_default()
    {
        var rows = Enumerable.Range(0, 60).Select(i => Invariant($"{i / 5},{i / 5 % 3},{i % 5},{3 + Math.Sin(i)}"));
        Expect.Says(
            Refused(
                "variogram",
                scratch.Write("plan.csv", "x,y,depth,su\n" + string.Join('\n', rows)),
                "--out",
                scratch["out"]
            ),
            "plan.csv:3",
            "not the level"
        );
        Do(
            "variogram",
            scratch.Write("units.csv", "x,no,depth,cohesion (ton/acre)\n" + string.Join('\n', rows)),
            "--out",
            scratch["out"]
        );
        Expect.Says(
            Run("check", Study((string)Variogram()["study"]!), "--out", scratch["check"]).Error,
            "ton/acre\" is not a stress"
        );
    }

    [Fact]
    public void A_run_that_read_one_sheet_of_a_workbook_opens_again()
    {
        const string Write =
            "import openpyxl, sys; book = openpyxl.Workbook(); sheet = book.create_sheet('holes'); "
            + "sheet.append(['x', 'y', 'cohesion']); sheet.append([5, 4, 30]); book.save(sys.argv[1])";
        Needs.Run(Needs.Python("openpyxl"), "-c", Write, scratch["site.xlsx"]);
        Do(
            "run",
            Study(Statistics + "measurements = 'site.xlsx#holes'"),
            "--out",
            scratch["out"],
            "--set",
            "solver.kind=bishop"
        );
        File.Delete(scratch["site.xlsx"]);
        Expect.Says(Do("status", scratch["out"]), "finished");
    }

    [Theory]
    [InlineData("x,y,cohesion\n5,4,30\n28,9,35\n", "holes.csv:3", "outside the soil clay")]
    [InlineData("x,y,cohesion\n5,4,30\n6,4,35000\n", "holes.csv:3", "cannot be 35000")]
    [InlineData("x,depth,cohesion\n5,4,30\n", "holes.csv:1", "not the depth")]
    [InlineData("x,y,friction\n5,4,30\n", "holes.csv:1", "`cohesion`")]
    public void Bad_measurements_are_named(string table, string place, string says)
    {
        scratch.Write("holes.csv", table);
        Expect.Says(
            Refused("fields", Study(Statistics + "measurements = 'holes.csv'"), "--out", scratch["out"]),
            place,
            says
        );
    }

    private JsonNode Variogram() => JsonNode.Parse(File.ReadAllText(scratch["out/variogram.json"]))!;

    private string Study(string soil) =>
        scratch.Write(
            "study.toml",
            $"""
            section = {"{"} surface = [[0, 10], [10, 10], [22, 5], [30, 5]], base = 0, element_size = 1 {"}"}
            field.method = "sequential"
            sampling.samples = 1
            [soils.clay]
            unit_weight = 19
            friction = 0
            {soil}
            """
        );
}
