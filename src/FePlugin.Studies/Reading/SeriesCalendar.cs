using FePlugin.Exchange.Tables;
using FePlugin.Notices;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>A table that a key names, and the series in it.</summary>
internal sealed record NamedRecord(Keys Keys, string Key, SeriesTable Table, SeriesRecord Record)
{
    /// <summary>A level that is given once holds at all times.</summary>
    public bool SpansTime => Record.LastDay > Record.Used[0].Day;

    public void Warn(Notice warning) => Keys.Warn(Key, warning);
}

/// <summary>Lays the dated records of a study on one clock. Day 0 is the earliest date, unless one is given.</summary>
internal sealed class SeriesCalendar
{
    // Days. A daily amount ends a day after a level of the same date, and that is no gap.
    private const double LeastTellingGap = 1;

    private readonly List<NamedRecord> dated;
    private readonly TimeSpan? zone;

    public SeriesCalendar(IEnumerable<NamedRecord> records, DateTime? start)
    {
        dated = [.. records.Where(record => record.Table.IsDated)];
        zone = dated.Select(record => StartOf(record).Zone).FirstOrDefault(zone => zone is not null);
        if (dated.Exists(record => record.SpansTime))
            Origin = dated.Where(record => record.SpansTime).Min(First);
        else if (dated.Count > 0)
            Origin = dated.Min(First);
        Origin = dated.Count > 0 ? start ?? Origin : null;
    }

    /// <summary>The date of day 0; null if no table has dates.</summary>
    public DateTime? Origin { get; }

    /// <summary>The day of the study on which a day of a table falls.</summary>
    public double DayOf(NamedRecord record, double day) =>
        record.Table.IsDated ? (TimeOf(record, day) - Origin!.Value).TotalDays : day;

    /// <summary>Refuses records that have no time in common, and warns of the time that each does not cover.</summary>
    public void Check(IEnumerable<NamedRecord> records)
    {
        if (Origin is not { } origin)
            return;
        foreach (var counted in records.Except(dated).Where(record => record.SpansTime))
            counted.Warn(new Notice("days-counted-from-date", counted.Table.File, Dates.Text(origin)));
        foreach (var bare in dated.Where(record => zone is not null && StartOf(record).Zone is null))
            bare.Warn(new Notice("time-zone-assumed", bare.Table.File, TimeZones.Text(zone!.Value)));

        var spanning = dated.FindAll(record => record.SpansTime);
        if (spanning.Count == 0 || !Overlap(spanning, origin))
            return;
        var end = spanning.Max(Last);
        foreach (var record in spanning)
        {
            var isRain = record.Table.Kind is SeriesKind.Rain or SeriesKind.Flux;
            var filling = isRain ? new Notice("taken-as-dry") : new Notice("level-is-held");
            var (file, first, last) = (record.Table.File, First(record), Last(record));
            if ((first - origin).TotalDays is >= LeastTellingGap and var late)
                record.Warn(
                    new Notice("record-starts-late", file, Dates.Text(first), late, Dates.Text(origin), filling)
                );
            if ((end - last).TotalDays > LeastTellingGap && !GoesOn(record))
                record.Warn(new Notice("record-ends-early", file, Dates.Text(last), Dates.Text(end), filling));
        }
    }

    private static Stamp StartOf(NamedRecord record) => record.Table.Timeline.Start!.Value;

    private static bool GoesOn(NamedRecord record) =>
        record.Table.Kind is SeriesKind.Rain or SeriesKind.Flux && record.Record.Points[^1].Y != 0;

    private bool Overlap(List<NamedRecord> records, DateTime origin)
    {
        var early = records.MinBy(Last)!;
        var late = records.MaxBy(First)!;
        string Covers(NamedRecord record) =>
            $"{record.Table.File} runs from {Dates.Text(First(record))} to {Dates.Text(Last(record))}";
        if (Last(early) < First(late))
            late.Keys.Fault(
                late.Key,
                $"the records do not overlap: {Covers(early)}, and {Covers(late)}.",
                "Give records of the same period, or count the time of one in days."
            );
        else if (Last(early) <= origin)
            early.Keys.Fault(
                early.Key,
                $"the record is over by the start, {Dates.Text(origin)}: {Covers(early)}.",
                "Give an earlier `water.start`, or a later record."
            );
        else
            return true;
        return false;
    }

    private DateTime First(NamedRecord record) => TimeOf(record, record.Record.Points[0].X);

    private DateTime Last(NamedRecord record) => TimeOf(record, record.Record.LastDay);

    private DateTime TimeOf(NamedRecord record, double day)
    {
        var start = StartOf(record);
        return start.Local.AddSeconds(Timeline.WholeSeconds(day)) + (zone - start.Zone ?? TimeSpan.Zero);
    }
}
