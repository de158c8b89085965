using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace FePlugin.Exchange.Text;

/// <summary>Numbers to and from text, the same in every culture.</summary>
internal static class Numbers
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <summary>Nine significant digits; empty for no value.</summary>
    public static string Nine(double? value) =>
        value is { } v ? (v + 0.0).ToString("G9", CultureInfo.InvariantCulture) : "";

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A finite number, also as Fortran writes one: 1.5D-3, or 1.5-103 with the E dropped.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return double.IsFinite(value);
        text = text.Trim();
        if (text.Length is < 3 or > 40)
            return false;
        int letter = text.IndexOfAny('D', 'd'),
            sign = text.LastIndexOfAny('+', '-');
        var mended =
            letter > 0 ? $"{text[..letter]}E{text[(letter + 1)..]}"
            : sign > 0 && sign == text.Length - 4 && text.Contains('.') ? $"{text[..sign]}E{text[sign..]}"
            : "";
        return double.TryParse(mended, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>
    /// A number with a decimal point and an E or D exponent, to within two units in the last place, several times
    /// faster than the exact parser.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParsePlain(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        var (at, digits, exponent, afterPoint, mantissa) = (
            text is [(byte)'-' or (byte)'+', ..] ? 1 : 0,
            0,
            0,
            false,
            0L
        );
        for (; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit > 9)
            {
                if (text[at] != '.' || afterPoint)
                    break;
                afterPoint = true;
                continue;
            }

            digits++;
            if (mantissa < 100_000_000_000_000_000)
                (mantissa, exponent) = (10 * mantissa + digit, afterPoint ? exponent - 1 : exponent);
            else if (!afterPoint)
                exponent++;
        }

        if (digits == 0)
            return false;
        if (at < text.Length)
        {
            if (
                (text[at] | 0x20) is not ('e' or 'd')
                || !Utf8Parser.TryParse(text[(at + 1)..], out short power, out var used)
                || at + 1 + used < text.Length
            )
                return false;
            exponent += power;
        }

        var scale =
            Math.Abs(exponent) < PowersOfTen.Length
                ? PowersOfTen[Math.Abs(exponent)]
                : Math.Pow(10, Math.Abs(exponent));
        value = (text[0] == '-' ? -1 : 1) * (exponent < 0 ? mantissa / scale : mantissa * scale);
        return double.IsFinite(value);
    }

    public static bool TryParse(ReadOnlySpan<char> text, out int value) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out value);
}
