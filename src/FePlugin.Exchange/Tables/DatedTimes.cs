using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>Puts each row's date together from its columns: the day, then the time of day, then the zone.</summary>
internal sealed class DatedTimes
{
    // Seconds since 1970, from 1998 to 2096. No test is counted for so long.
    private const double FirstUnixTime = 9e8,
        LastUnixTime = 4e9;

    // A spreadsheet's days from 1982 to 2064, under a heading that does not say that they are dates.
    private const double FirstLikelySerial = 30_000,
        LastLikelySerial = 60_000;

    private readonly TimeColumns columns;
    private readonly Table table;
    private readonly string file;
    private readonly List<TimeColumn> used = [];
    private readonly List<Notice> warnings = [];

    private DatedTimes(TimeColumns columns, string file)
    {
        this.columns = columns;
        this.file = file;
        table = columns.Table;
    }

    private IEnumerable<int> Rows => Enumerable.Range(0, table.Rows);

    /// <summary>Null if the table has no dates, or its user has named a count in their place.</summary>
    public static Timeline? Read(TimeColumns columns, string file) => new DatedTimes(columns, file).Read();

    private Timeline? Read()
    {
        var dating = columns.All(TimeRole.Date, TimeRole.End, TimeRole.Clock, TimeRole.Year, TimeRole.Month);
        var mayUseDates = columns.Named.Count == 0 || columns.Named.Intersect(dating).Any();
        var dates = mayUseDates ? FromDateColumn() ?? FromCalendarColumns() : null;
        dates ??= FromNumbers();
        if (dates is null)
            return null;

        var stamps = WithZones(WithHalves(WithTimeOfDay(dates)));
        var zone = stamps.MinBy(stamp => stamp.Local).Zone;
        var times = Array.ConvertAll(stamps, stamp => stamp.Local + (zone - stamp.Zone ?? TimeSpan.Zero));
        var start = times.Min();
        var days = Array.ConvertAll(times, time => (time - start).TotalDays);
        var lengths = UntilEnds(stamps) ?? CountedTimes.Lengths(columns, used);
        var agreeing = Enumerable
            .Range(0, columns.Count)
            .Where(column => IsFree(column) && Agrees(column, stamps, days));
        return new(days, [.. used, .. agreeing.Select(column => new TimeColumn(column, "") { OnlyAgrees = true })])
        {
            Start = new(start, zone),
            Lengths = lengths,
            Warnings = warnings,
        };
    }

    private bool IsFree(int column) => !used.Exists(other => other.Column == column);

    private int? Take(string meaning, params TimeRole[] roles)
    {
        if (columns.All(roles).FindAll(IsFree) is not [var column, ..])
            return null;
        used.Add(new(column, meaning));
        return column;
    }

    private Stamp[] StampsIn(int column)
    {
        var first = table.Text(0, column);
        if (!Dates.LooksLikeOne(first) && !Dates.IsCompact(first) && Dates.FromSerials(table, column) is { } serials)
            return Array.ConvertAll(serials, date => new Stamp(date));
        var hasHours = columns.First(TimeRole.Clock, TimeRole.Hour, TimeRole.Count) is not null;
        return Dates.Stamps(table, column, fillsDown: hasHours);
    }

    /// <summary>
    /// Of several, the one that the user names, or else the first of those that tell most rows apart.
    /// </summary>
    private Stamp[]? FromDateColumn()
    {
        var all = columns.All(TimeRole.Date, TimeRole.End);
        List<int> named = [.. all.Intersect(columns.Named)];
        if (all.Count == 0 || (named.Count == 0 && columns.Named.Any(column => columns[column] == TimeRole.Year)))
            return null;
        var candidates = named.Count > 0 ? named : columns.All(TimeRole.Date);
        var chosen = candidates.MaxBy(column => Rows.Select(row => table.Text(row, column)).Distinct().Count());
        used.Add(new(chosen, "date"));
        return StampsIn(chosen);
    }

    private Stamp[]? FromCalendarColumns()
    {
        var hasMonth = columns.First(TimeRole.Month) is not null;
        var dayRole = hasMonth ? TimeRole.Day : TimeRole.DayOfYear;
        if (columns.First(TimeRole.Year) is null || columns.First(dayRole) is null)
            return null;
        var years = Wholes(Take("year", TimeRole.Year)!.Value);
        var months = hasMonth ? Wholes(Take("month", TimeRole.Month)!.Value) : null;
        var days = Wholes(Take(hasMonth ? "day" : "day of the year", dayRole)!.Value);

        Stamp On(int row)
        {
            var year = Dates.FullYear(years[row]);
            var date = months is null ? OnDayOfYear(year, days[row]) : Dates.On(year, months[row], days[row]);
            return new(date ?? throw new InputException(table.PlaceOf(row), "There is no such date.", "Correct it."));
        }

        return [.. Rows.Select(On)];
    }

    private static DateTime? OnDayOfYear(int year, int day) =>
        day >= 1 && day <= Dates.On(year, 12, 31)?.DayOfYear ? Dates.On(year, 1, 1)?.AddDays(day - 1) : null;

    /// <summary>A part of a date in each row. A blank repeats the row above, as a merged cell does.</summary>
    private int[] Wholes(int column)
    {
        var parts = new int[table.Rows];
        foreach (var row in Rows)
        {
            var text = table.Text(row, column);
            var named = Dates.MonthNamed(text);
            if (text.Length == 0 && row > 0)
                parts[row] = parts[row - 1];
            else if (named > 0)
                parts[row] = named;
            else if (table.Number(row, column) is var number && double.IsInteger(number) && number >= 0)
                parts[row] = (int)number;
            else
                throw NotA("whole number", row, column);
        }

        return parts;
    }

    /// <summary>Counts with no unit that are so large that they must be Unix times or a spreadsheet's days.</summary>
    private Stamp[]? FromNumbers()
    {
        if (columns.First(TimeRole.Count) is not { } column || (columns.Named.Count > 0 && columns.Named[0] != column))
            return null;
        bool AllWithin(double least, double most) =>
            Rows.All(row => table.TryNumber(row, column) is { } number && number > least && number < most);
        Stamp[] Each(Func<double, Stamp> read, string meaning)
        {
            used.Add(new(column, "date") { Unit = meaning, UnitAssumed = true });
            var stamps = Rows.Select(row => read(table.Number(row, column))).ToArray();
            warnings.Add(new Notice("numbers-taken-as-dates", file, table.NameOf(column), Dates.Text(stamps[0].Local)));
            return stamps;
        }

        static Stamp Unix(double seconds) => new(DateTime.UnixEpoch.AddSeconds(Math.Round(seconds)), TimeSpan.Zero);
        if (AllWithin(FirstUnixTime, LastUnixTime))
            return Each(Unix, "s since 1970");
        if (AllWithin(1000 * FirstUnixTime, 1000 * LastUnixTime))
            return Each(milliseconds => Unix(milliseconds / 1000), "ms since 1970");
        if (columns.DaysIn(column) is null && AllWithin(FirstLikelySerial, LastLikelySerial))
            return Each(serial => new(Dates.FromSerial(serial)), "d since 1900");
        return null;
    }

    private Stamp[] WithTimeOfDay(Stamp[] dates)
    {
        if (dates.Any(date => date.Local != date.Local.Date))
            return dates;
        if (Take("time of day", TimeRole.Clock) is { } clock)
            return [.. dates.Select((date, row) => AtClock(date, row, clock))];

        bool CountsHours(int column) =>
            IsFree(column) && columns.DaysIn(column) is null or 1.0 / 24 && table.TryNumber(0, column) is not null;
        List<int> hourColumns = [.. columns.All(TimeRole.Hour), .. columns.All(TimeRole.Count)];
        if (hourColumns.FindAll(CountsHours) is not [var hour, ..] || HoursOfDay(hour, dates) is not { } hours)
            return dates;
        used.Add(new(hour, "hour"));
        var minutes = Parts(Take("minute", TimeRole.Minute));
        var seconds = Parts(Take("second", TimeRole.Second));
        double SinceMidnight(int row) => Math.Round(3600 * hours[row] + 60 * minutes[row] + seconds[row]);
        return [.. dates.Select((date, row) => date with { Local = date.Local.AddSeconds(SinceMidnight(row)) })];
    }

    private Stamp[] WithHalves(Stamp[] stamps)
    {
        if (Take("AM or PM", TimeRole.HalfOfDay) is not { } column)
            return stamps;
        Stamp InItsHalf(Stamp stamp, int row)
        {
            var isAfterNoon = Dates.IsAfterNoon(table.Text(row, column)) ?? throw NotA("half of the day", row, column);
            var hour = stamp.Local.Hour % 12 + (isAfterNoon ? 12 : 0);
            return stamp with { Local = stamp.Local.AddHours(hour - stamp.Local.Hour) };
        }

        return [.. stamps.Select(InItsHalf)];
    }

    private Stamp AtClock(Stamp date, int row, int column)
    {
        var text = table.Text(row, column);
        var time = Dates.TimeOfDay(text) ?? throw NotA("time of day, such as 08:00", row, column);
        return new(date.Local + time, TimeZones.Read(Dates.ZoneAfter(text), table.PlaceOf(row)) ?? date.Zone);
    }

    /// <summary>The minutes or seconds of each row; 0 if there is no such column.</summary>
    private double[] Parts(int? column)
    {
        if (column is not { } given)
            return new double[table.Rows];
        double Part(int row) =>
            table.Number(row, given) is >= 0 and <= 60 and var part ? part : throw NotA("number up to 60", row, given);
        return [.. Rows.Select(Part)];
    }

    /// <summary>
    /// Numbers beside a date may be hours, hours since the start, 0830 for half past eight, or fractions of a day. Null
    /// if they only count the days.
    /// </summary>
    private double[]? HoursOfDay(int column, Stamp[] dates)
    {
        double[] numbers = [.. Rows.Select(row => table.Number(row, column))];
        double DaysAfterFirst(int row) => (dates[row].Local - dates[0].Local).TotalDays;
        bool KeepsStep(double perDay) =>
            dates[^1] != dates[0]
            && Rows.All(row =>
                Math.Floor(numbers[row] / perDay) - Math.Floor(numbers[0] / perDay) == DaysAfterFirst(row)
            );

        var isHeadedAsHours = columns[column] == TimeRole.Hour || columns.DaysIn(column) is not null;
        if (KeepsStep(perDay: 24))
            return Array.ConvertAll(numbers, hours => hours - 24 * Math.Floor(hours / 24));
        var areFractions = numbers.All(number => number is >= 0 and < 1) && numbers.Any(number => number > 0);
        if (!isHeadedAsHours && (areFractions || KeepsStep(perDay: 1)))
            return numbers.All(double.IsInteger)
                ? null
                : Array.ConvertAll(numbers, day => 24 * (day - Math.Floor(day)));
        var isPadded = Rows.All(row => table.Text(row, column) is { Length: 4 } text && text.All(char.IsAsciiDigit));
        if (!isPadded && numbers.All(number => number is >= 0 and <= 24))
            return PointedHours(column, numbers);

        // One stray 25 among hours is a slip, and does not make them all minutes.
        var hasMinutes = isPadded || numbers.Count(number => number >= 100) >= numbers.Count(n => n is > 0 and < 100);
        bool IsTime(double number) =>
            hasMinutes ? number is >= 0 and <= 2400 && number % 100 < 60 : number is >= 0 and <= 24;
        if (Array.FindIndex(numbers, number => !IsTime(number)) is >= 0 and var bad)
            throw NotA("time of day, such as 8 or 08:00", bad, column);
        return Array.ConvertAll(numbers, number => Math.Floor(number / 100) + number % 100 / 60);
    }

    /// <summary>8.30 is half past eight where the heading says so. Elsewhere it is a decimal, and in doubt.</summary>
    private double[] PointedHours(int column, double[] numbers)
    {
        static double MinutesOf(double number) => Math.Round(100 * (number % 1), 6);
        bool HasTwoDecimals(int row) => table.Text(row, column) is [.., '.' or ',', _, _];

        if (numbers.All(double.IsInteger) || numbers.Any(number => MinutesOf(number) >= 60))
            return numbers;
        if (table.NameOf(column).Contains("h.mm", StringComparison.OrdinalIgnoreCase))
            return Array.ConvertAll(numbers, number => Math.Floor(number) + MinutesOf(number) / 60);
        if (Rows.Any(HasTwoDecimals))
            warnings.Add(new Notice("pointed-times-taken-as-hours", file, table.NameOf(column)));
        return numbers;
    }

    private Stamp[] WithZones(Stamp[] stamps)
    {
        var headed = used.Select(c => TimeZones.InHeading(table.NameOf(c.Column))).FirstOrDefault(z => z is not null);
        var column = Take("time zone", TimeRole.Zone);
        TimeSpan? InColumn(int row) => column is { } c ? TimeZones.Read(table.Text(row, c), table.PlaceOf(row)) : null;
        Stamp[] zoned = [.. stamps.Select((stamp, row) => stamp with { Zone = stamp.Zone ?? InColumn(row) ?? headed })];
        if (
            zoned.Any(stamp => stamp.Zone is not null)
            && Array.FindIndex(zoned, s => s.Zone is null) is >= 0 and var bare
        )
            throw new InputException(
                table.PlaceOf(bare),
                "This row has no time zone, and others have.",
                "Give one in every row, or in none."
            );
        return zoned;
    }

    private double[]? UntilEnds(Stamp[] starts)
    {
        // An end that is only a date may or may not include that day, so it is reported and not used.
        if (columns.All(TimeRole.End).FindAll(IsFree) is not [var column])
            return null;
        var ends = StampsIn(column);
        if (ends.Concat(starts).All(stamp => stamp.Local == stamp.Local.Date))
            return null;
        used.Add(new(column, "end"));
        static TimeSpan Between(Stamp start, Stamp end) => end.Local - start.Local + (start.Zone - end.Zone ?? default);
        return [.. starts.Zip(ends, (start, end) => Between(start, end).TotalDays)];
    }

    /// <summary>Whether a column that is not used says only what is known already.</summary>
    private bool Agrees(int column, Stamp[] stamps, double[] days)
    {
        bool Holds(int row)
        {
            var time = stamps[row].Local;
            var text = table.Text(row, column);
            var number = table.TryNumber(row, column);
            var isElapsed = Math.Abs(number * CountedTimes.DaysPerUnit(columns, column) - days[row] ?? 1) < 0.01;
            return columns[column] switch
            {
                TimeRole.Date => Dates.Parse(text) is { } date && (date == time || date == time.Date),
                TimeRole.Clock => Dates.TimeOfDay(text) == time.TimeOfDay,
                TimeRole.Year => number == time.Year,
                TimeRole.Month => number == time.Month || Dates.MonthNamed(text) == time.Month,
                TimeRole.DayOfYear => number == time.DayOfYear,
                TimeRole.Day => isElapsed || (number == time.Day && columns.First(TimeRole.Month) is not null),
                TimeRole.Hour => isElapsed || number == time.Hour,
                TimeRole.Minute => isElapsed || number == time.Minute,
                _ => isElapsed,
            };
        }

        return columns[column] != TimeRole.None && Rows.All(Holds);
    }

    private InputException NotA(string what, int row, int column) =>
        new(
            table.PlaceOf(row),
            $"`{table.Text(row, column)}` in `{table.NameOf(column)}` is not a {what}.",
            "Correct it."
        );
}
