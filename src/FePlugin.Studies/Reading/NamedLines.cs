using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>
/// The lines that a study may name in place of listing their points: a table's path, or a layer of the section's
/// drawing.
/// </summary>
internal sealed class NamedLines(StudyFiles files, DrawingSource? drawing = null) : INamedLines
{
    private readonly List<string> layersRead = [];

    /// <summary>The drawing, told which of its layers have been read as lines so far; null if there is none.</summary>
    public DrawingSource? Drawing => drawing is null ? null : drawing with { LineLayers = [.. layersRead] };

    public bool IsNamedBy(Keys keys, string key) =>
        keys[key] is TextSetting text
        && (keys.NamesFile(key) || (drawing is not null && Quantity.Length.Parse(text.Value) is null));

    /// <summary>In metres; null after a fault.</summary>
    public Point[]? Read(Keys keys, string key)
    {
        var name = keys.Text(key)!;
        if (drawing?.Layers.FirstOrDefault(l => l.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } layer)
        {
            layersRead.Add(layer);
            var line = drawing.Line(layer);
            if (line is null)
                keys.Fault(
                    key,
                    $"the layer {layer} does not hold one unbroken, open line.",
                    "Join its pieces, and move symbols and other lines to another layer."
                );
            return line;
        }

        if (keys.NamesFile(key))
            return FromTable(name, keys.PlaceOf(key));
        keys.Fault(key, $"the drawing has no layer \"{name}\".", Wording.Suggest(name, [.. drawing!.Layers]));
        return null;
    }

    private Point[] FromTable(string path, Place askedAt)
    {
        var table = files.Table(path, askedAt);
        var across = table.Find(
            "x",
            "distance",
            "offset",
            "chainage",
            "station",
            "距离",
            "起点距",
            "平距",
            "水平距离",
            "x坐标",
            "abstand"
        );
        var up = table.Find("elevation", "level", "height", "rl", "高程", "标高", "höhe")
            ?? table.Find("y", "z", "y坐标");
        if (table.Find("x") is not null && table.Find("y") is { } y && (table.Find("z") is not null || up != y))
            throw new InputException(
                table.HeaderPlace,
                "The table has x, y and a height, so it is a survey in plan.",
                "Give two columns: the distance along the section, and the elevation."
            );
        if (table.Columns == 2 || table.Headings.Count(h => h.Key.Length > 0) == 2)
            (across, up) = (across ?? (up == 0 ? 1 : 0), up ?? (across == 1 ? 0 : 1));
        if (across is not { } first || up is not { } second)
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which columns to use.",
                "Name them `x` and `y`."
            );
        var (alongX, alongY) = (table.Factor(first, Quantity.Length), table.Factor(second, Quantity.Length));
        return
        [
            .. Enumerable
                .Range(0, table.Rows)
                .Select(row => new Point(alongX * table.Number(row, first), alongY * table.Number(row, second))),
        ];
    }
}
