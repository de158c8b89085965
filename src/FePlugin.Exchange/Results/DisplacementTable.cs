using System.Runtime.CompilerServices;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Results;

/// <summary>Reads a table of node, x, y and displacement, or a CAE report in CSV form.</summary>
internal static class DisplacementTable
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NodalResults Read(TextFile file)
    {
        var table = Table.Read(file);
        var columns = DisplacementColumns.Of(table);
        var stepColumn = table.Find("step");
        var frameColumn = table.Find("frame");
        var instanceColumn = table.Find("partinstancename", "instance");
        var results = new NodalResults(file.Path)
        {
            Truncated = table.CutShort,
            MagnitudesOnly = columns.MagnitudesOnly,
            OneComponent = columns.OneComponent,
            Scale = MetresPerUnit(table, columns.X),
        };
        var (across, up) = (columns.Across, columns.Up);
        var yScale = UnitRatio(table, columns.Y, columns.X);
        var upScale = UnitRatio(table, up, across);
        var oneFrame = frameColumn is null && stepColumn is null;
        var wholeRows = table.Rows - (results.Truncated ? 1 : 0);
        var instance = "";
        for (var row = 0; row < wholeRows; row++)
        {
            if (row == 0 || Changes(table, row, stepColumn) || Changes(table, row, frameColumn))
            {
                var step = TextAt(table, row, stepColumn);
                var description = TextAt(table, row, frameColumn) ?? "";
                results.Frames.Add(IncrementText.NewFrame(step, description, source: null));
            }

            if (row == 0 || Changes(table, row, instanceColumn))
                instance = TextAt(table, row, instanceColumn) ?? "";
            if (frameColumn is not null && TextAt(table, row, across ?? up) == "NoValue")
                continue;

            var moves = results.Frames[^1].Moves;
            var number = columns.Node is { } nodeColumn ? (int)table.Number(row, nodeColumn) : moves.Count + 1;
            var node = results.Node(new Label(instance, number));
            if (columns is { X: { } x, Y: { } y })
            {
                var position = new Point(table.Number(row, x), yScale * table.Number(row, y));
                if (oneFrame && results.Positions[node] is { } earlier && earlier != position)
                    throw new InputException(
                        table.PlaceOf(row),
                        $"Node {results.Labels[node]} is listed twice, at different places.",
                        "Give each node its own number, or add a column `instance`."
                    );
                results.Positions[node] = position;
            }

            var moveAcross = across is null ? 0 : table.Number(row, across.Value);
            var moveUp = up is null ? 0 : upScale * table.Number(row, up.Value);
            moves.Add((node, new(moveAcross, moveUp)));
        }

        return results;
    }

    private static bool Changes(Table table, int row, int? column) =>
        column is not null && !table.SameText(row, row - 1, column.Value);

    private static string? TextAt(Table table, int row, int? column) =>
        column is null ? null : table.Text(row, column.Value);

    private static double? MetresPerUnit(Table table, int? column) =>
        column is { } index && index < table.Headings.Count && table.Headings[index].Unit is not null
            ? table.Factor(index, Quantity.Length)
            : null;

    // A unit is taken to hold for both columns of a pair, unless each names its own.
    private static double UnitRatio(Table table, int? column, int? other)
    {
        if (column is not { } first || other is not { } second || table.Headings.Count == 0)
            return 1;
        var (unit, otherUnit) = (table.Headings[first].Unit, table.Headings[second].Unit);
        if (unit is null || otherUnit is null || unit == otherUnit)
            return 1;
        return table.Factor(first, Quantity.Length) / table.Factor(second, Quantity.Length);
    }
}
