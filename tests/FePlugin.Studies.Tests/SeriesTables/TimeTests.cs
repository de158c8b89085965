using static FePlugin.Studies.Tests.SeriesTables.Bank;

namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>When each row of a table is taken to be.</summary>
public sealed class TimeTests
{
    [Theory]
    [InlineData("date,hour,level (m)|2024-02-29,8,18|2024-02-29,20,17|2024-03-01,14,12")]
    [InlineData("日期,时间,水位(m)|2024年2月29日,8时,18|,20时,17|2024年3月1日,14时,12")]
    [InlineData("日期,水位(m)|2024年2月29日8时,18|2024年2月29日20时,17|2024年3月1日14时,12")]
    [InlineData("date,time,level (m)|2024-02-29,0830,18|2024-02-29,2030,17|2024-03-01,1430,12")]
    [InlineData("date,time,level (m)|2/29/2024,8:00 AM,18|2/29/2024,8 PM,17|3/1/2024,2:00:00 pm,12")]
    [InlineData("date,time,,level (m)|2024-02-29,8:00,AM,18|2024-02-29,8:00,PM,17|2024-03-01,2:00,PM,12")]
    [InlineData("date,time,level (m)|45351,0.25,18|45351,0.75,17|45352,0.5,12")]
    [InlineData("date,time,level (m)|2024-02-29,1899-12-31 08:00:00,18|2024-02-29,20:00,17|2024-03-01,14:00,12")]
    [InlineData("date,hours,level (m)|2024-02-29,0,18|2024-02-29,12,17|2024-03-01,30,12")]
    [InlineData("date,hour,level (m)|2024-02-29,12,18|2024-02-29,24,17|2024-03-01,18,12")]
    [InlineData("YY MM DD hh mm level(m)|24 02 29 08 10 18|24 02 29 20 10 17|24 03 01 14 10 12")]
    [InlineData("year,doy,hour,level (m)|2023,365,8,18|2023,365,20,17|2024,1,14,12")]
    [InlineData("date,hour,level|,,m|2024-02-29,8,18|2024-02-29,20,17|2024-03-01,14,12")]
    [InlineData("day,hour,level (m)|0,0,18|0,12,17|1,6,12")]
    [InlineData("day,hours,level (m)|0,0,18|0.5,12,17|1.25,30,12")]
    [InlineData("date (dd/mm/yyyy),level (m)|01/02/2024 08:00,18|01/02/2024 20:00,17|02/02/2024 14:00,12")]
    [InlineData("date;level (m)|Feb 29, 2024 08:00;18|Feb 29, 2024 20:00;17|March 1, 2024 14:00;12")]
    [InlineData("date,level (m)|2024-03-31T00:00+01:00,18|2024-03-31T13:00+02:00,17|2024-04-01T05:00Z,12")]
    [InlineData("date,tz_cd,level (m)|2024-03-10 00:00,EST,18|2024-03-10 13:00,EDT,17|2024-03-11 07:00,EDT,12")]
    [InlineData("date,hour,level (m)|2024-03-01,14,12|2024-02-29,8,18|2024-02-29,20,17")]
    [InlineData("date,month,day,level (m)|2024022908,2,29,18|2024022920,2,29,17|2024030114,3,1,12")]
    public void Every_column_of_time_is_used(string table)
    {
        AssertSeries(OfLevels(table).LevelPoints, 0, 18, 0.5, 17, 1.25, 12);
        Assert.Empty(OfLevels(table).Scenario.Warnings);
    }

    [Theory]
    [InlineData("a,b,c,d,z (m)|2024,2,29,8,18|2024,2,29,20,17|2024,3,1,14,12", "column = 'z', time = [1, 2, 3, 4]")]
    [InlineData("when,x,level (m)|2024-02-29,8,18|2024-02-29,20,17|2024-03-01,14,12", "time = ['when', 'x']")]
    [InlineData("date,day,level (m)|2024-02-20,0,18|2024-02-25,0.5,17|2024-03-01,1.25,12", "time = 'day'")]
    public void The_columns_of_time_may_be_named(string table, string options) =>
        AssertSeries(OfLevels(table, options).LevelPoints, 0, 18, 0.5, 17, 1.25, 12);

    [Theory]
    [InlineData("time,level (m)|0,18|6,12", "time-taken-in-days")]
    [InlineData("timestamp,level (m)|1709251200,18|1709337600,12", "numbers-taken-as-dates")]
    [InlineData("date,day,level (m)|2024-03-01,5,18|2024-03-02,9,12", "time-columns-unused")]
    [InlineData("date,sent,level (m)|2024-03-01,2024-03-09,18|2024-03-02,2024-03-09,12", "time-columns-unused")]
    [InlineData("date,level (m)|2024-03-01,18|2024-03-02,17|2024-03-02,12", "level-jumps")]
    [InlineData("date,level (m)|2024-03-01,18|2024-03-01,18|2024-03-02,12", "series-rows-repeated")]
    [InlineData("date,level (m)|20240301,18|20240302,17|20240303,17|20240304,17|20240305,16|20240405,12", "level-gap")]
    public void A_doubt_about_time_is_said(string table, string code) => OfLevels(table).AssertWarns(code);

    [Theory]
    [InlineData("date,level (m)|2024-03-01,18|2024-03-05,17|2024-03-03,12", "levels.csv:4", "out of order")]
    [InlineData("month,day,level (m)|3,30,18|4,1,12", "levels.csv:1", "`year`")]
    [InlineData("year,month,day,level (m)|2023,2,28,18|2023,2,29,12", "levels.csv:3", "no such date")]
    [InlineData("date,level (m)|240330,18|240401,12", "levels.csv:2", "neither a date")]
    [InlineData("date,hour,level (m)|2024-03-01,8,18|2024-03-01,25,12", "levels.csv:3", "time of day")]
    [InlineData("date,level (m)|2024-03-01 08:00Z,18|2024-03-02 08:00,12", "levels.csv:3", "time zone")]
    [InlineData("date,x,level (m)|2024-03-01,1,18|2024-03-01,2,17|2024-03-01,3,12", "levels.csv:4", "same time")]
    [InlineData("station,date,level (m)|A,2024-03-01,18|B,2024-03-02,12", "levels.csv:3", "more than one station")]
    public void Times_that_cannot_be_placed_are_refused(string table, string place, string says) =>
        Expect.Says(OfLevels(table).Refusal, place, says);

    [Fact]
    public void Records_in_different_zones_are_aligned()
    {
        var bank = OfBoth(
            "date,level (m)|2024-03-01 08:00+08:00,18|2024-03-02 08:00+08:00,12",
            "time (UTC),rain (mm)|2024-03-01 00:00,0|2024-03-01 12:00,6"
        );
        AssertSeries(bank.LevelPoints, 0, 18, 1, 12);
        AssertSeries(bank.RainPoints, 0, 0, 0.5, 12, 1, 0);
        Assert.Empty(bank.Scenario.Warnings);
    }

    [Theory]
    [InlineData("date,rain (mm)|2024-03-08,5|2024-03-09,0|2024-03-10,0", "record-starts-late")]
    [InlineData("date,rain (mm)|2024-03-10,5|2024-03-11,0", "record-ends-early")]
    [InlineData("day,rain (mm)|0,5|1,0", "days-counted-from-date")]
    [InlineData("date (UTC),rain (mm)|2024-03-10,5|2024-03-11,0", "time-zone-assumed")]
    public void What_aligning_assumes_is_said(string rain, string code) =>
        OfBoth("date,level (m)|2024-03-10,18|2024-03-15,12", rain).AssertWarns(code);

    [Theory]
    [InlineData("2023")]
    [InlineData("2025")]
    public void Records_that_do_not_overlap_are_refused(string year) =>
        Expect.Says(
            OfBoth(
                "date,level (m)|2024-03-10,18|2024-03-15,12",
                $"date,rain (mm)|{year}-03-10,5|{year}-03-11,0"
            ).Refusal,
            "do not overlap",
            "2024-03-15",
            $"{year}-03-10"
        );

    [Fact]
    public void A_start_cuts_the_records_and_leaves_no_steady_rain()
    {
        var bank = OfBoth(
            "date,level (m)|2024-03-01,18|2024-03-05,10",
            "date,rain (mm)|2024-03-01,7|2024-03-02,60|2024-03-03,9|2024-03-04,0",
            "start = 2024-03-03"
        );
        AssertSeries(bank.LevelPoints, 0, 14, 2, 10);
        AssertSeries(bank.RainPoints, 0, 9, 1, 0);
        Assert.Equal(0, bank.Scenario.Water.Seepage!.Rain!.At(0));
        Expect.Says(Assert.Single(bank.Scenario.Warnings), "67 mm");
    }

    [Fact]
    public void Only_an_intensity_on_a_negative_day_is_steady_rain_and_that_is_said()
    {
        var listed = new Bank("far_level = 12\nrain.intensity = [[-1, 6], [2, 0]]");
        Assert.Equal(0.006, listed.Scenario.Water.Seepage!.Rain!.At(0));
        listed.AssertWarns("rain-in-steady-start");

        var caught = new Bank("far_level = 12\nrain.intensity = 'rain.csv'", Rain: "day,rain (mm)|-1,60|0,5|1,0");
        Assert.Equal(0, caught.Scenario.Water.Seepage!.Rain!.At(0));
        caught.AssertWarns("rain-before-start-left-out");
    }
}
