using System.Text;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tests.Text;

public class TextTests
{
    [Theory]
    [InlineData("title = \"黏土\"", 936)]
    [InlineData("title = \"Böschung à 30°, déblai\"", 1252)]
    [InlineData("γ = 18 kN/m³", 65001)]
    [InlineData("title = \"黏土\"", 1200)]
    public void Text_with_no_byte_order_mark_is_decoded(string text, int codePage) =>
        Assert.Equal(
            text,
            new TextFile(
                "a",
                (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(
                    text
                )
            ).Text
        );

    [Theory]
    [InlineData("kPa", "100 MPa", 1e5)]
    [InlineData("kPa", "600psf", 28.728155)]
    [InlineData("kPa", "12,5 kN/m²", 12.5)]
    [InlineData("kN/m³", "120 pcf", 18.850496)]
    [InlineData("m", "40 ft", 12.192)]
    [InlineData("m/s", "0.059 m/d", 6.8287037e-7)]
    [InlineData("m/s", "5e-4 cm/s", 5e-6)]
    [InlineData("", "30 %", 0.3)]
    public void Units_are_converted(string unit, string text, double expected) =>
        Expect.Near(expected, Quantity.In(unit).Parse(text), 1e-5);

    [Theory]
    [InlineData("1,200 kPa")]
    [InlineData("12 m")]
    [InlineData("NaN")]
    [InlineData("1 200 kPa")]
    public void A_doubtful_stress_is_not_guessed(string text) => Assert.Null(Quantity.Stress.Parse(text));

    [Fact]
    public void A_table_keeps_text_as_text_and_numbers_to_nine_digits()
    {
        using var stream = new MemoryStream();
        using (var table = new TableWriter(stream, ["a", "b", "c", "d"], ["黏土"]))
            table.Text("=1+1").Text("黏土, \"soft\"").Number(-Math.PI).Number(null).EndRow();
        Assert.Equal(
            "\uFEFFa,b,c,d\n'=1+1,\"黏土, \"\"soft\"\"\",-3.14159265,\n",
            Encoding.UTF8.GetString(stream.ToArray())
        );
    }
}
