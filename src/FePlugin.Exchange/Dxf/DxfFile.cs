using System.Text;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Dxf;

/// <summary>The parts of a DXF that a section needs: its unit, layers, blocks and entities.</summary>
internal sealed class DxfFile
{
    private readonly Encoding encoding;
    private readonly Dictionary<string, Group> header = [];

    public DxfFile(TextFile file, Encoding? given = null)
    {
        var sections = ReadSections(new(file), file.Path);
        Version = Variable("$ACADVER");
        (encoding, EncodingName) = given is not null
            ? (given, given.WebName)
            : DxfText.Choose(
                ForeignTexts(sections.Values.SelectMany(records => records)),
                Version,
                Variable("$DWGCODEPAGE")
            );
        Unit = header.GetValueOrDefault("$INSUNITS").Number switch
        {
            1 => "in",
            2 or 21 => "ft",
            4 => "mm",
            5 => "cm",
            6 => "m",
            7 => "km",
            _ => null,
        };

        var layers = sections.GetValueOrDefault("TABLES", []).Where(r => r.Type == "LAYER");
        foreach (var layer in layers.Where(r => r.Number(62) < 0 || r.Flag(70, 1)))
        {
            HiddenLayers.Add(Text(layer, 2));
            if (layer.Flag(70, 1))
                FrozenLayers.Add(Text(layer, 2));
        }

        foreach (var block in Nest(sections.GetValueOrDefault("BLOCKS", [])).Where(r => r.Type == "BLOCK"))
            Blocks[Text(block, 2)] = block;
        Entities = Nest(
            sections.GetValueOrDefault("ENTITIES")
                ?? throw new InputException(
                    new(file.Path),
                    "The file has no ENTITIES section, so nothing is drawn in it.",
                    "Save it again as DXF from the CAD program."
                )
        );
    }

    /// <summary>As AC1009; empty if the file does not say.</summary>
    public string Version { get; }

    public string EncodingName { get; }

    /// <summary>The unit that the header names, if any.</summary>
    public string? Unit { get; }

    /// <summary>Those that are off or frozen.</summary>
    public HashSet<string> HiddenLayers { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A block that is inserted on one of these is hidden whole, whatever the layers of its entities.
    /// </summary>
    public HashSet<string> FrozenLayers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, DxfRecord> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<DxfRecord> Entities { get; }

    public string Text(DxfRecord record, int code) => Text(record.Bytes(code));

    public string Text(ReadOnlySpan<byte> bytes) => DxfText.Decode(bytes, encoding);

    private static string Word(Group group) => Encoding.Latin1.GetString(group.Bytes.Span).ToUpperInvariant();

    /// <summary>The names and labels that are not plain ASCII, with spaces between them.</summary>
    private static byte[] ForeignTexts(IEnumerable<DxfRecord> records)
    {
        List<byte> sample = [];
        foreach (var group in records.SelectMany(record => record.Groups))
        {
            if (group.Code is 1 or 2 or 3 or 8 && !Ascii.IsValid(group.Bytes.Span))
                sample.AddRange([(byte)' ', .. group.Bytes.Span, (byte)' ']);
        }

        return [.. sample];
    }

    private static InputException TooMany(string path) =>
        Limits.Passed(new(path), "entities", Limits.DrawnPoints, "Copy the section alone into a new drawing.");

    // Vertices go into their polyline, and entities into their block.
    private static List<DxfRecord> Nest(List<DxfRecord> records)
    {
        List<DxfRecord> top = [];
        var open = top;
        foreach (var record in records)
        {
            if (record.Type == "BLOCK")
            {
                top.Add(record);
                open = record.Children;
            }
            else if (record.Type == "ENDBLK")
                open = top;
            else if (record.Type == "VERTEX" && open is [.., { Type: "POLYLINE" } polyline])
                polyline.Children.Add(record);
            else if (record.Type != "SEQEND")
                open.Add(record);
        }

        return top;
    }

    private string Variable(string name) => Word(header.GetValueOrDefault(name));

    private Dictionary<string, List<DxfRecord>> ReadSections(DxfGroups groups, string path)
    {
        Dictionary<string, List<DxfRecord>> sections = [];

        // Null between sections, and empty until a section's name has come.
        string? section = null;
        DxfRecord? record = null;
        var variable = "";
        var inBraces = false;
        var count = 0;
        while (groups.Next() is { } group)
        {
            if (group.Code == 0)
            {
                var type = Word(group);
                record = null;
                inBraces = false;
                if (type == "EOF")
                    break;
                if (type is "SECTION" or "ENDSEC")
                    section = type == "SECTION" ? "" : null;
                else if (section is not null && sections.TryGetValue(section, out var records))
                    records.Add(record = new(type, groups.Place));
                if (record is not null && ++count > Limits.DrawnPoints)
                    throw TooMany(path);
            }
            else if (section == "" && group.Code == 2)
            {
                section = Word(group);
                if (section is "TABLES" or "BLOCKS" or "ENTITIES")
                    sections.TryAdd(section, []);
            }
            else if (section == "HEADER" && group.Code == 9)
                variable = Word(group);
            else if (section == "HEADER" && group.Code != 999)
                header.TryAdd(variable, group);
            else if (group.Code == 102)
                inBraces = group.Bytes.Span.StartsWith("{"u8);
            else if (!inBraces && group.Code < 999)
                record?.Groups.Add(group);
        }

        // What is cut from the end of the entities could be a whole soil.
        return section is null || (sections.ContainsKey("ENTITIES") && !sections.ContainsKey(section))
            ? sections
            : throw new InputException(
                groups.Place,
                "The drawing is cut short: it ends in the middle of a section.",
                "Copy or save it again."
            );
    }
}
