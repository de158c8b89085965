using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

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
    public static List<int> Suctions(Table table, List<int> numeric)
    {
        var named = numeric.FindAll(c => IsSuction(table.KeyOf(c)));
        if (named.Count > 0)
            return named;
        var pressures = numeric.FindAll(c => IsPressure(table, c));
        if (pressures.Count > 0)
            return pressures;
        return [.. numeric.Where(c => MeasureOf(table, c) is null && table.UnitOf(c) != "%").Take(1)];
    }

    public static bool IsPressure(Table table, int column)
    {
        var key = table.KeyOf(column);
        var hasUnitOfStress = table.UnitOf(column) is { } unit && Quantity.Stress.FactorOf(unit) is not null;
        return key == "h" || Holds(key, "head", "pressure", "suction") || hasUnitOfStress;
    }

    public static bool IsConductivity(Table table, int column)
    {
        var key = table.KeyOf(column);
        return key is "k" or "kr" or "kw" or "kx" or "krel" || Holds(key, "conductivity", "permeability", "渗透");
    }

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
    public static Func<double, double> SuctionUnit(Table table, int column, List<int> rows, List<Notice> notes)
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
        if (unit == "psi" && !SetsUnitApart(table.Headings[column].Text))
            throw new InputException(
                table.HeaderPlace,
                $"In `{table.Headings[column].Text}`, psi could be the symbol or the unit.",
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
            notes.Add(new Notice("suctions-taken-in-kpa", table.NameOf(column)).At(table.HeaderPlace));
        var length = unit is null ? null : MetresOfWater(unit);
        var factor = sign * (WaterWeight * length ?? table.Factor(column, Quantity.Stress));
        return value => factor * value;
    }

    private static bool SetsUnitApart(string heading) =>
        heading.AsSpan().ContainsAny("([/") || heading.Contains(" in ", StringComparison.Ordinal);

    /// <summary>Metres in a unit of head, such as "cm H2O"; null if it is no length.</summary>
    private static double? MetresOfWater(string unit)
    {
        foreach (var word in (string[])["H2O", "H₂O", "of water", "water", "WS"])
            unit = unit.Replace(word, "", StringComparison.OrdinalIgnoreCase);
        return Quantity.Length.FactorOf(unit);
    }

    private static bool IsSuction(string key) =>
        !key.StartsWith("log", StringComparison.Ordinal)
        && (
            key is "psi" or "ψ" or "pf" or "uauw"
            || Holds(key, "suction", "tension", "potential", "saugspannung", "succion", "吸力", "基质势")
        );
}
