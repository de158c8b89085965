using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>What a column says about the time of its row.</summary>
internal enum TimeRole
{
    None,
    Date,

    /// <summary>A time of day with its marks, as 08:00.</summary>
    Clock,

    /// <summary>AM or PM, in a column of its own.</summary>
    HalfOfDay,
    Year,
    Month,
    Week,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,

    /// <summary>A number under a heading such as `time`, which does not say what it counts.</summary>
    Count,
    Zone,

    /// <summary>How long the row lasts.</summary>
    Duration,

    /// <summary>The date on which the row ends, beside that on which it starts.</summary>
    End,
}

/// <summary>Finds the columns of a table that bear on time, by their cells and their headings.</summary>
internal sealed class TimeColumns
{
    private static readonly Dictionary<string, TimeRole> ByHeading = new (TimeRole Role, string Keys)[]
    {
        (TimeRole.Year, "year years yr yyyy yy jahr année annee año ano 年 年份"),
        (TimeRole.Month, "month months mon mo monat mois mes 月 月份"),
        (TimeRole.Week, "week weeks 周"),
        (TimeRole.Day, "day days dd dy da tag tage jour jours día dia 日 天 天数"),
        (TimeRole.DayOfYear, "doy yday jday julianday dayofyear 日序"),
        (TimeRole.Hour, "hour hours hr hrs hh hhmm hrmn hourofday stunde stunden heure hora 时 小时 时次 时刻 时分"),
        (TimeRole.Minute, "minute minutes min mins mi mn minuten 分 分钟"),
        (TimeRole.Second, "second seconds sec secs 秒"),
        (TimeRole.Count, "time t elapsed elapsedtime timeofday obstime zeit uhrzeit temps tiempo 时间 观测时间"),
        (TimeRole.Count, "date datetime timestamp datum fecha 日期 epoch unixtime"),
        (TimeRole.Zone, "tz tzcd timezone utcoffset gmtoffset zeitzone 时区"),
        (TimeRole.Duration, "duration interval period dauer 历时 时长 时段长"),
    }
        .SelectMany(group => Words.Of(group.Keys).Select(key => (key, group.Role)))
        .ToDictionary();

    private static readonly string[] DateWords = Words.Of("date datum fecha 日期");
    private static readonly string[] TimeWords = [.. DateWords, .. Words.Of("time hour zeit 时间 时刻 时段")];
    private static readonly string[] EndWords = Words.Of(
        "end to until stop bis ende 结束 止 结束时间 终止时间 结束日期"
    );

    private static readonly TimeRole[] CalendarOrder =
    [
        TimeRole.Year,
        TimeRole.Month,
        TimeRole.Day,
        TimeRole.Hour,
        TimeRole.Minute,
        TimeRole.Second,
    ];

    private readonly TimeRole[] roles;

    /// <param name="source">The table, and any columns of time that its user has named.</param>
    /// <param name="valueColumn">A column that is known to hold the values, and so no time.</param>
    public TimeColumns(TableSource source, int? valueColumn)
    {
        Table = source.Table;
        Named = source.TimeColumns;
        roles = new TimeRole[Math.Max(Table.Columns, Table.Headings.Count)];
        for (var column = 0; column < roles.Length; column++)
            roles[column] = column == valueColumn ? TimeRole.None : RoleOf(column);
        PlaceNamed();
        if (All(TimeRole.Date) is [_, _, ..] dates && dates.FindAll(IsHeadedAsEnd) is [var end])
            roles[end] = TimeRole.End;
    }

    public Table Table { get; }

    /// <summary>Those that the user has named.</summary>
    public IReadOnlyList<int> Named { get; }

    public int Count => roles.Length;

    public TimeRole this[int column] => roles[column];

    /// <summary>Whether a column's first cell is a date or a time of day, with its marks.</summary>
    public static bool ShowsTime(Table table, int column) =>
        Dates.LooksLikeOne(table.Text(0, column)) || Dates.TimeOfDay(table.Text(0, column)) is not null;

    /// <summary>Those that the user has named come first.</summary>
    public List<int> All(params TimeRole[] wanted) =>
        [.. Named.Union(Enumerable.Range(0, Count)).Where(column => wanted.Contains(roles[column]))];

    public int? First(params TimeRole[] wanted) => All(wanted) is [var first, ..] ? first : null;

    public bool IsHeadedAsDate(int column) => Mentions(column, DateWords);

    /// <summary>Whether a column has a role, or a heading that speaks of time.</summary>
    public bool BearsOnTime(int column) => roles[column] != TimeRole.None || Mentions(column, TimeWords);

    /// <summary>The unit of time that a heading gives in so many words, in days; null if it gives none.</summary>
    public double? DaysIn(int column) =>
        Table.Headings.ElementAtOrDefault(column)?.Unit is { } unit ? Quantity.Time.FactorOf(unit) : null;

    private string KeyOf(int column) => Table.Headings.ElementAtOrDefault(column)?.Key ?? "";

    private bool Mentions(int column, string[] words) =>
        words.Any(word => KeyOf(column).Contains(word, StringComparison.Ordinal));

    private string[] WordsOf(int column) =>
        Table
            .NameOf(column)
            .ToLowerInvariant()
            .Split([' ', '_', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private bool IsHeadedAsEnd(int column) =>
        WordsOf(column).Intersect(EndWords).Any() || KeyOf(column) is "enddate" or "endtime";

    private TimeRole RoleOf(int column)
    {
        var first = Table.Text(0, column);
        if (Dates.TimeOfDay(first) is not null)
            return HeadedRole(column) == TimeRole.Duration ? TimeRole.Duration : TimeRole.Clock;
        if (Dates.IsAfterNoon(first) is not null)
            return TimeRole.HalfOfDay;
        if (Dates.LooksLikeOne(first) || HoldsCompactDates(column))
            return TimeRole.Date;

        var role = HeadedRole(column);
        if (role is TimeRole.Count or TimeRole.None && IsHeadedAsDate(column))
            return Dates.IsSerial(Table.TryNumber(0, column) ?? 0) ? TimeRole.Date : role;
        return role;
    }

    // A station's number may look like one too, but stays the same.
    private bool HoldsCompactDates(int column)
    {
        var mayBeConstant = Named.Contains(column) || Mentions(column, TimeWords) || HeadedRole(column) == TimeRole.Day;
        var varies = !Table.SameText(0, Table.Rows - 1, column);
        return Dates.IsCompact(Table.Text(0, column)) && (mayBeConstant || (varies && First(TimeRole.Date) is null));
    }

    private TimeRole HeadedRole(int column)
    {
        var key = KeyOf(column);
        var before = column > 0 ? roles[column - 1] : TimeRole.None;
        var isLast = column == Count - 1;

        // Single letters, `mm` and `min` mean other things too, except in their place after a longer part of a date.
        return (key, before) switch
        {
            ("y", _) when KeyOf(column + 1) == "m" => TimeRole.Year,
            ("m" or "mm", TimeRole.Year) => TimeRole.Month,
            ("d", TimeRole.Month) => TimeRole.Day,
            ("h", TimeRole.Day or TimeRole.Date) when !isLast => TimeRole.Hour,
            ("m" or "mm", TimeRole.Hour) when !isLast => TimeRole.Minute,
            ("min", not TimeRole.Hour) when column > 0 => TimeRole.None,
            ("t", _) when roles.Any(role => role != TimeRole.None) => TimeRole.None,
            _ when ByHeading.TryGetValue(key, out var role) => role,
            _ when DaysIn(column) is not null => TimeRole.Count,
            _ => ByHeading.GetValueOrDefault(WordsOf(column).LastOrDefault(word => word.Length > 1) ?? ""),
        };
    }

    /// <summary>Named columns whose headings say nothing follow each other from year to second.</summary>
    private void PlaceNamed()
    {
        var next = Named.Count < 3 ? TimeRole.Count : TimeRole.Year;
        foreach (var column in Named)
        {
            if (roles[column] == TimeRole.None)
                roles[column] = next;
            var place = Array.IndexOf(CalendarOrder, roles[column]);
            next = place < 0 ? TimeRole.Hour : CalendarOrder[Math.Min(place + 1, CalendarOrder.Length - 1)];
        }
    }
}
