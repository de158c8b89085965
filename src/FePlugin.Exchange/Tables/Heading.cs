using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>A column's heading: as written, as a bare key to match, and the unit that it names.</summary>
internal sealed partial record Heading(string Text, string Key, string? Unit)
{
    public static Heading Of(string text)
    {
        var open = text.AsSpan().IndexOfAny("([,");
        var (name, unit) =
            open > 0 ? (text[..open], text[(open + 1)..].Trim(' ', ')', ']'))
            : EndingInUnit(text) is { } split ? split
            : text.Split('/', 2) is [{ Length: > 0 } left, var right] ? (left, right.Trim(' ', '(', ')'))
            : text.EndsWith('%') ? (text[..^1], "%")
            : (text, "");

        // Only a depth is measured below the ground: under any other name such a unit stays unknown, and is refused.
        var key = KeyOf(name);
        if (key.Contains("depth", StringComparison.Ordinal))
            unit = BelowGround().Replace(unit, "");
        return new(text, key, unit is "" or "-" ? null : unit);
    }

    [GeneratedRegex(@" ?(b\.?g\.?[ls]\.?|bsf|below .*)$", RegexOptions.IgnoreCase)]
    private static partial Regex BelowGround();

    private static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    // As in `level_ft`, `Elevation in cm` or `rain_mm_per_h`.
    private static (string Name, string Unit)? EndingInUnit(string text)
    {
        var words = text.Split([' ', '_'], StringSplitOptions.RemoveEmptyEntries);
        for (var first = Math.Max(1, words.Length - 3); first < words.Length; first++)
        {
            var name = string.Concat(words[..(first > 1 && words[first - 1] == "in" ? first - 1 : first)]);
            var unit = string.Join('/', words[first..].Where(word => word is not ("per" or "/")));
            if (unit.Length > 0 && IsUnitAfter(KeyOf(name), unit))
                return (name, unit);
        }

        return null;
    }

    // Some units are also words or subscripts, as in `theta_s`, `level min` or `Sample M`.
    private static bool IsUnitAfter(string key, string unit) =>
        Quantity.Time.FactorOf(unit) is not null
            ? key is "time" or "t" or "elapsed" or "elapsedtime" or "duration" or "zeit" or "时间"
        : unit is "in" or "M"
            ? key
                is "x"
                    or "y"
                    or "z"
                    or "level"
                    or "waterlevel"
                    or "reservoirlevel"
                    or "stage"
                    or "elevation"
                    or "depth"
                    or "distance"
                    or "rain"
                    or "rainfall"
                    or "precipitation"
                    or "precip"
                    or "prcp"
        : Quantity.IsUnit(unit);
}
