using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Retention;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Scenarios;
using static FePlugin.Studies.Tests.Slopes;

namespace FePlugin.Studies.Tests;

/// <summary>Which columns of a table a study takes.</summary>
public sealed class StudyTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("suction (kPa),theta,theta fitted,k (m/s)\n0,0.4,0.39,2e-6\n9.81,0.2,0.21,2e-8\n")]
    [InlineData("suction (kPa),theta,k (m/s)\n0,0.4,2e-6\n9.81,0.2,2e-8\n")]
    [InlineData("no,conductivity,Sr,water content (%),head (cm)\n1,2e-6,0.99,40,0\n2,2e-8,0.5,20,-100\n")]
    public void One_table_may_hold_both_the_water_contents_and_the_conductivities(string table)
    {
        var curve = (TabulatedCurve)
            Read(table, "retention = { points = 't.csv', conductivity = 't.csv' }").Soils[0].Soil.Hydraulics!.Retention;
        Assert.Equal([new(0, 0.4), new(9.81, 0.2)], curve.Contents, (a, b) => (a - b).Length < 1e-12);
        Assert.Equal([new Point(0, 1), new(9.81, 0.01)], curve.ConductivityTable!, (a, b) => (a - b).Length < 1e-12);
    }

    [Theory]
    [InlineData("suction,saturation\n0,0.98\n10,0.5\n", "points = 't.csv'", "porosity")]
    [InlineData("suction,theta\n0,0.4\n10,0.2\n", "points = 't.csv', conductivity = 't.csv'", "`k`")]
    [InlineData("suction,Sr,porosity\n0,1,0.4\n10,0.5,0.3\n", "points = 't.csv'", "which column")]
    [InlineData("suction psi,theta\n0,0.4\n10,0.2\n", "points = 't.csv'", "symbol or the unit")]
    public void A_column_of_another_quantity_is_refused(string table, string keys, string says) =>
        Expect.Says(
            Assert.Throws<InputException>(() => Read(table, $"retention = {{ {keys} }}")).Message,
            "t.csv:1",
            says
        );

    [Theory]
    [InlineData("day", 2880)]
    [InlineData("小时", 120)]
    [InlineData("Minutes", 2)]
    [InlineData("Time since start hours", 120)]
    [InlineData("time_weeks", 20160)]
    public void A_column_of_times_may_be_headed_by_its_unit(string heading, double days) =>
        Assert.Equal(
            days,
            Read(
                $"{heading},level\n0,12\n2880,8\n",
                "permeability = 1e-6\nretention.points = [[0, 0.4], [10, 0.2]]\n[water]\nmodel = 'transient'\n"
                    + "reservoir.levels = 't.csv'"
            ).Water.Seepage!.Duration,
            9
        );

    private Scenario Read(string table, string more)
    {
        scratch.Write("t.csv", table);
        return Study.Load(scratch.Write("study.toml", Section(Founded) + Soil("a", 20, 10, 20, more))).Scenarios[0];
    }
}
