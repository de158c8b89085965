using System.Text;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tests.Tables;

/// <summary>Which rows are data, which unit holds, and which cells are no data.</summary>
public sealed class TableLayoutTests
{
    [Theory]
    [InlineData(",,x,y\nBH1,,1,5\n,,2,6\n,,3,7\n")]
    [InlineData("Survey\n,,,\n,,x,y\n,,1,5\n,,2,6\n,,x,y\n,,3,7\n,,Total,18\n")]
    [InlineData("Latitude,45.2,Longitude,8.1\nname,x,y\nA,1,5\nB,2,6\nC,3,7\n")]
    [InlineData("hole\tx\ty\nBH 1\t1\t5\nBH 1\t2\t6\nBH 2\t3\t7\n")]
    [InlineData("hole,x,y\n**BH1**,1,5\n** a note\nBH1,2,6\nBH2,3,7\n")]
    [InlineData("x,y\nm,m\n1,5\n2,6\nx,y\nm,m\n3,7\n")]
    [InlineData("# 1 2 3 4\n# 5 6 7 8\nagency\tx\ty\n5s\t15s\t14n\nXX\t1\t5\nXX\t2\t6\nXX\t3\t7\n")]
    public void Every_row_of_data_is_kept_and_no_other(string text)
    {
        var table = Read(text);
        Assert.Equal([1, 2, 3], Column(table, table.Named("x")));
        Assert.Equal([5, 6, 7], Column(table, table.Named("y")));
    }

    [Fact]
    public void A_first_row_without_values_is_no_header()
    {
        var table = Read("hole,x,y\nBH1,NA,NA\nBH2,2,6\n");
        Assert.Equal((2, 2), (table.Rows, table.Named("y")));
    }

    [Fact]
    public void A_flawed_first_row_is_no_title() =>
        Expect.Says(Assert.Throws<InputException>(() => Column(Read("0,abc\n1,5\n2,6\n"), 1)).Message, "t.csv:1");

    [Fact]
    public void Columns_are_numbered_as_in_the_file()
    {
        var table = Read(",,1,5\n,,2,6\n");
        Assert.Equal([5, 6], Column(table, table.Named("4")));
        Assert.Equal((2, "column 4"), (table.Columns, table.NameOf(1)));
    }

    [Fact]
    public void Lengths_may_name_columns() => Assert.Equal(2, Read("day,5 m,10 m\n0,1,2\n1,2,3\n").Named("10 m"));

    [Theory]
    [InlineData("Unit: ft\nday,level\n0,10\n1,20\n", 0.3048)]
    [InlineData("Unit: ft\n0,10\n1,20\n", 0.3048)]
    [InlineData("Units,feet\n\nday,level\n0,10\n1,20\n", 0.3048)]
    [InlineData("day,level\nUnit: cm\n0,10\n1,20\n", 0.01)]
    [InlineData("All levels are in feet\nday level\n0 10\n1 20\n", 0.3048)]
    [InlineData("# Water level (cm)\nday,level\n0,10\n1,20\n", 0.01)]
    [InlineData("水位表(单位:厘米)\nday,水位\n0,10\n1,20\n", 0.01)]
    [InlineData("day,level\n0,10\n1,20\nNote: levels in inches.\n", 0.0254)]
    [InlineData("Rain in mm; levels in ft\nday,level\n0,10\n1,20\n", 0.3048)]
    [InlineData("Rain in mm\nday,level\n0,10\n1,20\n", 1)]
    [InlineData("Altitude (ft): 1200\nday,level\n0,10\n1,20\n", 1)]
    [InlineData("Levels at Muncie, IN\nday,level\n0,10\n1,20\n", 1)]
    [InlineData("Drawn by: CM\nday,level\n0,10\n1,20\n", 1)]
    [InlineData("WATER LEVEL (FT)\nday,level\n0,10\n1,20\n", 0.3048)]
    [InlineData("Gauge 3, in the river\nday,level\n0,10\n1,20\n", 1)]
    [InlineData("Unit: ft\nday,level (cm)\n0,10\n1,20\n", 0.01)]
    [InlineData("day,level\n0,10 ft\n1,240 in\n", 0.3048)]
    [InlineData("day;level\n0;10,0 cm\n1;20,0cm\n", 0.01)]
    [InlineData("day,level (cm)\n0,10\n1,0.2 m\n", 0.01)]
    [InlineData("day,Water level (m a.s.l.)\n0,10\n1,20\n", 1)]
    [InlineData("day,Elevation (ft NAVD88)\n0,10\n1,20\n", 0.3048)]
    [InlineData("date,level\nyyyy-mm-dd,ft AOD\n2024-03-01,10\n2024-03-02,20\n", 0.3048)]
    [InlineData("#  7  00065  Gage height, feet\nday\t7_00065\n20d\t14n\n0\t10\n1\t20\n", 0.3048)]
    public void A_unit_is_found_wherever_it_is_stated(string text, double metres)
    {
        var table = Read(text);
        Assert.Equal([10, 20], Column(table, 1).Select(value => Math.Round(value, 9)));
        Assert.Equal(metres, table.Factor(1, Quantity.Length), 12);
    }

    [Theory]
    [InlineData("Units: m, ft\nday,level\n0,10\n1,20\n", "not clear which column")]
    [InlineData("day,level (m bgl)\n0,10\n1,20\n", "not that of a length")]
    public void A_unit_in_doubt_is_refused(string text, string says) =>
        Expect.Says(Assert.Throws<InputException>(() => Read(text).Factor(1, Quantity.Length)).Message, says);

    [Theory]
    [InlineData("1+250.5", 1250.5)]
    [InlineData("K0+120", 120)]
    [InlineData("DK12+45", 12045)]
    [InlineData("12+50.25", 1250.25)]
    [InlineData("-0+50", -50)]
    [InlineData("0-050", -50)]
    public void Stations_are_distances(string station, double distance) =>
        Assert.Equal(distance, Read($"station,level\n{station},1\n").Number(0, 0));

    [Theory]
    [InlineData("18 17 -999 12", true)]
    [InlineData("18 17 9999 12", true)]
    [InlineData("18 17 -99.9 12", true)]
    [InlineData("18 17 999.9 12", true)]
    [InlineData("18 17 1e30 12", true)]
    [InlineData("18 17 M 12", true)]
    [InlineData("18 17 NaN 12", true)]
    [InlineData("0 1.5 99.99 0", true)]
    [InlineData("1001 1000.4 999.9 998", false)]
    [InlineData("40 60 99.9 50", false)]
    [InlineData("-10 -500 -999 -3000", false)]
    public void A_usual_code_is_no_data_unless_it_could_be_real(string values, bool isMissing)
    {
        var table = Read("day,value\n" + string.Concat(Words.Of(values).Select(value => $"1,{value}\n")));
        var source = new TableSource(table);
        Assert.Equal([false, false, isMissing, false], Enumerable.Range(0, 4).Select(row => source.IsMissing(row, 1)));
    }

    [Fact]
    public void A_user_adds_codes_or_says_that_there_are_none()
    {
        var table = Read("day,value\n0,-1\n1,gap\n2,-999\n3,5\n");
        bool[] MissingWith(params string[] codes) =>
            [.. Enumerable.Range(0, 4).Select(row => new TableSource(table) { Missing = codes }.IsMissing(row, 1))];
        Assert.Equal([true, true, true, false], MissingWith("-1.0", "GAP"));
        Assert.Equal([false, false, false, false], MissingWith());
    }

    private static double[] Column(Table table, int column) =>
        [.. Enumerable.Range(0, table.Rows).Select(row => table.Number(row, column))];

    private static Table Read(string text) => Table.Read("t.csv", Encoding.UTF8.GetBytes(text));
}
