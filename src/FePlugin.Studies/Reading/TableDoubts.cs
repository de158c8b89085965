using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Studies.Reading;

/// <summary>
/// What any reader of a table may have to say about it: rows without data, and units that are in doubt.
/// </summary>
internal static class TableDoubts
{
    // Real data hardly leave a gap ten times as wide as everything else.
    private const double FarOutRatio = 10;

    // With fewer different values, their spread says nothing.
    private const int FewestForSpread = 3;

    // 99.9 is too likely a distance or depth to be taken for a code.
    private const double EverydayPosition = 100;

    /// <summary>
    /// Whether a position is a code for no data. An empty one is not, and is refused when it is read.
    /// </summary>
    public static bool LacksPosition(this TableSource source, int row, int column) =>
        source.Table.Text(row, column).Length > 0
        && source.IsMissing(row, column)
        && source.Table.TryNumber(row, column) is not (> 0 and < EverydayPosition);

    /// <summary>A warning of the rows that these cells leave out; null if there are none.</summary>
    public static Notice? LeftOut(this TableSource source, IReadOnlyList<TableCell> cells)
    {
        if (cells.Count == 0)
            return null;
        var table = source.Table;
        var codes = cells.Where(cell => IsUsualCode(source, cell)).ToList();
        var (row, column) = codes.Count > 0 ? codes[0] : cells[0];
        var count = cells.DistinctBy(cell => cell.Row).Count();
        var place = table.PlaceOf(row);
        var text = table.Text(row, column);
        var heading = table.NameOf(column);
        var notice =
            codes.Count > 0
                ? new Notice("table-code-left-out", source.Name, count, text, heading, place.Line)
                : new Notice("table-no-data-left-out", source.Name, count, text, heading, place.Line);
        return notice.At(place);
    }

    /// <summary>The same for a table of tests, in which an empty cell plainly means that none was made.</summary>
    public static Notice? CodesLeftOut(this TableSource source, IEnumerable<TableCell> cells) =>
        source.LeftOut([.. cells.Where(cell => source.Table.Text(cell.Row, cell.Column).Length > 0)]);

    /// <summary>A warning if the user's unit for a column contradicts the column's own.</summary>
    public static Notice? Overridden(this TableSource source, int column, string? given)
    {
        var table = source.Table;
        if (given is null || table.OwnUnit(column) is not { } own || Quantity.Ratio(own, given) is null or 1)
            return null;
        return new Notice("table-unit-overridden", source.Name, table.NameOf(column), own, given).At(table.HeaderPlace);
    }

    public static Notice Assumed(this TableSource source, int column, string unit, Notice? though = null) =>
        new Notice("table-unit-assumed", source.Name, source.Table.NameOf(column), unit, though).At(
            source.Table.HeaderPlace
        );

    /// <summary>
    /// The least or greatest value, if it is far further from the rest than they spread, or than a size that they could
    /// well spread over.
    /// </summary>
    public static double? FarOut(IEnumerable<double> values, double size = 0)
    {
        List<double> sorted = [.. values.Distinct().Order()];
        if (sorted.Count < (size > 0 ? 2 : FewestForSpread + 1))
            return null;
        var lowIsFar = sorted[1] - sorted[0] > FarOutRatio * Math.Max(size, sorted[^1] - sorted[1]);
        var highIsFar = sorted[^1] - sorted[^2] > FarOutRatio * Math.Max(size, sorted[^2] - sorted[0]);
        if (lowIsFar && (!highIsFar || Math.Abs(sorted[0]) > Math.Abs(sorted[^1])))
            return sorted[0];
        return highIsFar ? sorted[^1] : null;
    }

    private static bool IsUsualCode(TableSource source, TableCell cell) =>
        source.Missing is null && source.Table.TryNumber(cell.Row, cell.Column) is not null;
}

internal readonly record struct TableCell(int Row, int Column);
