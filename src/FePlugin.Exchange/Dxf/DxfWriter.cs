using System.Globalization;
using System.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Dxf;

/// <summary>Writes lines and captions as an R12 text DXF, which every CAD program opens.</summary>
internal sealed class DxfWriter
{
    private readonly OrderedDictionary<string, int> layers = new() { ["0"] = 7 };
    private readonly StringBuilder entities = new();
    private readonly List<Point> extent = [];

    /// <summary>Adds a layer, named in ASCII capitals, with an AutoCAD colour number.</summary>
    public void Layer(string name, int colour) => layers[name] = colour;

    /// <summary>Adds a line; one that ends where it starts is written as closed.</summary>
    public void Polyline(string layer, IReadOnlyList<Point> points)
    {
        if (points.Count < 2)
            return;
        var closed = points.Count > 3 && points[0] == points[^1];
        Put(entities, (0, "POLYLINE"), (8, layer), (66, 1), (10, 0.0), (20, 0.0), (30, 0.0), (70, closed ? 1 : 0));
        foreach (var (x, y) in points.SkipLast(closed ? 1 : 0))
            Put(entities, (0, "VERTEX"), (8, layer), (10, x), (20, y), (30, 0.0));
        Put(entities, (0, "SEQEND"), (8, layer));
        extent.AddRange(points);
    }

    public void Text(string layer, Point at, double height, string text)
    {
        // R12 allows 255 characters to a value, and each escape takes seven.
        while (DxfText.Encode(text).Length > 255)
            text = text[..Math.Min(255, text.Length - 1)];
        Put(
            entities,
            (0, "TEXT"),
            (8, layer),
            (10, at.X),
            (20, at.Y),
            (30, 0.0),
            (40, height),
            (1, DxfText.Encode(text))
        );
        extent.Add(at);
    }

    public void Write(Stream stream)
    {
        var (file, box) = (new StringBuilder(), extent.Count > 0 ? Box.Around(extent) : default);
        Put(file, (0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252"));
        Put(
            file,
            (9, "$EXTMIN"),
            (10, box.Left),
            (20, box.Bottom),
            (30, 0.0),
            (9, "$EXTMAX"),
            (10, box.Right),
            (20, box.Top),
            (30, 0.0),
            (0, "ENDSEC")
        );
        Put(
            file,
            (0, "SECTION"),
            (2, "TABLES"),
            (0, "TABLE"),
            (2, "LTYPE"),
            (70, 1),
            (0, "LTYPE"),
            (2, "CONTINUOUS"),
            (70, 0),
            (3, "Solid line"),
            (72, 65),
            (73, 0),
            (40, 0.0),
            (0, "ENDTAB")
        );
        Put(file, (0, "TABLE"), (2, "LAYER"), (70, layers.Count));
        foreach (var (name, colour) in layers)
            Put(file, (0, "LAYER"), (2, name), (70, 0), (62, colour), (6, "CONTINUOUS"));
        Put(file, (0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"));
        Put(file.Append(entities), (0, "ENDSEC"), (0, "EOF"));
        stream.Write(Encoding.ASCII.GetBytes(file.ToString()));
    }

    private static void Put(StringBuilder text, params (int Code, object Value)[] groups)
    {
        foreach (var (code, value) in groups)
            text.Append(
                CultureInfo.InvariantCulture,
                $"{code, 3}\r\n{(value is double number ? Spell(number) : value)}\r\n"
            );
    }

    // Adding 0 turns −0 into 0.
    private static string Spell(double number) =>
        (Math.Round(number, 8) + 0.0).ToString("0.0#######", CultureInfo.InvariantCulture);
}
