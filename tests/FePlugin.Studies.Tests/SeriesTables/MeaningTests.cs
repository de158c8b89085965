using static FePlugin.Studies.Tests.SeriesTables.Bank;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>What the values in a table of levels or rain are taken to be.</summary>
public sealed class MeaningTests
{
    [Theory]
    [InlineData("hour,rain (mm)|0,2|6,3", new double[] { 0, 8, 0.25, 12, 0.5, 0 })]
    [InlineData("hour,rain (mm/6h)|0,2|6,3|12,0", new double[] { 0, 8, 0.25, 12, 0.5, 0 })]
    [InlineData("day,rain (l/m²)|0,2|1,T|2,3", new double[] { 0, 2, 1, 0, 2, 3, 3, 0 })]
    [InlineData("Unit: in|day,rain|0,1|1,0", new double[] { 0, 25.4, 1, 0 })]
    [InlineData("day,rain (0.1 mm)|0,125|1,0", new double[] { 0, 12.5, 1, 0 })]
    [InlineData("date,rain (mm/d)|2024-03-01,5|2024-03-02,80", new double[] { 0, 5, 1, 80, 2, 0 })]
    [InlineData("day,duration (h),rain (mm)|0,6,10|3,12,10", new double[] { 0, 40, 0.25, 0, 3, 20, 3.5, 0 })]
    [InlineData("start,end,rain (mm)|2024-03-01 06:00,2024-03-01 18:00,10", new double[] { 0, 20, 0.5, 0 })]
    [InlineData("day,cumulative rain (mm),daily rain (mm)|0,4,4|1,9,5|2,9,0", new double[] { 0, 4, 1, 5, 2, 0 })]
    public void Rain_is_read_by_its_unit_and_ends_with_its_row(string table, double[] expected)
    {
        AssertSeries(OfRain(table).RainPoints, expected);
        Assert.Empty(OfRain(table).Scenario.Warnings);
    }

    [Theory]
    [InlineData(
        "date,rain (mm)|2024-03-01,5|2024-03-04,8|2024-03-09,0",
        "rain-gaps-dry",
        new double[] { 0, 5, 1, 0, 3, 8, 4, 0, 8, 0 }
    )]
    [InlineData("day,rain (mm)|0,70|7,14|14,0", "rain-spread", new double[] { 0, 10, 7, 2, 14, 0 })]
    [InlineData("day,rain (mm)|0,5|1,9999|2,-1|3,0", "rain-missing", new double[] { 0, 5, 1, 0, 2, 0, 3, 0 })]
    [InlineData("day,rain (mm)|0,5|1,99.9|2,0", "rain-may-be-code", new double[] { 0, 5, 1, 99.9, 2, 0 })]
    [InlineData("day,PRCP|0,0.5|1,1.5", "rain-taken-in-mm", new double[] { 0, 0.5, 1, 1.5, 2, 0 })]
    [InlineData("day,rain|0,40|1,150|4,0", "rain-taken-in-mm-a-day", new double[] { 0, 40, 1, 150, 4, 0 })]
    [InlineData("hour,累计雨量(mm)|0,100|12,110|24,110", "rain-from-running-total", new double[] { 0, 20, 0.5, 0 })]
    [InlineData(
        "date,cum. rain (mm)|20240301,0|20240302,9|20240303,2",
        "running-total-restarts",
        new double[] { 0, 0, 1, 9, 2, 2, 3, 0 }
    )]
    [InlineData(
        "day,rain (mm)|0,0|1,5|2,5|3,9",
        "rain-may-be-running-total",
        new double[] { 0, 0, 1, 5, 2, 5, 3, 9, 4, 0 }
    )]
    public void A_guess_about_rain_is_said(string table, string code, double[] expected)
    {
        AssertSeries(OfRain(table).RainPoints, expected);
        OfRain(table).AssertWarns(code);
    }

    [Theory]
    [InlineData("Duration (h),Rainfall (mm)|2,10|4,60|6,20", "duration-taken-as-elapsed")]
    [InlineData("hour,24-hour rainfall (mm)|0,20|1,25|2,22", "rain-period-differs")]
    [InlineData("hour,Daily rain (mm)|22,35|23,40|24,0|25,6", "rain-period-differs")]
    [InlineData("hour,Hourly rainfall (mm)|0,10|6,20|12,0", "rain-period-differs")]
    public void Rain_that_its_headings_put_in_doubt_is_warned_of(string table, string code) =>
        OfRain(table).AssertWarns(code);

    [Theory]
    [InlineData("day,Reservoir (m),Flood warning level (m)|0,18,19|1,13,19", "series-column-chosen")]
    [InlineData("Gauge zero: 8.00 m AOD|day,Stage (m)|0,12|1,11", "title-gives-gauge-zero")]
    [InlineData("day,level (m),Quality|0,18,Good|1,12,Missing|2,17,Good", "flagged-rows-used")]
    [InlineData("date,time,level (m)|2024-03-01,8.45,18|2024-03-01,9.50,17", "pointed-times-taken-as-hours")]
    public void Levels_that_their_table_puts_in_doubt_are_warned_of(string table, string code) =>
        OfLevels(table).AssertWarns(code);

    [Fact]
    public void A_point_parts_hours_from_minutes_where_the_heading_says_so() =>
        AssertSeries(
            OfLevels("date,time (hh.mm),level (m)|2024-03-01,8.30,18|2024-03-01,10.00,17").LevelPoints,
            [0, 18, 1.5 / 24, 17]
        );

    [Fact]
    public void The_last_intensity_in_a_table_of_days_goes_on_and_that_is_said()
    {
        var bank = OfRain("day,rain (mm/d)|0,10|2,80", more: "duration = 30");
        AssertSeries(bank.RainPoints, 0, 10, 2, 80);
        bank.AssertWarns("last-rain-goes-on");
    }

    [Theory]
    [InlineData("day,rain (mm)|0,5|1,5555|2,0", "rain.csv:3", "more rain than has ever fallen")]
    [InlineData("day,rain (mm)|0,5|0,7|1,0", "rain.csv:3", "same time")]
    [InlineData("day,rain (kPa)|0,5|1,0", "rain.csv:1", "not that of rain")]
    [InlineData("day,cumulative rain (mm)|0,50|1,45", "rain.csv:3", "falls from 50 to 45")]
    [InlineData("day,Total Rain (mm),Total Precip (mm)|0,5,6|1,0,0", "rain.csv:1", "column =")]
    public void Rain_that_cannot_be_is_refused(string table, string place, string says) =>
        Expect.Says(OfRain(table).Refusal, place, says);

    [Theory]
    [InlineData("day,level|0,18|1,12", "level-taken-in-metres")]
    [InlineData("day,reading (m)|0,18|1,12", "series-column-guessed")]
    [InlineData("day,level (m),tailwater level (m)|0,18,11|1,12,11", "series-column-chosen")]
    [InlineData("day,level (m)|0,18|1,-9|2,12", "level-outside-section")]
    [InlineData("date,level (m)|2024-03-01,18|2024-03-02,0|2024-03-03,17", "level-of-zero")]
    [InlineData("Depth to water in well 3|day,value (m)|0,18|1,12", "title-speaks-of-depth")]
    public void A_guess_about_levels_is_said(string table, string code) => OfLevels(table).AssertWarns(code);

    [Theory]
    [InlineData("day,level (m)|0,18|1,555|2,12", "levels.csv:3", "far off the section")]
    [InlineData("day,level|0,59|1,50", "levels.csv:2", "far off the section")]
    [InlineData("day,level (m)|0,-999|1,-999", "levels.csv:2", "no data")]
    [InlineData("day,water level (mbgl)|0,12|1,15", "levels.csv:1", "is a depth")]
    [InlineData("日期,水位埋深(m)|2024-03-01,12|2024-03-02,15", "levels.csv:1", "is a depth")]
    public void Levels_that_cannot_be_are_refused(string table, string place, string says) =>
        Expect.Says(OfLevels(table).Refusal, place, says);

    [Fact]
    public void A_boundary_takes_dated_heads_and_a_flux_of_either_sign()
    {
        const string Boundaries = """
            [[water.boundary]]
            line = [[0, 0], [0, 20]]
            head = "levels.csv"
            [[water.boundary]]
            line = [[0, 20], [18, 20]]
            flux = "rain.csv"
            """;
        var bank = new Bank(
            Boundaries,
            "date,head (ft)|20240302,50|20240303,40",
            "date,flux (mm)|20240301,-4|20240302,9"
        );
        var segments = bank.Scenario.Water.Seepage!.Segments;
        AssertSeries(segments[0].Value.Points, 1, 15.24, 2, 12.192);
        AssertSeries(segments[1].Value.Points, 0, -0.004, 1, 0.009, 2, 0);
    }

    [Fact]
    public void Steady_rain_does_not_end_with_its_row()
    {
        var bank = new Bank("far_level = 12\nrain.intensity = 'rain.csv'", Rain: "day,rain (mm)|0,3|1,3")
        {
            Ground = Slope.Replace("transient", "steady", StringComparison.Ordinal),
        };
        Assert.Equal(0.003, bank.Scenario.Water.Seepage!.Rain!.At(0));
    }
}
