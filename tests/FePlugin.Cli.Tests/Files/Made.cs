using System.IO.Compression;
using System.Text;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Small files of each kind, made for the tests.</summary>
internal static class Made
{
    public const string Properties = "unit_weight = 19\ncohesion = 20\nfriction = 20\n";

    /// <summary>A bank of area 150 on a foundation of area 200.</summary>
    public static string Bank { get; } = Ring("FILL", 0, 5, 20, 5, 10, 15, 0, 15);

    public static string Foundation { get; } = Ring("CLAY", 0, 0, 40, 0, 40, 5, 0, 5);

    /// <summary>A rectangle of 2 by 1, as a clockwise quadrilateral in `left` and two triangles in `right`.</summary>
    public const string Msh2 =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 \"left\"\n2 2 \"右 side\"\n"
        + "$EndPhysicalNames\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n9 2 1 0\n$EndNodes\n"
        + "$Elements\n4\n1 1 2 0 1 1 2\n2 3 2 1 1 1 4 5 2\n3 2 2 2 2 2 3 9\n4 2 2 2 2 2 9 5\n$EndElements\n";

    public static Encoding Gbk { get; } = CodePagesEncodingProvider.Instance.GetEncoding(936)!;

    /// <summary>Groups written as `code value`, with `|` between them.</summary>
    public static string Groups(string groups) =>
        string.Concat(groups.Split('|').Select(group => string.Join('\n', group.Split(' ', 2)) + "\n"));

    public static string Ring(string layer, params double[] xy) =>
        Groups(
            $"0 LWPOLYLINE|8 {layer}|70 1|{string.Join('|', xy.Select((v, i) => Invariant($"{10 + i % 2 * 10} {v}")))}"
        );

    public static string Lines(string layer, params double[] xy) =>
        string.Concat(
            Enumerable
                .Range(0, xy.Length / 2 - 1)
                .Select(i =>
                    Groups(
                        Invariant(
                            $"0 LINE|8 {layer}|10 {xy[2 * i]}|20 {xy[2 * i + 1]}|11 {xy[2 * i + 2]}|21 {xy[2 * i + 3]}"
                        )
                    )
                )
        );

    public static string Dxf(string entities, string blocks = "", string header = "9 $INSUNITS|70 6") =>
        Groups($"0 SECTION|2 HEADER|{header}|0 ENDSEC|0 SECTION|2 BLOCKS")
        + blocks
        + Groups("0 ENDSEC|0 SECTION|2 ENTITIES")
        + entities
        + Groups("0 ENDSEC|0 EOF");

    /// <summary>The mesh of <see cref="Msh2"/> in binary, in version 2.2 or 4.1.</summary>
    public static byte[] BinaryMsh(bool modern)
    {
        using var bytes = new MemoryStream();
        void Put(params object[] items)
        {
            foreach (var item in items)
                bytes.Write(
                    item switch
                    {
                        int whole => BitConverter.GetBytes(whole),
                        long size => BitConverter.GetBytes(size),
                        double real => BitConverter.GetBytes(real),
                        _ => Encoding.UTF8.GetBytes((string)item),
                    }
                );
        }

        (int Tag, double X, double Y)[] nodes = [(1, 0, 0), (2, 1, 0), (3, 2, 0), (4, 0, 1), (5, 1, 1), (9, 2, 1)];
        Put(
            $"$MeshFormat\n{(modern ? "4.1" : "2.2")} 1 8\n",
            1,
            "\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 \"left\"\n2 2 \"右 side\"\n$EndPhysicalNames\n"
        );
        if (modern)
        {
            Put(
                "$Entities\n",
                0L,
                0L,
                2L,
                0L,
                7,
                0.0,
                0.0,
                0.0,
                1.0,
                1.0,
                0.0,
                1L,
                1,
                0L,
                8,
                1.0,
                0.0,
                0.0,
                2.0,
                1.0,
                0.0,
                1L,
                2,
                0L,
                "\n$EndEntities\n$Nodes\n",
                1L,
                6L,
                1L,
                9L,
                2,
                7,
                0,
                6L
            );
            Put([.. nodes.Select(n => (object)(long)n.Tag), .. nodes.SelectMany(n => (object[])[n.X, n.Y, 0.0])]);
            Put(
                "\n$EndNodes\n$Elements\n",
                2L,
                3L,
                1L,
                3L,
                2,
                7,
                3,
                1L,
                1L,
                1L,
                4L,
                5L,
                2L,
                2,
                8,
                2,
                2L,
                2L,
                2L,
                3L,
                9L,
                3L,
                2L,
                9L,
                5L,
                "\n$EndElements\n"
            );
        }
        else
        {
            Put(["$Nodes\n6\n", .. nodes.SelectMany(n => (object[])[n.Tag, n.X, n.Y, 0.0])]);
            Put(
                "\n$EndNodes\n$Elements\n3\n",
                3,
                1,
                2,
                1,
                1,
                1,
                1,
                4,
                5,
                2,
                2,
                2,
                2,
                2,
                2,
                2,
                2,
                3,
                9,
                3,
                2,
                2,
                2,
                9,
                5,
                "\n$EndElements\n"
            );
        }

        return bytes.ToArray();
    }

    /// <summary>A workbook with one sheet, from lines of cells with commas between them.</summary>
    public static byte[] Workbook(string csv)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var rows = csv.Split('\n')
            .Select(
                (line, r) =>
                    Invariant($"<row r=\"{r + 1}\">")
                    + string.Concat(
                        line.Split(',')
                            .Select(
                                (cell, c) =>
                                    Invariant($"<c r=\"{(char)('A' + c)}{r + 1}\"")
                                    + (
                                        cell is [>= '0' and <= '9', ..]
                                            ? $"><v>{cell}</v></c>"
                                            : $" t=\"inlineStr\"><is><t>{cell}</t></is></c>"
                                    )
                            )
                    )
                    + "</row>"
            );
        (string Name, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets><sheet name=\"Data\" "
                    + "sheetId=\"1\" r:id=\"a\"/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships "
                    + "xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\"><Relationship "
                    + $"Id=\"a\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet1.xml\"/></Relationships>"
            ),
            (
                "xl/worksheets/sheet1.xml",
                $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
            ),
        ];
        return Zip(parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml))));
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Content)> entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                var entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
