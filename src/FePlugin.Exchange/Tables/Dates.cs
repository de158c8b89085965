using System.Globalization;
using System.Text.RegularExpressions;

namespace FePlugin.Exchange.Tables;

/// <summary>Dates in a table, in place of days.</summary>
internal static partial class Dates
{
    private enum Order
    {
        DayFirst,
        MonthFirst,
        YearFirst,
    }

    public static bool LooksLikeOne(string text) => Date().IsMatch(text);

    /// <summary>A column of dates. Day and month are told apart by the column as a whole.</summary>
    public static DateTime[] Read(Table table, int column)
    {
        var found = Enumerable
            .Range(0, table.Rows)
            .Select(row =>
                Date().Match(table.Text(row, column)) is { Success: true } match
                    ? match
                    : throw new InputException(
                        table.PlaceOf(row),
                        $"`{table.Text(row, column)}` is not a date, as the others are.",
                        "Write it as 2024-03-31."
                    )
            )
            .ToList();
        var readings = ((Order[])[Order.DayFirst, Order.MonthFirst])
            .Select(order => found.ConvertAll(match => Read(match, order)))
            .ToList();
        var valid = readings.Where(dates => !dates.Contains(null)).ToList();
        if (valid.Count == 0)
            throw new InputException(
                table.PlaceOf(readings.Max(dates => dates.IndexOf(null))),
                "There is no such date.",
                "Write dates as 2024-03-31."
            );
        if (valid is [var first, var second] && !first.SequenceEqual(second))
            throw new InputException(
                table.PlaceOf(0),
                $"Dates such as {found[0].Value} could have the day or the month first.",
                "Write them as 2024-03-31, or give days as numbers."
            );

        // 24-03-01 and 24-03-02 are a day apart if the year comes first, and otherwise a year.
        if (
            found.ConvertAll(match => Read(match, Order.YearFirst)) is var other
            && !other.Contains(null)
            && other.SequenceEqual(other.Order())
            && 2 * (other.Max() - other.Min()) < valid[0].Max() - valid[0].Min()
        )
            throw new InputException(
                table.PlaceOf(0),
                $"Dates such as {found[0].Value} could have the year first or last.",
                "Write them as 2024-03-31, or give days as numbers."
            );
        return [.. valid[0].Cast<DateTime>()];
    }

    /// <summary>
    /// A column headed as dates that has lost its format, and holds a spreadsheet's count of days since 1900; null if
    /// it is not one.
    /// </summary>
    public static DateTime[]? FromSerials(Table table, int column)
    {
        if (table.Headings.ElementAtOrDefault(column) is not { Key: "date" or "datetime" or "datum" or "日期" })
            return null;
        var serials = Enumerable.Range(0, table.Rows).Select(row => table.Number(row, column)).ToList();
        return serials.TrueForAll(serial => serial is > 10_000 and < 100_000)
            ? [.. serials.Select(DateTime.FromOADate)]
            : null;
    }

    private static DateTime? Read(Match match, Order order)
    {
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var named = Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames, name =>
            name.Length > 0 && match.Groups["name"].Value.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

        // Only dates with slashes or hyphens are ever written month first.
        var (year, month, day) =
            match.Groups["name"].Success ? (Part("c"), named + 1, Part("a"))
            : match.Groups["a"].Length == 4 || match.Groups["mark"].Value == "年" || order == Order.YearFirst
                ? (Part("a"), Part("b"), Part("c"))
            : order == Order.DayFirst || match.Groups["mark"].Value == "." ? (Part("c"), Part("b"), Part("a"))
            : (Part("c"), Part("a"), Part("b"));
        year += year < 100 ? 2000 : 0;
        var hour = match.Groups["half"].Success
            ? Part("h") % 12 + (match.Groups["half"].Value is "P" or "p" ? 12 : 0)
            : Part("h");
        return
            month is >= 1 and <= 12
            && year < 9000
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && hour <= 24
            && Part("m") < 60
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified)
                + new TimeSpan(hour, Part("m"), Part("s"))
            : null;
    }

    [GeneratedRegex(
        @"^(?<a>[0-9]{1,4})((?<mark>[-/.年])(?<b>[0-9]{1,2})[-/.月]|[- ](?<name>[A-Za-z]{3,9})[- ])"
            + @"(?<c>[0-9]{1,4})日?"
            + @"([ T]+(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})(\.[0-9]+)?)?( ?(?<half>[AaPp])[Mm])?Z?)?$"
    )]
    private static partial Regex Date();
}
