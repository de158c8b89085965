using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Cli.Tests.Files;

/// <summary>One ground line in the tables that surveyors give.</summary>
public sealed class LineTableTests : IDisposable
{
    private const string Rows = "0,20\n18,20\n38,10\n55,10\n";

    private static readonly Point[] Ground = [new(0, 20), new(18, 20), new(38, 10), new(55, 10)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(",,x,y\n,,0,20\n,,18,20\n,,38,10\n,,55,10\n")]
    [InlineData(",,0,20,\n,,18,20,\n,,38,10,\n,,55,10,\n")]
    [InlineData("x,y,z\n0,0,20\n18,0,20\n38,0,10\n55,0,10\n")]
    [InlineData("x,y,z\n7,0,20\n7,18,20\n7,38,10\n7,55,10\n")]
    [InlineData("x,y,z\n0,20,0\n18,20,0\n38,10,0\n55,10,0\n")]
    [InlineData("0,0,20\n18,0,20\n38,0,10\n55,0,10\n")]
    [InlineData("x,z\n" + Rows)]
    [InlineData("Chainage,RL (m AOD)\n" + Rows)]
    [InlineData("桩号,高程\nK0+000,20\nK0+018,20\nK0+038,10\nK0+055,10\n")]
    [InlineData("Station,Offset,Elevation\n1+200,0,20\n1+200,18,20\n1+200,38,10\n1+200,55,10\n")]
    [InlineData("x,y,distance,z\n1,1,0,20\n9,9,18,20\n20,20,38,10\n30,30,55,10\n")]
    [InlineData("x,y\n0 m,2000 cm\n18 m,2000 cm\n38 m,10 m\n55 m,10 m\n")]
    [InlineData("Distances in m, elevations in cm\n0,2000\n18,2000\n38,1000\n55,1000\n")]
    [InlineData("x,b,c\n0,1,2000\n1800,1,2000\n3800,1,1000\n5500,1,1000\n", "column = 'c', unit = 'cm'")]
    public void Plain_forms_are_read_without_a_word(string text, string options = "")
    {
        var scenario = Load(text, options);
        AssertGround(Ground, scenario);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("Station,Elevation\n0+00,20\n0+18,20\n0+38,10\n0+55,10\n", "usually in feet")]
    [InlineData("x,y\n0,20\n18,20\n25,-999\n38,10\n55,10\n", "`-999` in `y` on line 4")]
    [InlineData("x,y\n" + Rows + "-9999,-9999\n60,NaN\n", "2 rows with no data")]
    [InlineData("x,y (cm)\n0,2000\n18,2000\n38,1000\n55,1000\n", "`x` has no unit")]
    [InlineData("Unit: chains\nx,y\n" + Rows, "Unit: chains")]
    [InlineData("x,elevation,water\n0,20,5\n18,20,5\n38,10,4\n55,10,4\n", "not from `water`")]
    [InlineData("y,z\n" + Rows, "`z` for the level")]
    [InlineData("x (ft),y (ft)\n" + Rows, "is said to be in ft", "unit = 'm'")]
    [InlineData("x,y\n0,20\n18,20\n25,-1\n38,10\n55,10\n", "`-1`", "missing = [-1]")]
    public void A_guess_or_a_gap_is_named(string text, string says, string options = "")
    {
        var scenario = Load(text, options);
        AssertGround(Ground, scenario);
        Expect.Says(string.Join('\n', scenario.Warnings), says);
    }

    [Theory]
    [InlineData("distance,depth\n" + Rows, "is a depth")]
    [InlineData("easting,northing\n" + Rows, "survey in plan")]
    [InlineData("x,y,z\n0,0,20\n18,5,20\n38,9,10\n", "survey in plan")]
    [InlineData("x,y\n0,20\n18,-5555\n38,10\n55,10\n", "impossibly far")]
    [InlineData("x,y\n0,-999\n55,-999\n", "missing = []")]
    [InlineData("x,y\n" + Rows, "no column `level`", "column = 'level'")]
    [InlineData("x,y\n" + Rows, "not that of a length", "unit = 'kPa'")]
    [InlineData("x,y\n" + Rows, "Did you mean `unit`", "units = 'ft'")]
    [InlineData("x,y\n" + Rows, "not a series", "time = 'x'")]
    public void What_is_no_line_is_refused(string text, string says, string options = "") =>
        Expect.Says(Assert.Throws<InputException>(() => Load(text, options)).Message, says);

    [Fact]
    public void A_unit_in_a_title_is_used_and_recorded()
    {
        var scenario = Load("Section A\nUnit: ft\n\nDistance,Elevation\n0,66\n60,66\n90,-999\n125,33\n180,33\n");
        AssertGround([new(0, 20.1168), new(18.288, 20.1168), new(38.1, 10.0584), new(54.864, 10.0584)], scenario);
        var reading = Assert.Single(scenario.Tables);
        Assert.Equal(
            ("section.surface", "t.csv", 4, 1),
            (reading.Key, reading.File, reading.RowsUsed, reading.RowsLeftOut)
        );
        Assert.Equal(
            [new ColumnReading("Distance", "distance", "ft"), new("Elevation", "level", "ft")],
            reading.Columns
        );
    }

    private static void AssertGround(Point[] expected, Scenario scenario) =>
        Assert.Equal(expected, scenario.Section.GroundLine!.Points, (a, b) => (a - b).Length < 1e-9);

    private Scenario Load(string table, string options = "")
    {
        scratch.Write("t.csv", table);
        var surface = options.Length > 0 ? $"{{ file = 't.csv', {options} }}" : "'t.csv'";
        var study = $"[section]\nsurface = {surface}\nbase = 0\n[soils.clay]\n{Made.Properties}";
        return Study.Load(scratch.Write("study.toml", study)).Scenarios[0];
    }
}
