using System.Globalization;
using System.Text.RegularExpressions;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Reading;

/// <summary>The unit of a series, as gauges and agencies write it.</summary>
/// <param name="Text">As written.</param>
/// <param name="Factor">To m for a level; to mm for an amount of rain, and to mm/d for an intensity.</param>
/// <param name="IsAmount">Whether it is a depth of rain in each row.</param>
internal sealed partial record SeriesUnit(string Text, double Factor, bool IsAmount = false)
{
    /// <summary>Null if none is stated.</summary>
    public static SeriesUnit? OfLevel(TableSource source, int column)
    {
        if (source.UnitOf(column, Quantity.Length) is not { } text)
            return null;
        return Quantity.Length.FactorOf(text) is { } known
            ? new(text, known)
            : throw Unknown(source, column, text, "a length", "m, cm, mm, ft or in");
    }

    /// <summary>Null if none is stated.</summary>
    public static SeriesUnit? OfRain(TableSource source, int column)
    {
        var endsInInches = source.Table.NameOf(column) is [.., '_' or ' ', 'i', 'n'];
        if ((source.UnitOf(column, Quantity.Length, Quantity.Rain) ?? (endsInInches ? "in" : null)) is not { } text)
            return null;
        return Rain(text)
            ?? throw Unknown(
                source,
                column,
                text,
                "rain",
                "mm or in for amounts, or mm/d, mm/h or in/h for intensities"
            );
    }

    private static SeriesUnit? Rain(string text)
    {
        if (Quantity.Rain.FactorOf(text) is { } speed)
            return new(text, speed);
        if (Quantity.Length.FactorOf(text) is { } length)
            return new(text, 1000 * length, IsAmount: true);
        var parts = RainParts().Match(PerSquareMetre().Replace(text, "mm"));
        double Number(string name) =>
            parts.Groups[name].Success ? double.Parse(parts.Groups[name].Value, CultureInfo.InvariantCulture) : 1;
        if (!parts.Success || Quantity.Length.FactorOf(parts.Groups["length"].Value) is not { } metres)
            return null;
        var millimetres = 1000 * metres * Number("scale");
        if (!parts.Groups["time"].Success)
            return new(text, millimetres, IsAmount: true);
        var days = Number("count") * Quantity.Time.FactorOf(parts.Groups["time"].Value);
        return days > 0 ? new(text, millimetres / days.Value) : null;
    }

    private static InputException Unknown(TableSource source, int column, string unit, string what, string choices) =>
        new(
            (source.Unit is null ? null : source.AskedAt) ?? source.Table.HeaderPlace,
            $"The unit of `{source.Table.NameOf(column)}`, \"{unit}\", is not that of {what}.",
            $"Use {choices}, in the heading or as `unit` in {{ file = \"{source.Name}\", unit = \"..\" }}."
        );

    [GeneratedRegex(@"^(l|kg)(/| )m(\^?-?2|²)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerSquareMetre();

    // As `0.01 in` or `mm/15 min`.
    [GeneratedRegex(
        @"^(?<scale>0\.0*[1-9])? ?(?<length>\p{L}+)\.?" + @"(( ?/ ?| per )(?<count>[0-9]+)? ?(?<time>\p{L}+))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RainParts();
}
