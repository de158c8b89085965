using static FePlugin.Studies.Tests.SeriesTables.Bank;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>
/// Gauge files that were once misread or refused. Each FS is what the same series gave when it was written plainly.
/// </summary>
public sealed class GaugeFileTests
{
    // The references have three decimals, and were found on other days of analysis.
    private const double Percent = 1;

    private const string EndsWet = "date,rain (mm)|2024-03-01,0|2024-03-02,5|2024-03-03,0|2024-03-04,80";

    private static readonly string FinerSlope = Slope
        .Replace("element_size = 2", "", StringComparison.Ordinal)
        .Replace("600", "400", StringComparison.Ordinal);

    private static readonly string Hourly = string.Concat(
        Enumerable
            .Range(0, 73)
            .Select(hour => Invariant($"|2024-03-0{1 + hour / 24} {hour % 24:00}:00,{(hour is >= 6 and < 54 ? 8 : 0)}"))
            .Prepend("time,rainfall")
    );

    [Theory]
    [InlineData("日期,时间,水位(m)|2024-03-01,8,18|2024-04-01,8,16|2024-05-01,8,12", 61, 1.363)]
    [InlineData("date,level (m)|20240330,18|20240331,17|20240401,12", 2, 1.235)]
    [InlineData("date,level (m)|2024-03-01,18|2024-03-02,18.1|2024-03-03,-999|2024-03-04,18|2024-03-05,17.9", 4, 1.925)]
    public void Levels_give_the_FS_of_their_plain_form(string table, double days, double fs)
    {
        var bank = OfLevels(table, more: Invariant($"stability_at = [0, {days}]"));
        Assert.Equal(days, bank.Scenario.Water.Seepage!.Duration);
        Expect.Near(fs, bank.Fs(), Percent);
    }

    [Theory]
    [InlineData(
        "date,hour,level (m)|2024-03-01,0,18|2024-03-01,12,17|2024-03-02,0,16|2024-03-02,12,15|2024-03-03,0,12",
        new[] { 0, 18, 0.5, 17, 1, 16, 1.5, 15, 2, 12 }
    )]
    [InlineData("date,level (m)|2024-03-05,12|2024-03-03,15|2024-03-01,18", new double[] { 0, 18, 2, 15, 4, 12 })]
    [InlineData("Date,Water level (m a.s.l.)|2024-03-01,18|2024-03-03,12", new double[] { 0, 18, 2, 12 })]
    public void Ordinary_levels_are_read(string table, double[] expected) =>
        AssertSeries(OfLevels(table).LevelPoints, expected);

    [Fact]
    public void A_depth_to_water_is_no_level() =>
        Expect.Says(
            OfLevels("date,depth to water (m)|2024-03-01,12|2024-03-02,15.1|2024-03-05,17").Refusal,
            "is a depth"
        );

    [Fact]
    public void A_USGS_file_is_read_given_its_column_and_unit()
    {
        const string Table =
            "# made-up gauge "
            + "record|agency_cd\tsite_no\tdatetime\t1_62614_00003\t1_62614_00003_cd|5s\t15s\t20d\t14n\t10s"
            + "|XX\t0001\t2024-03-01\t59\tA|XX\t0001\t2024-03-02\t55\tA|XX\t0001\t2024-03-03\t50\tA";
        var bank = OfLevels(Table, "column = '1_62614_00003', unit = 'ft'");
        AssertSeries(bank.LevelPoints, 0, 17.9832, 1, 16.764, 2, 15.24);
        Assert.Empty(bank.Scenario.Warnings);
    }

    [Fact]
    public void A_NOAA_file_is_read_given_its_column_and_unit()
    {
        const string Table = """
            "STATION","NAME","DATE","PRCP","TMAX"
            "X1","A PLACE","2024-03-01","0.25","60"
            "X1","A PLACE","2024-03-02","1.5","60"
            "X1","A PLACE","2024-03-03","0","60"
            """;
        var bank = OfRain(Table, "column = 'PRCP', unit = 'in'");
        AssertSeries(bank.RainPoints, 0, 6.35, 1, 38.1, 2, 0);
        Assert.Empty(bank.Scenario.Warnings);
    }

    [Fact]
    public void Inches_are_amounts() =>
        AssertSeries(
            OfRain("date,precipitation (in)|2024-03-01,0|2024-03-02,1.5|2024-03-03,0").RainPoints,
            [0, 0, 1, 38.1, 2, 0]
        );

    [Fact]
    public void Hourly_rain_needs_its_unit()
    {
        OfRain(Hourly).AssertWarns("rain-taken-in-mm-a-day");
        Expect.Near(1.854, OfRain(Hourly, "unit = 'mm'").Fs(), Percent);
    }

    [Fact]
    public void The_last_amount_falls_for_its_own_day()
    {
        AssertSeries(OfRain(EndsWet).RainPoints, 0, 0, 1, 5, 2, 0, 3, 80, 4, 0);
        Assert.Equal(4, OfRain(EndsWet).Scenario.Water.Seepage!.Duration);
        Expect.Near(1.924, OfRain(EndsWet, more: "duration = 30").Fs(), Percent);
    }

    [Fact]
    public void Three_daily_amounts_end_with_the_third_day()
    {
        var bank = new Bank("far_level = 12\nduration = 30\nrain.intensity = 'rain.csv'")
        {
            Rain = "day,rain (mm)|0,10|1,20|2,80",
            Ground = FinerSlope,
        };
        Expect.Near(1.615, bank.Fs(), Percent);
    }

    [Fact]
    public void A_wet_day_just_before_the_levels_start_is_not_the_steady_state()
    {
        var rain = Enumerable.Range(1, 15).Select(day => Invariant($"|2024-03-{day:00},{(day == 9 ? 40 : 0)}"));
        var ninth = OfBoth(
            "date,level (m)|2024-03-10,12|2024-03-15,12",
            "date,rain (mm)" + string.Concat(rain),
            "far_level = 11\nsuction_strength = true\nstability_at = [0, 9, 14]"
        );
        Expect.Near(1.726, ninth.Fs(), Percent);

        var first = OfBoth(
            "date,level (m)|2024-06-02,11|2024-06-12,11",
            "date,rain (mm)|2024-06-01,60|2024-06-02,0|2024-06-03,0",
            "far_level = 12\nstability_at = [0, 1, 2, 10]"
        );
        Expect.Near(1.590, (first with { Ground = FinerSlope }).Fs(), Percent);
    }
}
