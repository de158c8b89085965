using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Reading;

/// <summary>Recognises the columns of a table of values against suction.</summary>
internal static class RetentionColumns
{
    private const double WaterWeight = 9.81;

    public static bool Holds(string key, params string[] parts) =>
        parts.Any(part => key.Contains(part, StringComparison.Ordinal));

    /// <summary>
    /// Those that are headed as suctions; failing them, any pressures; failing those, the first that can be one. A
    /// laboratory's table also lists its cell and air pressures.
    /// </summary>
    public static List<int> Suctions(Table table, List<int> numeric) =>
        numeric.FindAll(c => IsSuction(table.KeyOf(c))) is [_, ..] named ? named
        : numeric.FindAll(c => IsPressure(table, c)) is [_, ..] pressures ? pressures
        : [.. numeric.Where(c => MeasureOf(table, c) is null && table.UnitOf(c) != "%").Take(1)];

    public static bool IsPressure(Table table, int column) =>
        table.KeyOf(column) is var key
        && (
            key == "h"
            || Holds(key, "head", "pressure", "suction")
            || (table.UnitOf(column) is { } unit && Quantity.Stress.FactorOf(unit) is not null)
        );

    public static bool IsConductivity(Table table, int column) =>
        table.KeyOf(column) is var key
        && (key is "k" or "kr" or "kw" or "kx" or "krel" || Holds(key, "conductivity", "permeability", "渗透"));

    /// <summary>One of <see cref="RetentionData.Measures"/>; null if the heading does not say.</summary>
    public static string? MeasureOf(Table table, int column) =>
        table.KeyOf(column).TrimEnd("0123456789".ToCharArray()) switch
        {
            var key when key is "s" or "se" or "sr" or "sw" || Holds(key, "saturation", "sättigung", "饱和度") =>
                RetentionData.Saturation,
            var key when key is "w" || Holds(key, "gravimetric", "质量含水", "重量含水") => RetentionData.Gravimetric,
            var key when Holds(key, "theta", "θ", "vwc", "volumetric", "content", "moisture", "wassergehalt", "含水") =>
                RetentionData.Volumetric,
            _ => null,
        };

    /// <summary>What turns a column's numbers into suctions in kPa. What it assumes goes into the notes.</summary>
    public static Func<double, double> SuctionUnit(Table table, int column, List<int> rows, List<string> notes)
    {
        var (key, unit) = (table.KeyOf(column), table.UnitOf(column));
        if (
            key.StartsWith("log", StringComparison.Ordinal)
            || key.StartsWith("lg", StringComparison.Ordinal)
            || key.StartsWith("ln", StringComparison.Ordinal)
        )
            throw new InputException(
                table.HeaderPlace,
                $"`{table.NameOf(column)}` is a logarithm.",
                "Give the suctions themselves, or head the column `pF` if it is that."
            );
        if (
            unit == "psi"
            && table.Headings[column].Text is var text
            && !text.AsSpan().ContainsAny("([/")
            && !text.Contains(" in ", StringComparison.Ordinal)
        )
            throw new InputException(
                table.HeaderPlace,
                $"In `{text}`, psi could be the symbol or the unit.",
                "Put the unit in brackets, as in `suction (kPa)` or `suction (psi)`."
            );
        if (key == "pf" || unit == "pF")
            return pf => WaterWeight * Math.Pow(10, pf) / 100;

        // A head or a potential is negative where suction is positive.
        var sign =
            (key is "h" or "psi" or "ψ" || Holds(key, "potential", "head", "pressure", "基质势"))
            && rows.All(row => table.Number(row, column) <= 0)
                ? -1
                : 1;
        if (unit is null && (key == "h" || Holds(key, "head")))
            throw new InputException(
                table.HeaderPlace,
                $"`{table.NameOf(column)}` has no unit.",
                "Put it in the heading, as in `head (cm)`."
            );
        if (unit is null)
            notes.Add($"The suctions in `{table.NameOf(column)}` are taken to be in kPa.");
        var length = unit is null
            ? null
            : Quantity.Length.FactorOf(
                ((string[])["H2O", "H₂O", "of water", "water", "WS"]).Aggregate(unit, (text, word) =>
                    text.Replace(word, "", StringComparison.OrdinalIgnoreCase)
                )
            );
        var factor = sign * (WaterWeight * length ?? table.Factor(column, Quantity.Stress));
        return value => factor * value;
    }

    private static bool IsSuction(string key) =>
        !key.StartsWith("log", StringComparison.Ordinal)
        && (
            key is "psi" or "ψ" or "pf" or "uauw"
            || Holds(key, "suction", "tension", "potential", "saugspannung", "succion", "吸力", "基质势")
        );
}
