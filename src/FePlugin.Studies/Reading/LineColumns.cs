using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Reading;

/// <summary>The columns of a table that give a line: the distance along the section, and the level.</summary>
/// <param name="Across">That of the distances.</param>
/// <param name="Up">That of the levels.</param>
/// <param name="IsGuess">Whether the headings would allow another reading.</param>
internal sealed record LineColumns(int Across, int Up, bool IsGuess = false)
{
    private static readonly string[] Distances = Words.Of(
        "distance dist offset chainage ch station sta stationing horizontaldistance abstand "
            + "距离 起点距 平距 水平距离 桩号 里程"
    );

    private static readonly string[] Levels = Words.Of(
        "elevation level height rl elev el reducedlevel altitude 高程 标高 höhe"
    );

    private static readonly string[] Plan = Words.Of("easting northing east north latitude longitude lat lon");

    public static LineColumns Of(TableSource source)
    {
        var table = source.Table;
        var columns = Choose(table, source.ValueColumn);
        if (columns is null || columns.Across == columns.Up)
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which columns to use.",
                "Name them `x` and `y`, or give the levels' `column`, as in { file = \"..\", column = 2 }."
            );
        if (source.Column is null && table.IsDepth(columns.Up))
            throw new InputException(
                table.HeaderPlace,
                $"`{table.NameOf(columns.Up)}` is a depth, and a line needs levels.",
                "Subtract each depth from the level of the ground, and head the column `elevation`."
            );
        if (Plan.Contains(table.KeyOf(columns.Up)))
            throw SurveyInPlan(table);
        return columns;
    }

    /// <summary>The other columns that could have held the levels.</summary>
    public List<int> Rivals(Table table) =>
        table
            .Measured(Across, Up)
            .FindAll(c => !IsHorizontal(table, c) && !table.IsZero(c) && table.KeyOf(c) is not ("y" or "z"));

    private static bool IsHorizontal(Table table, int column) =>
        table.KeyOf(column) is var key && (key is "x" or "x坐标" || Distances.Contains(key) || Plan.Contains(key));

    private static LineColumns? Choose(Table table, int? named)
    {
        var x = table.Find("x", "x坐标");
        var y = table.Find("y", "y坐标");
        var z = table.Find("z", "z坐标");
        var level = named ?? table.Find(Levels);
        var distances = Distances.Select(key => table.Find(key)).OfType<int>().Where(c => c != level).ToList();

        // A cross-section lists its one chainage beside its offsets.
        int? distance = distances.Count > 0 ? distances.FirstOrDefault(c => !table.IsConstant(c), distances[0]) : null;
        if (x is not null && y is not null && (level ?? z) is { } height && height != y)
        {
            if (distance is { } along && !table.IsConstant(along))
                return new(along, height);
            return named is not null && z is null && !table.IsConstant(x.Value)
                ? new(x.Value, height)
                : InSpace(table, x.Value, y.Value, height, mayBeFlat: level is null);
        }

        if (x is null && distance is null && y is { } first && z is { } second && level is null)
            return new(Math.Min(first, second), Math.Max(first, second), IsGuess: true);
        var across = x ?? distance;
        var up = level ?? y ?? z;
        if (across is not null && up is not null)
            return new(across.Value, up.Value);
        return ByPlace(table, across, up);
    }

    /// <summary>Three coordinates give a section if one of them is the same throughout.</summary>
    private static LineColumns InSpace(Table table, int x, int y, int z, bool mayBeFlat)
    {
        var isFlat = mayBeFlat && table.IsConstant(z);
        if (isFlat && table.IsZero(z))
            return new(x, y);
        if (table.IsConstant(y))
            return new(x, z, IsGuess: isFlat && !table.IsZero(y));
        if (table.IsConstant(x))
            return new(y, z);
        return isFlat ? new(x, y, IsGuess: true) : throw SurveyInPlan(table);
    }

    /// <summary>Where the headings do not name both, there must be only two columns to choose from.</summary>
    private static LineColumns? ByPlace(Table table, int? across, int? up)
    {
        List<int> numeric = table.Columns == 2 ? [0, 1] : table.Measured();
        if (table.Headings.Count == 0 && numeric.Count == 3)
        {
            if (up is not null)
                return new(numeric[0], up.Value, IsGuess: true);
            numeric.RemoveAll(table.IsZero);
        }

        numeric = [.. numeric.Union(new[] { across, up }.OfType<int>()).Order()];
        if (numeric is not [var left, var right])
            return null;
        var isReversed =
            across == right || up == left || (across is null && up is null && SaysLevel(table, left, right));
        return isReversed ? new(right, left) : new(left, right);
    }

    // As `Ground level` does beside `Length`.
    private static bool SaysLevel(Table table, int column, int other)
    {
        bool Says(int c) => RetentionColumns.Holds(table.KeyOf(c), "elev", "level", "height", "高", "höhe");
        return (Says(column) || table.IsDepth(column)) && !Says(other);
    }

    private static InputException SurveyInPlan(Table table) =>
        new(
            table.HeaderPlace,
            "The table's points move in both horizontal directions, so it is a survey in plan.",
            "Give two columns: the distance along the section, and the elevation."
        );
}
