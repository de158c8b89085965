using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>The time of each row of a table.</summary>
/// <param name="Days">Since <see cref="Start"/>; or, in a table with no dates, as it counts them.</param>
/// <param name="Columns">Those that were used.</param>
internal sealed record Timeline(double[] Days, IReadOnlyList<TimeColumn> Columns)
{
    /// <summary>Half a second, in days: times that are closer are the same.</summary>
    public const double Instant = 0.5 / TimeSpan.SecondsPerDay;

    /// <summary>The earliest date; null if the table has none.</summary>
    public Stamp? Start { get; init; }

    /// <summary>How many days each row lasts, if the table says.</summary>
    public double[]? Lengths { get; init; }

    /// <summary>The rows, earliest first.</summary>
    public int[] Order { get; private init; } = [];

    /// <summary>What was assumed, and the columns that bear on time and were not used.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>Reads the times of a series.</summary>
    /// <param name="source">The table.</param>
    /// <param name="valueColumn">The column that holds its values.</param>
    /// <exception cref="InputException">The times cannot be found or read, or are out of order.</exception>
    public static Timeline Read(TableSource source, int valueColumn)
    {
        var columns = new TimeColumns(source, valueColumn);
        var timeline = DatedTimes.Read(columns, source.Name) ?? CountedTimes.Read(columns, valueColumn, source.Name);
        var table = source.Table;
        var unused = Enumerable
            .Range(0, columns.Count)
            .Where(column => column != valueColumn && columns.BearsOnTime(column))
            .Except(timeline.Columns.Select(used => used.Column))
            .Select(column => $"`{table.NameOf(column)}`")
            .ToList();
        var used = timeline.Columns.Where(c => !c.OnlyAgrees).ToList();
        List<Notice> warnings = [.. timeline.Warnings];
        if (unused.Count > 0)
            warnings.Add(
                new Notice("time-columns-unused", source.Name, used.Select(c => $"`{table.NameOf(c.Column)}`"), unused)
            );

        // With nothing to say that they are times, falling numbers are more likely a column of levels.
        var mayFall = timeline.Start is not null || columns[used[0].Column] != TimeRole.None;
        return timeline with { Columns = used, Warnings = warnings, Order = timeline.RowsInOrder(table, mayFall) };
    }

    /// <summary>A day of this table as a date, or as "day 3".</summary>
    public string Text(double day) =>
        Start is { } start ? Dates.Text(start.Local.AddSeconds(WholeSeconds(day))) : Invariant($"day {day:G6}");

    public static double WholeSeconds(double days) => Math.Round(days * TimeSpan.SecondsPerDay);

    private int[] RowsInOrder(Table table, bool mayFall)
    {
        int[] rows = [.. Enumerable.Range(0, Days.Length)];
        var isNewestFirst = mayFall && Days[^1] < Days[0];
        if (isNewestFirst)
            Array.Reverse(rows);

        // Some list the newest day first, and each day's hours from the morning on.
        var sinceMidnight = Start?.Local.TimeOfDay.TotalDays ?? 0;
        double Rank(int row) =>
            isNewestFirst && Start is not null ? Math.Floor(Days[row] + sinceMidnight + Instant) : Days[row];
        foreach (var (earlier, later) in rows.Zip(rows.Skip(1)))
        {
            if (Rank(later) >= Rank(earlier))
                continue;
            var (above, below) = (Math.Min(earlier, later), Math.Max(earlier, later));
            throw new InputException(
                table.PlaceOf(below),
                $"The series is out of order: {Text(Days[below])} comes after {Text(Days[above])}.",
                "Check that time, and list the rows in order, for one gauge only. Where the clocks go back, give "
                    + "the offsets, as 2024-10-27 02:30+01:00."
            );
        }

        return [.. rows.OrderBy(row => Days[row])];
    }
}

/// <summary>A column that gave part of the time.</summary>
/// <param name="Column">From 0.</param>
/// <param name="Meaning">Such as "date" or "hour".</param>
internal sealed record TimeColumn(int Column, string Meaning)
{
    public string Unit { get; init; } = "";

    public bool UnitAssumed { get; init; }

    /// <summary>Whether it only repeats what the other columns say.</summary>
    public bool OnlyAgrees { get; init; }
}
