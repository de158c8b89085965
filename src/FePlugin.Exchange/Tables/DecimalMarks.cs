using System.Text;
using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

internal enum DecimalMark
{
    Point,
    Comma,

    /// <summary>Every comma in the table is followed by three digits, and nothing else settles it.</summary>
    Unclear,
}

/// <summary>Tells a decimal comma from a thousands separator, by the whole table and never by the culture.</summary>
internal static partial class DecimalMarks
{
    public static DecimalMark Of(Cells cells, List<int> rows)
    {
        if (!cells.MayHoldCommas)
            return DecimalMark.Point;
        bool commas = false,
            points = false;
        foreach (var row in rows)
        {
            for (var column = 0; column < cells.Width(row); column++)
            {
                if (!cells[row, column].Contains((byte)','))
                    points |=
                        cells[row, column].Contains((byte)'.') && Numbers.TryParsePlain(cells[row, column], out _);
                else if (
                    WithoutUnit(Encoding.UTF8.GetString(cells[row, column])) is var text
                    && GroupedByCommas().IsMatch(text)
                )
                    (commas, points) = (true, points || text.Contains('.', StringComparison.Ordinal));
                else if (Parse(text, DecimalMark.Comma, out _) is not null)
                    return DecimalMark.Comma;
            }
        }

        // Spreadsheets separate with semicolons only where the comma is the decimal mark.
        return !commas ? DecimalMark.Point
            : cells.Separator == ';' && !points ? DecimalMark.Comma
            : points ? DecimalMark.Point
            : DecimalMark.Unclear;
    }

    public static double? Parse(string text, DecimalMark mark, out bool ambiguous)
    {
        text = GroupingBlank().Replace(text.TrimStart('\''), "");
        ambiguous =
            mark == DecimalMark.Unclear
                ? GroupedByCommas().IsMatch(text)
                : mark == DecimalMark.Comma
                    && GroupedByPoints().IsMatch(text)
                    && !text.Contains(',', StringComparison.Ordinal);
        var plain =
            mark == DecimalMark.Comma
                ? (GroupedByPoints().IsMatch(text) ? text.Replace(".", "", StringComparison.Ordinal) : text).Replace(
                    ',',
                    '.'
                )
            : GroupedByCommas().IsMatch(text) ? text.Replace(",", "", StringComparison.Ordinal)
            : text;
        return !ambiguous && Numbers.TryParse(plain, out double value) ? value : null;
    }

    private static string WithoutUnit(string text) => NumberWithUnit.Parse(text)?.Number ?? text;

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$")]
    private static partial Regex GroupedByPoints();

    [GeneratedRegex(@"(?<=\d)[ '’](?=\d{3}(\D|$))")]
    private static partial Regex GroupingBlank();
}
