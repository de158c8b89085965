using FePlugin.Exchange.Input;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Gmsh;

/// <summary>Reads the sections of a Gmsh mesh of version 2 or 4.1.</summary>
internal sealed class MshReader
{
    private const string Export = "Export it from Gmsh as version 4.1 or 2.2";

    private readonly TextFile file;
    private readonly MshScanner scan;
    private readonly MshContent content;

    private MshReader(TextFile file)
    {
        this.file = file;
        scan = new(file);
        content = new(file, scan);
    }

    public static ImportedMesh Read(TextFile file) => new MshReader(file).ReadAll();

    private ImportedMesh ReadAll()
    {
        var (modern, binary) = ReadFormat();
        while (!scan.AtEnd)
        {
            var section = scan.Word();
            if (section is not ['$', _, ..])
                throw scan.Damaged($"`{section[..Math.Min(section.Length, 40)]}` stands where a section should start");
            scan.Line();
            scan.Binary = binary && modern && section != "$PhysicalNames";
            Action? read = section switch
            {
                "$PhysicalNames" => ReadNames,
                "$Entities" => ReadEntities,
                "$Nodes" => modern ? ReadNodeBlocks : () => ReadNodes(binary),
                "$Elements" => modern ? ReadElementBlocks : () => ReadElements(binary),
                "$PartitionedEntities" => throw new InputException(
                    new(file.Path),
                    "The mesh is split into partitions.",
                    "Save it from Gmsh without partitioning."
                ),
                _ => null,
            };
            read?.Invoke();
            scan.Binary = false;
            if (read is null)
                scan.Skip(section);
            else if (scan.Word() != $"$End{section[1..]}")
                throw scan.Damaged($"{section} holds more than its count says");
        }

        return content.Build();
    }

    private (bool Modern, bool Binary) ReadFormat()
    {
        var first = scan.AtEnd ? "" : scan.Word();
        for (; first == "$Comments"; first = scan.Word())
            scan.Skip(first);
        if (first != "$MeshFormat")
            throw new InputException(
                new(file.Path),
                first == "$NOD"
                    ? "This mesh is in Gmsh's version 1."
                    : "This is not a Gmsh mesh: it does not start with $MeshFormat.",
                $"{Export}."
            );
        var (version, binary, size) = (scan.Real(), scan.Int() == 1, scan.Int());
        if (version is not ((>= 2 and < 3) or 4.1))
            throw new InputException(
                scan.Place,
                Invariant($"This mesh is in Gmsh's version {version:0.0}."),
                $"{Export}."
            );
        scan.Line();
        scan.Binary = binary;
        if (binary && (size != 8 || scan.Int() != 1))
            throw new InputException(
                new(file.Path),
                "This binary mesh comes from another kind of processor.",
                $"{Export}, in ASCII."
            );
        scan.Skip("$MeshFormat");
        scan.Binary = false;
        return (version > 3, binary);
    }

    private void ReadNames()
    {
        for (var left = scan.Int(); left > 0; left--)
        {
            // Version 2.0 gives no dimension.
            var first = scan.Int();
            var rest = scan.Line();
            var parts = TextFile.Detect(rest).Encoding.GetString(rest).Split('"');
            var (dimension, tag) = Numbers.TryParse(parts[0], out int second) ? (first, second) : (2, first);
            if (dimension == 2 && parts is [_, { Length: > 0 } name, ..])
                content.Names[tag] = name;
        }
    }

    private void ReadEntities()
    {
        foreach (var (dimension, count) in Several(4, scan.Size).Index())
        {
            for (var i = 0; i < count; i++)
            {
                var tag = scan.Int();
                Several(dimension == 0 ? 3 : 6, scan.Real);
                var physical = Several(scan.Size(), scan.Int);
                if (dimension > 0)
                    Several(scan.Size(), scan.Int);
                if (dimension == 2)
                    content.GroupsOfSurface[tag] = physical;
            }
        }
    }

    private int CountBeforeData(bool binary, string what, int limit)
    {
        var count = scan.Within(scan.Int(), what, limit);
        scan.Line();
        scan.Binary = binary;
        return count;
    }

    private void ReadNodes(bool binary)
    {
        for (var left = CountBeforeData(binary, "nodes", Limits.Nodes); left > 0; left--)
            AddNode(scan.Int(), 0);
    }

    private void ReadNodeBlocks()
    {
        var head = Several(4, scan.Size);
        scan.Within(head[1], "nodes", Limits.Nodes);
        for (var block = 0; block < head[0]; block++)
        {
            var (dimension, _, parametric) = (scan.Int(), scan.Int(), scan.Int() == 1);
            foreach (var tag in Several(scan.Size(), scan.Size))
                AddNode(tag, parametric ? dimension : 0);
        }
    }

    private void AddNode(int tag, int parameters)
    {
        var point = new Point(scan.Real(), scan.Real());
        var z = scan.Real();
        Several(parameters, scan.Real);
        content.AddNode(tag, point, z);
    }

    private void ReadElements(bool binary)
    {
        for (var left = CountBeforeData(binary, "elements", Limits.Elements); left > 0; )
        {
            // A text file gives the type with each element, and a binary one before each run of them.
            var (first, second, tagCount) = (scan.Int(), scan.Int(), scan.Int());
            var type = binary ? first : second;
            for (var run = binary ? second : 1; run > 0; run--, left--)
            {
                var tag = binary ? scan.Int() : first;
                var tags = Several(tagCount, scan.Int);
                var group = tags.ElementAtOrDefault(0);
                AddElement(
                    tag,
                    type,
                    scan.Int,
                    physical: group == 0 ? [] : [group],
                    surface: tags.ElementAtOrDefault(1)
                );
            }
        }
    }

    private void ReadElementBlocks()
    {
        var head = Several(4, scan.Size);
        scan.Within(head[1], "elements", Limits.Elements);
        for (var block = 0; block < head[0]; block++)
        {
            var (_, surface, type) = (scan.Int(), scan.Int(), scan.Int());
            var physical = content.GroupsOfSurface.GetValueOrDefault(surface, []);
            for (var left = scan.Size(); left > 0; left--)
                AddElement(tag: scan.Size(), type, scan.Size, physical, surface);
        }
    }

    private void AddElement(int tag, int type, Func<int> next, int[] physical, int surface)
    {
        if (!MshContent.Types.TryGetValue(type, out var kind))
            throw new InputException(
                scan.Place,
                Invariant(
                    $"Element {tag} is of Gmsh's type {type}, and only elements of the first and second order are read."
                ),
                "Mesh it again with Mesh.ElementOrder = 1 or 2."
            );
        var tags = Several(kind.Nodes, next);
        if (!scan.Binary && !scan.AtLineEnd)
            throw scan.Damaged(Invariant($"element {tag} does not have the {kind.Nodes} nodes of a {kind.Name}"));
        content.AddElement(tag, type, tags, physical, surface);
    }

    // The list grows as it is read, since a damaged count may be huge.
    private static T[] Several<T>(int count, Func<T> next)
    {
        List<T> items = [];
        while (items.Count < count)
            items.Add(next());
        return [.. items];
    }
}
