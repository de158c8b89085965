using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>A mesh that GeoStudio made, in the project's units. Its points and lines are left out.</summary>
/// <param name="Nodes">Node 1 first.</param>
/// <param name="Cells">
/// The triangles and quadrilaterals: each one's number in results, its region, and its corners from 0.
/// </param>
internal sealed record PlyMesh(Point[] Nodes, List<(int Number, int Region, int[] Corners)> Cells)
{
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
        var end = bytes.AsSpan().IndexOf("end_header\n"u8);
        var header = Encoding
            .ASCII.GetString(bytes, 0, Math.Max(0, end))
            .Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        if (!header.Exists(line => line is ["format", "binary_little_endian", ..]))
            throw new InvalidDataException();
        using var reader = new BinaryReader(new MemoryStream(bytes, end + 11, bytes.Length - end - 11));
        var (nodes, cells) = (new List<Point>(), new List<(int, int, int[] Corners)>());
        foreach (var (place, block) in header.Index().Where(line => line.Item is ["element", _, _]))
        {
            var properties = header.Skip(place + 1).TakeWhile(line => line is ["property", _, _, ..]).ToList();
            var (values, list) = (new Dictionary<string, double>(), new List<int>());
            var count =
                Numbers.TryParse(block[2], out int given) && given <= bytes.Length
                    ? given
                    : throw new InvalidDataException();
            for (var row = 1; row <= count; row++)
            {
                list.Clear();
                foreach (var property in properties)
                {
                    if (property is not [_, "list", var counter, var type, _])
                        values[property[2]] = Next(reader, property[1]);
                    else
                    {
                        for (var left = Next(reader, counter); left > 0; left--)
                            list.Add((int)Next(reader, type) - 1);
                    }
                }

                if (block[1] == "node")
                    nodes.Add(new(values.GetValueOrDefault("x"), values.GetValueOrDefault("y")));
                else if (block[1] == "element" && (int)values.GetValueOrDefault("shape_kind") is (2 or 3) and var shape)
                    cells.Add(
                        (
                            row,
                            (int)values.GetValueOrDefault("owner"),
                            list.Count > shape ? [.. list.Take(shape + 1)] : throw new InvalidDataException()
                        )
                    );
            }
        }

        return
            cells.TrueForAll(cell => cell.Corners.All(node => node >= 0 && node < nodes.Count))
            && nodes.TrueForAll(p => double.IsFinite(p.Length))
            ? new([.. nodes], cells)
            : throw new InvalidDataException();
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
