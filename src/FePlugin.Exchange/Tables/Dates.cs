using System.Globalization;
using System.Text.RegularExpressions;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// A date and time as its clock showed it, and how far that clock was ahead of UTC, if that is known.
/// </summary>
internal readonly record struct Stamp(DateTime Local, TimeSpan? Zone = null);

/// <summary>Dates and times of day, as the cells of a table give them.</summary>
internal static partial class Dates
{
    private const string DatePattern =
        @"(?<a>[0-9]{1,4})((?<mark>[-/.年])(?<b>[0-9]{1,2})[-/.月]|\.?[- /]?(?<name>[A-Za-z]{3,9})\.?[- /]?)"
        + @"(?<c>[0-9]{1,4})日?|(?<name>[A-Za-z]{3,9})\.?[- ](?<a>[0-9]{1,2})(, ?|[- ])(?<c>[0-9]{4})";

    private const string ClockPattern =
        @"(?<h>[0-9]{1,2})(:(?<m>[0-9]{2})(:(?<s>[0-9]{2})([.,][0-9]+)?)?|[时点h]((?<m>[0-9]{1,2})分?)?"
        + @"|(?= ?[AaPp][Mm])|(?<=T..))( ?(?<half>[AaPp])\.?[Mm]\.?)?";

    private const string ZonePattern = @" ?(?<zone>[A-Z]{1,5}|(UTC|GMT)? ?[-+][0-9]{1,2}(:?[0-9]{2})?)";

    private const string Mend = "Write dates as 2024-03-31, or 2024-03-31 08:00.";

    // A spreadsheet's count of days, from 1927 to 2173.
    private const double FirstSerial = 10_000,
        LastSerial = 100_000;

    // As strptime has it: 68 is 2068, and 69 is 1969.
    private const int FirstShortYearOfLastCentury = 69;

    private enum Order
    {
        DayFirst,
        MonthFirst,
        YearFirst,
    }

    /// <summary>Whether it is a date that could not also be a number.</summary>
    public static bool LooksLikeOne(string text) => !text.All(char.IsAsciiDigit) && Find(text).Success;

    /// <summary>Whether it could be a date without marks, as 20240331 or 202403310800.</summary>
    public static bool IsCompact(string text) => Compact().IsMatch(text);

    public static bool IsSerial(double number) => number is > FirstSerial and < LastSerial;

    /// <summary>A spreadsheet's count of days since 1900, to the nearest second.</summary>
    public static DateTime FromSerial(double serial) =>
        DateTime.FromOADate(0).AddSeconds(Math.Round(serial * TimeSpan.SecondsPerDay));

    /// <summary>A time of day, which a workbook may put on its own day 0; null if it is none.</summary>
    public static TimeSpan? TimeOfDay(string text) =>
        Clock().Match(text) is { Success: true } match ? TimeIn(match) : null;

    /// <summary>The zone that follows a time of day; empty if none does.</summary>
    public static string ZoneAfter(string timeOfDay) => Clock().Match(timeOfDay).Groups["zone"].Value;

    /// <summary>Null unless it is AM or PM.</summary>
    public static bool? IsAfterNoon(string text) =>
        text.ToUpperInvariant() switch
        {
            "AM" or "A.M." or "上午" => false,
            "PM" or "P.M." or "下午" => true,
            _ => null,
        };

    public static int FullYear(int year) =>
        year switch
        {
            < FirstShortYearOfLastCentury => 2000 + year,
            < 100 => 1900 + year,
            _ => year,
        };

    /// <summary>From 1, by its English name; 0 if it is none.</summary>
    public static int MonthNamed(string text) =>
        1
        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames, name =>
            name.Length > 0 && text.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Null if the calendar has no such day.</summary>
    public static DateTime? On(int year, int month, int day) =>
        year is >= 1000 and < 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified)
            : null;

    /// <summary>A date that has its year first; null for anything else.</summary>
    public static DateTime? Parse(string text) =>
        Find(text) is { Success: true } match && match.Groups["a"].Length == 4 && !match.Groups["zone"].Success
            ? Read(match, Order.YearFirst)
            : null;

    /// <summary>The shortest of 2024-03-31, 2024-03-31 08:00 and 2024-03-31 08:00:30 that says it all.</summary>
    public static string Text(DateTime time)
    {
        var clock = time.Second == 0 ? " HH:mm" : " HH:mm:ss";
        var format = time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd" + clock;
        return time.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A column of dates, as their clocks showed them.</summary>
    public static DateTime[] Read(Table table, int column) => [.. Stamps(table, column).Select(stamp => stamp.Local)];

    /// <summary>A column of dates. Day and month are told apart by its heading, or by the column as a whole.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">From 0.</param>
    /// <param name="fillsDown">Whether a blank cell repeats the one above, as a date beside its hours may.</param>
    public static Stamp[] Stamps(Table table, int column, bool fillsDown = false)
    {
        List<Match> found = [];
        for (var row = 0; row < table.Rows; row++)
        {
            var text = table.Text(row, column);
            var match = fillsDown && row > 0 && text.Length == 0 ? found[^1] : Find(text);
            if (!match.Success)
                throw new InputException(
                    table.PlaceOf(row),
                    text.Length == 0 ? "This row has no date." : $"`{text}` is not a date, as the others are.",
                    Mend
                );
            found.Add(match);
        }

        var dates = InTheirOrder(table, found, OrderIn(table.NameOf(column)));
        return [.. dates.Select((date, row) => new Stamp(date, TimeZones.Read(Zone(row), table.PlaceOf(row))))];

        string Zone(int row) => found[row].Groups["zone"].Value;
    }

    /// <summary>
    /// A column that has lost its format, and holds a spreadsheet's count of days since 1900; null if it is not one.
    /// </summary>
    public static DateTime[]? FromSerials(Table table, int column)
    {
        var serials = Enumerable.Range(0, table.Rows).Select(row => table.Number(row, column)).ToList();
        return serials.TrueForAll(IsSerial) ? [.. serials.Select(FromSerial)] : null;
    }

    private static Match Find(string text)
    {
        var match = Date().Match(text);
        var name = match.Groups["name"];
        if (name.Success && MonthNamed(name.Value) == 0)
            return Match.Empty;
        return match.Success ? match : Compact().Match(text);
    }

    // As in `Date (dd/mm/yyyy)`.
    private static Order? OrderIn(string heading) =>
        string.Concat(heading.Where(char.IsLetter)).ToUpperInvariant() switch
        {
            var letters when letters.Contains("YMMDD", StringComparison.Ordinal) => Order.YearFirst,
            var letters when letters.Contains("DDMMY", StringComparison.Ordinal) => Order.DayFirst,
            var letters when letters.Contains("MMDDY", StringComparison.Ordinal) => Order.MonthFirst,
            _ => null,
        };

    private static List<DateTime> InTheirOrder(Table table, List<Match> found, Order? stated)
    {
        const string HowToTell =
            "Write them as 2024-03-31, or give their order in the heading, as `date (dd/mm/yyyy)`.";
        List<DateTime?> Reading(Order order) => found.ConvertAll(match => Read(match, order));

        List<Order> orders = stated is { } only ? [only] : [Order.DayFirst, Order.MonthFirst];
        var readings = orders.ConvertAll(Reading);
        var valid = readings.FindAll(dates => !dates.Contains(null));
        if (valid.Count == 0)
            throw new InputException(
                table.PlaceOf(readings.Max(dates => dates.IndexOf(null))),
                "There is no such date.",
                Mend
            );
        if (valid is [var first, var second] && !first.SequenceEqual(second))
            throw new InputException(
                table.PlaceOf(0),
                $"Dates such as {found[0].Value} could have the day or the month first.",
                HowToTell
            );

        // 24-03-01 and 24-03-02 are a day apart if the year comes first, and otherwise a year.
        var other = Reading(Order.YearFirst);
        var runsOneWay = other.SequenceEqual(other.Order()) || other.SequenceEqual(other.OrderDescending());
        var isMuchShorter = 2 * (other.Max() - other.Min()) < valid[0].Max() - valid[0].Min();
        if (stated is null && !other.Contains(null) && runsOneWay && isMuchShorter)
            throw new InputException(
                table.PlaceOf(0),
                $"Dates such as {found[0].Value} could have the year first or last.",
                HowToTell
            );
        return [.. valid[0].Cast<DateTime>()];
    }

    private static DateTime? Read(Match match, Order order)
    {
        var (a, b, c) = (Part(match, "a"), Part(match, "b"), Part(match, "c"));
        var mark = match.Groups["mark"].Value;
        var isNamed = match.Groups["name"].Success;
        if (isNamed)
            b = MonthNamed(match.Groups["name"].Value);

        // Only dates with slashes or hyphens are ever written month first.
        var isYearFirst = match.Groups["a"].Length == 4 || mark == "年" || (order == Order.YearFirst && !isNamed);
        var (year, month, day) = order switch
        {
            _ when isYearFirst => (a, b, c),
            Order.MonthFirst when mark is "/" or "-" => (c, a, b),
            _ => (c, b, a),
        };
        return On(FullYear(year), month, day) + TimeIn(match);
    }

    private static TimeSpan? TimeIn(Match match)
    {
        var (hour, minute, second) = (Part(match, "h"), Part(match, "m"), Part(match, "s"));
        if (match.Groups["half"].Success)
            hour = hour % 12 + (match.Groups["half"].Value is "P" or "p" ? 12 : 0);
        return hour <= 24 && minute < 60 && second <= 60 ? new TimeSpan(hour, minute, second) : null;
    }

    private static int Part(Match match, string name) =>
        match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        $"^((Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?({DatePattern})((,?[ "
            + $"T_]+|(?<=日)){ClockPattern}({ZonePattern})?)?Z?$"
    )]
    private static partial Regex Date();

    [GeneratedRegex(
        "^(?<a>(18|19|20|21)[0-9]{2})(?<b>[01][0-9])(?<c>[0-3][0-9])"
            + $"(([T_]?(?<h>[0-9][0-9])(:?(?<m>[0-9][0-9])(:?(?<s>[0-9][0-9]))?)?| {ClockPattern})({ZonePattern})?)?$"
    )]
    private static partial Regex Compact();

    [GeneratedRegex($"^((1899-12-3[01]|1900-01-0[01]|1904-01-01) )?{ClockPattern}({ZonePattern})?$")]
    private static partial Regex Clock();
}
