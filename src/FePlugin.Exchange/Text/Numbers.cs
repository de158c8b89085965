using System.Globalization;

namespace FePlugin.Exchange.Text;

/// <summary>Numbers to and from text, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>Nine significant digits; empty for no value.</summary>
    public static string Nine(double? value) => value is { } v ? (v + 0.0).ToString("G9", CultureInfo.InvariantCulture) : "";

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A finite number, also as Fortran writes one: 1.5D-3, or 1.5-103 with the E dropped.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return double.IsFinite(value);
        text = text.Trim();
        if (text.Length is < 3 or > 40)
            return false;
        int letter = text.IndexOfAny('D', 'd'), sign = text.LastIndexOfAny('+', '-');
        var mended = letter > 0 ? $"{text[..letter]}E{text[(letter + 1)..]}"
            : sign > 0 && sign == text.Length - 4 && text.Contains('.') ? $"{text[..sign]}E{text[sign..]}"
            : "";
        return double.TryParse(mended, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    public static bool TryParse(ReadOnlySpan<char> text, out int value) => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out value);
}
