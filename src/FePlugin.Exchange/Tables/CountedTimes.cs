using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>Reads times that are counted from a start, in days, hours or the like.</summary>
internal static class CountedTimes
{
    // About 270 years. A larger count of days is a date in some form that is not known.
    private const double MostDays = 100_000;

    // Days. A count that is rounded to two decimals still agrees with its hours.
    private const double Rounding = 0.011;

    private static readonly TimeRole[] Counts =
    [
        TimeRole.Day,
        TimeRole.Count,
        TimeRole.DayOfYear,
        TimeRole.Week,
        TimeRole.Hour,
        TimeRole.Clock,
        TimeRole.Minute,
        TimeRole.Second,
        TimeRole.Duration,
    ];

    public static Timeline Read(TimeColumns columns, int valueColumn, string file)
    {
        var table = columns.Table;
        var main = MainColumn(columns, valueColumn);
        var unit = DaysPerUnit(columns, main);
        var days = Days(columns, main, unit ?? 1);
        if (Array.FindIndex(days, day => Math.Abs(day) > MostDays) is >= 0 and var far)
            throw new InputException(
                table.PlaceOf(far),
                $"`{table.Text(far, main)}` is neither a date nor a likely number of days.",
                "Write dates as 2024-03-31, or give the unit in the heading, as `time (s)`."
            );

        List<TimeColumn> used = [new(main, "time") { Unit = UnitName(unit ?? 1), UnitAssumed = unit is null }];
        foreach (var other in columns.All(Counts).Where(c => c != main && columns[c] != TimeRole.Duration))
        {
            if (FinerUnit(columns, other, unit ?? 1) is not { } finer)
                continue;
            var parts = Days(columns, other, finer);
            var repeats = days.Zip(parts).All(pair => Math.Abs(pair.First - pair.Second) < Rounding);
            var isPart = parts.All(part => part >= 0 && part <= (unit ?? 1)) && IsWhole(table, main);
            if (!repeats && !isPart)
                continue;
            if (!repeats)
                days = [.. days.Zip(parts, (day, part) => day + part)];
            used.Add(new(other, "time") { Unit = UnitName(finer), OnlyAgrees = repeats });
        }

        var lengths = Lengths(columns, used);
        List<Notice> warnings = unit is null ? [new Notice("time-taken-in-days", file, table.NameOf(main))] : [];
        if (columns[main] == TimeRole.Duration)
            warnings.Add(new Notice("duration-taken-as-elapsed", file, table.NameOf(main)));
        return new(days, used) { Lengths = lengths, Warnings = warnings };
    }

    /// <summary>The days that each row lasts, from a column with a unit, which is added to those used.</summary>
    public static double[]? Lengths(TimeColumns columns, List<TimeColumn> used)
    {
        if (columns.First(TimeRole.Duration) is not { } column || used.Exists(other => other.Column == column))
            return null;
        if (DaysPerUnit(columns, column) is not { } unit)
            return null;
        used.Add(new(column, "duration") { Unit = UnitName(unit) });
        return Days(columns, column, unit);
    }

    /// <summary>What a column counts, in days; null if nothing says.</summary>
    public static double? DaysPerUnit(TimeColumns columns, int column)
    {
        var table = columns.Table;
        if (Dates.TimeOfDay(table.Text(0, column)) is not null)
            return 1.0 / TimeSpan.HoursPerDay;
        Quantity[] inTitle = columns[column] is TimeRole.Count or TimeRole.None ? [Quantity.Time] : [];
        if (table.StatedUnit(column, inTitle) is { } unit && Quantity.Time.FactorOf(unit) is { } stated)
            return stated;
        return columns[column] switch
        {
            TimeRole.Week => 7,
            TimeRole.Day or TimeRole.DayOfYear => 1,
            TimeRole.Hour => 1.0 / TimeSpan.HoursPerDay,
            TimeRole.Minute => 1.0 / TimeSpan.MinutesPerDay,
            TimeRole.Second => 1.0 / TimeSpan.SecondsPerDay,
            _ => null,
        };
    }

    private static int MainColumn(TimeColumns columns, int valueColumn)
    {
        var table = columns.Table;
        var calendar = columns.All(TimeRole.Month, TimeRole.Year).FindAll(c => columns.DaysIn(c) is null);
        if (calendar is [var part, ..] && (columns.Named.Count == 0 || columns.Named.Contains(part)))
            throw new InputException(
                table.HeaderPlace,
                $"`{table.NameOf(part)}` does not give days.",
                "Give days, or dates as 2024-03-31, or columns for all of `year`, `month` and `day`."
            );

        var headed = Counts.SelectMany(role => columns.All(role));
        var filled = Enumerable.Range(0, columns.Count).Where(c => c != valueColumn && table.Text(0, c).Length > 0);
        List<int> candidates = [.. columns.Named, .. headed, .. filled.Count() == 1 ? filled : []];
        if (candidates is not [var main, ..])
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which column gives the time.",
                "Head it `day` or `date`, or name it, as in { file = \"..\", time = \"DATE\" }."
            );
        if (table.TryNumber(0, main) is null && columns[main] != TimeRole.Clock)
            throw new InputException(
                table.PlaceOf(0),
                $"`{table.Text(0, main)}` in `{table.NameOf(main)}` is neither a date nor a number of days.",
                "Write dates in full, as 2024-03-31 or 2024-03-31 08:00."
            );

        // This refuses a unit that is not one of time.
        if (DaysPerUnit(columns, main) is null && table.Headings.ElementAtOrDefault(main)?.Unit is not null)
            table.Factor(main, Quantity.Time);
        return main;
    }

    private static double? FinerUnit(TimeColumns columns, int column, double unit)
    {
        var isReadable = columns[column] == TimeRole.Clock || columns.Table.TryNumber(0, column) is not null;
        return isReadable && DaysPerUnit(columns, column) is { } own && own < unit ? own : null;
    }

    private static bool IsWhole(Table table, int column) =>
        Enumerable.Range(0, table.Rows).All(row => table.TryNumber(row, column) is { } n && double.IsInteger(n));

    private static double[] Days(TimeColumns columns, int column, double unit)
    {
        var table = columns.Table;
        double DayOf(int row) =>
            Dates.TimeOfDay(table.Text(row, column))?.TotalDays ?? unit * table.Number(row, column);
        return [.. Enumerable.Range(0, table.Rows).Select(DayOf)];
    }

    private static string UnitName(double days) =>
        Quantity.Time.Units.FirstOrDefault(unit => Math.Abs(Quantity.Time.FactorOf(unit)!.Value / days - 1) < 1e-9)
        ?? Invariant($"{days:G4} d");
}
