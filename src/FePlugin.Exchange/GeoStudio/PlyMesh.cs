using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>A triangle or a quadrilateral: its number in results, its region, and its corners from 0.</summary>
internal readonly record struct PlyCell(int Number, int Region, int[] Corners);

/// <summary>A mesh that GeoStudio made, in the project's units. Its points and lines are left out.</summary>
/// <param name="Nodes">Node 1 first.</param>
/// <param name="Cells">The triangles and quadrilaterals.</param>
internal sealed record PlyMesh(Point[] Nodes, List<PlyCell> Cells)
{
    private static ReadOnlySpan<byte> EndOfHeader => "end_header\n"u8;

    public double Area(int[] corners) => Shapes.SignedArea(Array.ConvertAll(corners, node => Nodes[node]));

    /// <summary>
    /// The mesh that belongs to a geometry; null if the archive has none. It may hold older ones too.
    /// </summary>
    public static PlyMesh? Of(ProjectArchive archive, ProjectGeometry drawing) =>
        Read(archive, Invariant($"mesh_{drawing.Element.Whole("MeshId")}.ply"));

    public static PlyMesh? Read(ProjectArchive archive, string name)
    {
        try
        {
            return archive.Read(name) is { } bytes ? Parse(bytes) : null;
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw new InputException(
                new(archive.Path),
                $"The mesh {name} is damaged, or is not in GeoStudio's binary format.",
                "Mesh the project again in GeoStudio, and save it."
            );
        }
    }

    // Releases add blocks and properties, so the layout is taken from the header.
    private static PlyMesh Parse(byte[] bytes)
    {
        var end = bytes.AsSpan().IndexOf(EndOfHeader);
        var header = Encoding
            .ASCII.GetString(bytes, 0, Math.Max(0, end))
            .Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        if (!header.Exists(line => line is ["format", "binary_little_endian", ..]))
            throw new InvalidDataException();
        var start = end + EndOfHeader.Length;
        using var reader = new BinaryReader(new MemoryStream(bytes, start, bytes.Length - start));
        List<Point> nodes = [];
        List<PlyCell> cells = [];
        foreach (var (place, line) in header.Index())
        {
            if (line is not ["element", var block, var size])
                continue;
            if (!Numbers.TryParse(size, out int count) || count > bytes.Length)
                throw new InvalidDataException();
            var properties = header.Skip(place + 1).TakeWhile(next => next is ["property", _, _, ..]).ToList();
            Dictionary<string, double> values = [];
            List<int> members = [];
            for (var row = 1; row <= count; row++)
            {
                ReadRow(reader, properties, values, members);
                if (block == "node")
                    nodes.Add(new(values.GetValueOrDefault("x"), values.GetValueOrDefault("y")));
                else if (block == "element" && CellOf(row, values, members) is { } cell)
                    cells.Add(cell);
            }
        }

        var hasAllNodes = cells.TrueForAll(cell => cell.Corners.All(node => node >= 0 && node < nodes.Count));
        if (!hasAllNodes || !nodes.TrueForAll(p => double.IsFinite(p.Length)))
            throw new InvalidDataException();
        return new([.. nodes], cells);
    }

    /// <summary>Reads a row's single values by name, and the members of its lists, counted from 0.</summary>
    private static void ReadRow(
        BinaryReader reader,
        List<string[]> properties,
        Dictionary<string, double> values,
        List<int> members
    )
    {
        members.Clear();
        foreach (var property in properties)
        {
            if (property is [_, "list", var counter, var type, _])
            {
                for (var left = Next(reader, counter); left > 0; left--)
                    members.Add((int)Next(reader, type) - 1);
            }
            else
                values[property[2]] = Next(reader, property[1]);
        }
    }

    private static PlyCell? CellOf(int number, Dictionary<string, double> values, List<int> nodes)
    {
        var corners = (int)values.GetValueOrDefault("shape_kind") + 1;
        if (corners is not (3 or 4))
            return null;
        if (nodes.Count < corners)
            throw new InvalidDataException();
        return new(number, Region: (int)values.GetValueOrDefault("owner"), [.. nodes.Take(corners)]);
    }

    private static double Next(BinaryReader reader, string type) =>
        type switch
        {
            "char" or "uchar" => reader.ReadByte(),
            "short" or "ushort" => reader.ReadUInt16(),
            "int" or "uint" => reader.ReadInt32(),
            "float" => reader.ReadSingle(),
            "double" => reader.ReadDouble(),
            _ => throw new InvalidDataException(),
        };
}
