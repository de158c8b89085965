using System.Globalization;
using System.Text;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tests.Tables;

public class TableTests
{
    [Theory]
    [InlineData("x,y (cm)\n1.5,-2000\n3,0.25\n")]
    [InlineData("Survey of 2024\r\n\r\nX;Y [cm]\r\n1,5;-2.000,0\r\n;\r\n3;0,25\r\nchecked\r\n")]
    [InlineData("sep=;\nx;y/cm\n1,5;-2 000\n3;0,25")]
    [InlineData("x\ty\nm\tcm\n1,5\t-2E3\n3\t2,5e-1\nTotal\t5\n")]
    [InlineData("# x y (cm)\n  1.5   -2000\n# a note\n  3.    .25  \r")]
    [InlineData("\"x\",\"y, cm\",\n\"1,5\",\"-2000\",\n\"3\",\"0,25\",\n")]
    [InlineData("x,y (cm)\n1.5,\"-2,000.0\"\nx,y (cm)\n3,0.25\n")]
    [InlineData("ｘ，ｙ（cm）\n1.5，−2000\n3，0.25\n")]
    [InlineData("x_m,y_cm\n1.5,-2000\n3,0.25\n平均值,2.25\n")]
    [InlineData("X in metres;Y in 厘米\n1,5;-2000\n3;0,25\n")]
    public void Everyday_forms_read_alike_in_any_encoding(string text)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            var table = Table.Read("t.csv", [.. encoding.Preamble, .. encoding.GetBytes(text)]);
            var (x, y) = (table.Find("x")!.Value, table.Find("y")!.Value);
            Assert.Equal(
                (2, 1.5, -2000, 3, 0.25, 0.01),
                (
                    table.Rows,
                    table.Number(0, x),
                    table.Number(0, y),
                    table.Number(1, x),
                    table.Number(1, y),
                    table.Factor(y, Quantity.Length)
                )
            );
        }
    }

    [Theory]
    [InlineData("x\ty\n1\t2,500\n2\t3\n", "t.csv:2", "thousands")]
    [InlineData("x,y\n1,2\n2,\n3,4\n", "t.csv:3", "no value in `y`")]
    [InlineData("x,y\n1,2\n\n2,n/a\n3,4\n", "t.csv:4", "`n/a`")]
    [InlineData("just words\n", "t.csv", "no table")]
    [InlineData("x,y\n0,15\n10,15,5\n", "t.csv:3", "semicolons")]
    [InlineData("0,15\n10,1,250.5\n", "t.csv:2", "more values")]
    [InlineData("x y\n1 0 15\n2 10 15\n", "t.csv:2", "a heading")]
    [InlineData("x,y\n0,15\n10,15\n40m,5m\n", "t.csv:4", "`5m`")]
    [InlineData("x,y\n0m,15m\n10,15\n40,5\n", "t.csv:2", "`15m`")]
    public void What_cannot_be_read_is_refused_with_its_line(string text, string place, string says) =>
        Expect.Says(
            Assert
                .Throws<InputException>(() =>
                    Read(text) is var table ? Enumerable.Range(0, table.Rows).Sum(row => table.Number(row, 1)) : 0
                )
                .Message,
            place,
            says
        );

    [Theory]
    [InlineData("2024-02-28", "2024-03-01 12:00")]
    [InlineData("28.02.2024", "01.03.2024 12:00")]
    [InlineData("2/28/2024", "3/1/2024 12:00 PM")]
    [InlineData("28-Feb-24", "1-Mar-24 12:00")]
    [InlineData("2024年2月28日", "2024年3月1日 12:00")]
    [InlineData("24年2月28日", "24年3月1日 12:00")]
    [InlineData("28.02.24", "01.03.24 12:00")]
    public void Dates_are_read_in_the_usual_forms(string first, string second) =>
        Assert.Equal(
            [new DateTime(2024, 2, 28), new(2024, 3, 1, 12, 0, 0)],
            Dates.Read(Read($"date,level\n{first},1\n{second},2\n"), 0)
        );

    [Theory]
    [InlineData("01/02/2024", "01/03/2024", "day or the month")]
    [InlineData("24-03-01", "24-03-02", "year first or last")]
    public void Dates_that_could_be_either_way_round_are_refused(string first, string second, string says) =>
        Expect.Says(
            Assert.Throws<InputException>(() => Dates.Read(Read($"date,level\n{first},1\n{second},2\n"), 0)).Message,
            says
        );

    [Theory]
    [InlineData("date,level\n01.01.24,1\n01.02.24,2\n01.03.24,3\n", 60)]
    [InlineData("2024年水位,1号站\ndate,level\n15/11/23,1\n15/05/24,2\n", 182)]
    public void Years_of_two_digits_come_last_where_nothing_else_is_likely(string text, int days) =>
        Assert.Equal(days, Dates.Read(Read(text), 0) is var dates ? (dates[^1] - dates[0]).Days : 0);

    [Theory]
    [InlineData("level_ft", "level", "ft")]
    [InlineData("Water level in cm", "waterlevel", "cm")]
    [InlineData("time_h", "time", "h")]
    [InlineData("rain_mm_per_h", "rain", "mm/h")]
    [InlineData("Rain mm/hour", "rain", "mm/hour")]
    [InlineData("gamma_kN_m3", "gamma", "kN/m3")]
    [InlineData("suction MPa", "suction", "MPa")]
    [InlineData("theta_s", "thetas", null)]
    [InlineData("level min", "levelmin", null)]
    [InlineData("Sample M", "samplem", null)]
    public void A_unit_needs_no_brackets(string text, string key, string? unit) =>
        Assert.Equal(new(text, key, unit), Heading.Of(text));

    [Fact]
    public void The_fast_number_parser_agrees_with_the_exact_one()
    {
        var random = new Random(3);
        for (var i = 0; i < 20_000; i++)
        {
            var text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-40, 40))).ToString(
                ((string[])["R", "E18", "G7", "F6"])[i % 4],
                CultureInfo.InvariantCulture
            );
            Assert.True(Numbers.TryParsePlain(Encoding.ASCII.GetBytes(text), out var value));
            Expect.Near(double.Parse(text, CultureInfo.InvariantCulture), value, 1e-13);
        }

        Assert.All(["", "-", ".", "1e", "1.2.3", "e5", "1e5x", "1e999"], text =>
            Assert.False(Numbers.TryParsePlain(Encoding.ASCII.GetBytes(text), out _))
        );
    }

    private static Table Read(string text) => Table.Read("t.csv", Encoding.UTF8.GetBytes(text));
}
