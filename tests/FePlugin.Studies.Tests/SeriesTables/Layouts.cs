namespace FePlugin.Studies.Tests.SeriesTables;

/// <summary>A series written as a file, with the options that name it.</summary>
/// <remarks>It is complete if the two say all that a reader needs.</remarks>
internal sealed record Layout(string Text, string Options, bool IsComplete);

/// <summary>Writes one series in the many ways that gauges, agencies and spreadsheets do, chosen at random.</summary>
internal sealed class Layouts(int seed, DateTime start)
{
    private readonly Random random = new(seed);

    // Cells are parted by bars until the separator is chosen.
    private TimeForm[] TimeForms =>
        [
            new("date", t => Invariant($"{t:yyyy-MM-dd HH:mm}")),
            new("Timestamp", t => Invariant($"{t:yyyy-MM-ddTHH:mm:ss}Z")),
            new("datetime", t => t.Day % 2 == 0 ? Zoned(t, 1, "+01:00") : Zoned(t, -5.5, "-0530")),
            new("datetime|tz_cd", t => t.Day % 2 == 0 ? Zoned(t, -5, "|EST") : Zoned(t, -4, "|EDT")),
            new("Date|Time", t => Invariant($"{t:dd/MM/yyyy}|{t:HH:mm}")),
            new("Time|Date", t => Invariant($"{t:h:mm tt}|{t:M/d/yyyy}")),
            new("Datum|Stunde", t => Invariant($"{t:dd.MM.yy}|{t.Hour}")),
            new("date|hhmm", t => Invariant($"{t:yyyyMMdd}|{t:HHmm}")),
            new("MESS_DATUM", t => Invariant($"{t:yyyyMMddHH}")),
            new("date", t => Invariant($"{t:yyyyMMddHHmm}")),
            new("Date", t => Invariant($"{t:d-MMM-yyyy HH:mm}")),
            new("Date", t => Invariant($"{t.ToOADate()}")),
            new("日期|时间", t => Invariant($"{t.Year}年{t.Month}月{t.Day}日|{t.Hour}")),
            new("年|月|日|时", t => Invariant($"{t.Year}|{t.Month}|{t.Day}|{t.Hour}")),
            new("Day|Month|Year|Hour|Minute", t => Invariant($"{t.Day}|{t:MMM}|{t.Year}|{t.Hour}|{t.Minute}")),
            new("year|doy|hour", t => Invariant($"{t.Year}|{t.DayOfYear}|{t.Hour}")),
            new("day", t => Invariant($"{(t - start).TotalDays}")),
            new("Elapsed (min)", t => Invariant($"{(t - start).TotalMinutes}")),
            new("day|hour", t => Invariant($"{(t - start).Days}|{t.Hour}")),
            new("time", t => Invariant($"{(t - start).TotalHours}"), IsComplete: false),
            new("date|slot", t => Invariant($"{t:yyyy-MM-dd}|{t.Hour}"), IsComplete: false),
            new("Month|Day|Hour", t => Invariant($"{t.Month}|{t.Day}|{t.Hour}"), IsComplete: false),
        ];

    /// <param name="rows">Times, and values in the units' common measure. A null is a row with no data.</param>
    /// <param name="names">Headings that the values may have.</param>
    /// <param name="units">Each unit, and how much of the common measure it is.</param>
    public Layout Write(List<(DateTime Time, double? Value)> rows, string[] names, (string Name, double Size)[] units)
    {
        var time = Pick(TimeForms);
        var name = Pick(names);
        var unit = Pick(units);
        var unitIn = Pick("heading", "heading", "brackets", "title", "option", "nowhere");
        var separator = Pick(',', ';', '\t');
        var mark = separator == ',' ? '.' : Pick('.', ',');
        var code = Pick("-999", "9999", "-9999", "NA", "");
        var hasMore = Pick(false, true);
        var isValueFirst = Pick(false, false, true);
        var margin = Pick("", "", "||");

        string Line(string times, string value, string station, string flag)
        {
            var cells = isValueFirst ? $"{value}|{times}" : $"{times}|{value}";
            return (margin + (hasMore ? $"{station}|{cells}|{flag}" : cells)).Replace('|', separator);
        }

        string Cell(double? value) => value is null ? code : Invariant($"{value / unit.Size:0.0000000000}");
        string Marked(string cell) => cell.Count(c => c == '.') == 1 ? cell.Replace('.', mark) : cell;
        var lines = rows.ConvertAll(row => Line(Marked(time.Cells(row.Time)), Marked(Cell(row.Value)), "G7", "A"));
        if (Pick(false, false, true))
            lines.Reverse();
        var heading = unitIn switch
        {
            "heading" => $"{name} ({unit.Name})",
            "brackets" => $"{name} [{unit.Name}]",
            _ => name,
        };
        lines.Insert(0, Line(time.Headings, heading, "station", "quality"));
        if (unitIn == "title")
            lines.Insert(0, $"Unit: {unit.Name}");
        var options = unitIn == "option" ? $"column = '{name}', unit = '{unit.Name}'" : "";
        return new(string.Join(Pick("\n", "\r\n"), lines), options, time.IsComplete && unitIn != "nowhere");
    }

    private static string Zoned(DateTime utc, double hours, string zone) =>
        Invariant($"{utc.AddHours(hours):yyyy-MM-dd HH:mm}{zone}");

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private sealed record TimeForm(string Headings, Func<DateTime, string> Cells, bool IsComplete = true);
}
