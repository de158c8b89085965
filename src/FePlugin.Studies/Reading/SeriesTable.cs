using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Definition;

namespace FePlugin.Studies.Reading;

/// <summary>A row of a series.</summary>
/// <param name="Row">In its table, from 0.</param>
/// <param name="Day">On the table's own timeline.</param>
/// <param name="Value">As written; null where there is no data.</param>
internal readonly record struct SeriesRow(int Row, double Day, double? Value);

/// <summary>A series as one table gives it, before it is aligned with the others.</summary>
/// <param name="Points">Days on the table's own timeline, and metres or mm/d.</param>
/// <param name="Value">How its column of values was read.</param>
/// <param name="Used">The rows that gave a value, earliest first.</param>
/// <param name="LastDay">The end of what it covers.</param>
internal sealed record SeriesRecord(Point[] Points, ColumnReading Value, List<SeriesRow> Used, double LastDay)
{
    /// <summary>Whether its values are amounts, each of which belongs to its own row alone.</summary>
    public bool IsOfAmounts { get; init; }
}

/// <summary>What tables of levels and of rain share: a column of values, a timeline, and rows with no data.</summary>
internal sealed class SeriesTable
{
    /// <exception cref="InputException">Its columns or times cannot be read.</exception>
    public SeriesTable(TableSource source, SeriesKind kind)
    {
        Source = source;
        Kind = kind;
        Column = SeriesColumn.Choose(source, kind, Warnings);
        Timeline = Timeline.Read(source, Column);
        Warnings.AddRange(Timeline.Warnings);
        if (source.Overridden(Column, source.Unit) is { } overridden)
            Warnings.Add(overridden);
        if (kind == SeriesKind.Level && SeriesDoubts.OfGaugeZero(source, Column) is { } zero)
            Warnings.Add(zero);
        if (SeriesDoubts.OfFlags(source, Column) is { } flagged)
            Warnings.Add(flagged);
    }

    public TableSource Source { get; }

    public SeriesKind Kind { get; }

    public int Column { get; }

    public Timeline Timeline { get; }

    public List<Notice> Warnings { get; } = [];

    public Table Table => Source.Table;

    public string File => Source.Name;

    public string Heading => Table.NameOf(Column);

    public bool IsDated => Timeline.Start is not null;

    public Place PlaceOf(SeriesRow row) => Table.PlaceOf(row.Row);

    public string TextOf(SeriesRow row) => Table.Text(row.Row, Column);

    public double? ValueIn(int row) => Source.IsMissing(row, Column) ? null : Table.Number(row, Column);

    /// <summary>Earliest first, without those that repeat the one before, or share its time and have no data.</summary>
    /// <exception cref="InputException">None has a value.</exception>
    public List<SeriesRow> Rows(Func<int, double?> valueIn)
    {
        List<SeriesRow> rows = [];
        List<SeriesRow> repeats = [];
        foreach (var row in Timeline.Order.Select(row => new SeriesRow(row, Timeline.Days[row], valueIn(row))))
        {
            if (rows is not [.., var last] || last.Day != row.Day)
                rows.Add(row);
            else if (last.Value == row.Value || row.Value is null)
                repeats.Add(row);
            else if (last.Value is null)
            {
                repeats.Add(last);
                rows[^1] = row;
            }
            else
                rows.Add(row);
        }

        if (repeats is [var repeat, ..])
            Warn(repeat, new Notice("series-rows-repeated", File, repeats.Count, Timeline.Text(repeat.Day)));
        if (rows.TrueForAll(row => row.Value is null))
            throw new InputException(
                PlaceOf(rows[0]),
                $"`{Heading}` holds no data: every row is blank, or has a code or a value that cannot be.",
                "Name another `column`; or give `missing = []`, if its numbers are real."
            );
        return rows;
    }

    public void Warn(SeriesRow row, Notice warning) => Warnings.Add(warning.At(PlaceOf(row)));

    /// <summary>The different cells of rows that have no data, for a warning to quote.</summary>
    public IEnumerable<string> CodesIn(List<SeriesRow> rows) =>
        rows.Select(TextOf).Distinct().Select(text => text.Length == 0 ? "a blank" : $"`{text}`");

    public InputException TimeGivenAgain(SeriesRow row) =>
        new(
            PlaceOf(row),
            $"Several rows have the same time, {Timeline.Text(row.Day)}, and different values.",
            "Keep one. If another column gives the hour, name both, as in time = [\"date\", \"hour\"]."
        );
}
