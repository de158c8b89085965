using System.Text.RegularExpressions;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Soils;

namespace FePlugin.Studies.Reading;

/// <summary>Recognises the columns of laboratory and borehole tables.</summary>
internal static partial class SiteColumns
{
    // A column that names groups has at least this many rows to each, on average.
    private const int FewestInGroup = 2;

    private static readonly string[] Remarks = Words.Of("note notes remark remarks comment comments 备注");

    private static readonly string[] Labels =
    [
        .. Words.Of("no nr id number index row realisation element point pt stage step sample specimen date time"),
        .. Words.Of("pointno pointid sampleno sampleid 序号 编号 点号"),
        .. Remarks,
    ];

    public static int? X(this Table table) =>
        table.Find("x", "distance", "chainage", "offset", "easting", "x坐标", "横坐标", "水平距离");

    /// <summary>The levels. Beside another level, a `y` that never changes is the section's place in plan.</summary>
    public static int? Y(this Table table)
    {
        var y = table.Find("y");
        var level = table.Find("elevation", "level", "z", "y坐标", "纵坐标", "高程", "标高", "elev", "rl");
        return y is null || (level is { } other && table.IsConstant(y.Value) && !table.IsConstant(other)) ? level : y;
    }

    public static int? Depth(this Table table) =>
        table.Find("depth", "tiefe", "深度", "埋深") ?? table.Matching(DepthHeading()).Cast<int?>().FirstOrDefault();

    /// <summary>Whether a heading speaks of a distance below something, which is no level.</summary>
    public static bool IsDepth(this Table table, int column) => BelowSomething().IsMatch(table.NameOf(column));

    /// <summary>
    /// The column that names boreholes or soundings. Headings such as `Test no` may count the rows instead, and are
    /// taken only if they group them.
    /// </summary>
    public static int? Hole(this Table table)
    {
        var sure = table.Matching(HoleHeading()).Where(c => !Quantity.IsUnit(table.UnitOf(c) ?? ""));
        var likely = table.Matching(PlaceHeading()).Where(c => table.UnitOf(c) is null && table.GroupsRows(c));
        return sure.Concat(likely).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Whether a column's cells sort the rows into two or more groups.</summary>
    public static bool GroupsRows(this Table table, int column) =>
        table.FilledDown(column).Distinct().Count() is > 1 and var groups && groups * FewestInGroup <= table.Rows;

    public static bool IsConstant(this Table table, int column) =>
        Enumerable.Range(0, table.Rows).Select(row => table.TryNumber(row, column)).OfType<double>().Distinct().Count()
        <= 1;

    public static bool IsZero(this Table table, int column) =>
        table.IsConstant(column) && table.TryNumber(0, column) == 0;

    public static bool IsRemark(this Table table, int column) => Remarks.Contains(table.KeyOf(column));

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
        var (plan, height) = (table.Find("y"), table.Find("z", "elevation"));
        var isFlat = height is { } z && table.KeyOf(z) == "z" && table.IsZero(z);
        if (plan is not null && height is not null && table.Y() == plan && !isFlat)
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

    public static string? UnitOf(this Table table, int column) => table.OwnUnit(column);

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
                        .Any(row => StartsAsNumber(table.Text(row, c)) || table.TryNumber(row, c) is not null)
                ),
        ];

    private static bool StartsAsNumber(string text) =>
        text.TrimStart('-', '+', '.', ',', '\'') is [>= '0' and <= '9', ..];

    private static IEnumerable<int> Matching(this Table table, Regex keys) =>
        Enumerable.Range(0, table.Headings.Count).Where(c => keys.IsMatch(table.KeyOf(c)));

    [GeneratedRegex(
        "^((name|id|no|number)(of)?)?(bore(hole)?|boring|(drill|test|exploratory)?hole|bh|sounding|s?cptu?"
            + "|(test|trial)pit|bohrung|sondierung|sondage|sondeo)(test)?"
            + "(id|identifier|no|nr|num|number|name|ref|reference|code|label)?$"
            + "|^(.*孔|勘探点|测点)(号|编号|名|名称)?$"
    )]
    private static partial Regex HoleHeading();

    [GeneratedRegex(
        "^(test|loca?|location|site|station|probe|cone|well|pit|point|profile|log|)"
            + "(id|no|nr|number|name|ref|code)?(?<=.)$"
    )]
    private static partial Regex PlaceHeading();

    [GeneratedRegex(
        "^((test|sample|mid|corrected|penetration)depth|depth(bgl|bgs|below.*)|penetration(length)?|.*深度)$"
    )]
    private static partial Regex DepthHeading();

    [GeneratedRegex(
        @"depth|below|thickness|\bm?b\.?g\.?[ls]\b|\bdtw\b|tiefe|profond|profund|深|厚",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BelowSomething();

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
