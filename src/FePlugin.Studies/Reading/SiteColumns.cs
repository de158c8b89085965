using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Soils;

namespace FePlugin.Studies.Reading;

/// <summary>Recognises the columns of laboratory and borehole tables.</summary>
internal static class SiteColumns
{
    private static readonly string[] Labels =
    [
        "no",
        "nr",
        "id",
        "number",
        "index",
        "row",
        "realisation",
        "element",
        "point",
        "stage",
        "step",
        "sample",
        "specimen",
        "date",
        "time",
        "note",
        "notes",
        "remarks",
        "comment",
        "序号",
        "编号",
        "备注",
    ];

    public static int? X(this Table table) =>
        table.Find("x", "distance", "chainage", "offset", "easting", "x坐标", "横坐标", "水平距离");

    public static int? Y(this Table table) =>
        table.Find("y", "elevation", "level", "z", "y坐标", "纵坐标", "高程", "标高");

    public static int? Depth(this Table table) => table.Find("depth", "tiefe", "深度", "埋深");

    public static int? Hole(this Table table) =>
        table.Find("borehole", "hole", "bh", "sounding", "cpt", "钻孔", "孔号", "钻孔编号");

    public static int? SoilName(this Table table) => table.Find("soil", "layer", "土层", "地层");

    /// <summary>
    /// A column of names, as of soils or boreholes. Logs and merged cells give a name on its first row alone.
    /// </summary>
    public static string[] FilledDown(this Table table, int? column)
    {
        var last = "";
        return
        [
            .. Enumerable
                .Range(0, table.Rows)
                .Select(row => last = column is { } c && table.Text(row, c) is { Length: > 0 } name ? name : last),
        ];
    }

    /// <summary>Refuses a table whose y is a position in plan, or the level of a borehole's top.</summary>
    public static void RequireSection(this Table table)
    {
        const string Mend = "Give the distance along the section as `x`, and the level of each value as `y`.";
        if (table.Find("y") is not null && table.Find("z", "elevation") is not null)
            throw new InputException(
                table.HeaderPlace,
                "The table has both `y` and a level, and a section has only two directions.",
                Mend
            );
        if ((table.Y(), table.Depth()) is not ({ } y, { } depth))
            return;
        var (across, levels) = (table.FilledDown(table.X() ?? table.Hole()), table.FilledDown(y));
        var pairs = Enumerable
            .Range(1, table.Rows - 1)
            .Where(row => across[row] == across[row - 1] && !table.SameText(row, row - 1, depth))
            .ToList();
        if (
            pairs.FindAll(row => levels[row] == levels[row - 1]) is [var first, ..] level
            && 2 * level.Count > pairs.Count
        )
            throw new InputException(
                table.PlaceOf(first),
                $"`{table.NameOf(y)}` stays the same as the depth changes, so it is not the level of the values.",
                Mend
            );
    }

    public static string[] NamesOf(Property property) =>
        property.Key switch
        {
            "cohesion" => ["cohesion", "c", "cu", "su", "黏聚力", "粘聚力"],
            "friction" => ["friction", "frictionangle", "phi", "φ", "内摩擦角", "摩擦角"],
            "permeability" => ["permeability", "k", "ks", "ksat", "渗透系数"],
            "unit_weight" => ["unitweight", "gamma", "γ", "重度"],
            _ => [Heading.Of(property.Key).Key],
        };

    public static string KeyOf(this Table table, int column) => table.Headings.ElementAtOrDefault(column)?.Key ?? "";

    public static string? UnitOf(this Table table, int column) => table.Headings.ElementAtOrDefault(column)?.Unit;

    /// <summary>Whether a cell says that nothing was measured.</summary>
    public static bool IsBlank(this Table table, int row, int column) =>
        table.Text(row, column).ToUpperInvariant() is "" or "-" or "—" or "/" or "NA" or "N/A" or "#N/A" or "NAN";

    /// <summary>The columns that hold numbers, but for those that only label the rows.</summary>
    public static List<int> Measured(this Table table, params int?[] taken) =>
        [
            .. Enumerable
                .Range(0, Math.Max(table.Columns, table.Headings.Count))
                .Where(c =>
                    !taken.Contains(c)
                    && !(Labels.Contains(table.KeyOf(c)) && table.UnitOf(c) is null)
                    && !CountsRows(table, c)
                    && Enumerable
                        .Range(0, table.Rows)
                        .Any(row => table.Text(row, c).TrimStart('-', '+', '.', ',', '\'') is [>= '0' and <= '9', ..])
                ),
        ];

    // The index that a script writes beside its data has no heading.
    private static bool CountsRows(Table table, int column) =>
        column == 0
        && table.Headings is [{ Key: "" }, ..]
        && Enumerable
            .Range(0, table.Rows)
            .Select(row => Numbers.TryParse(table.Text(row, 0), out int number) ? number - row : -1)
            .Distinct()
            .ToList()
            is [0 or 1];
}
