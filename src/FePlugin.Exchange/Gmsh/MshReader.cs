using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.Exchange.Gmsh;

/// <summary>Reads a Gmsh mesh of version 2 or 4.1. Its physical surfaces are the regions.</summary>
internal sealed class MshReader
{
    private const string Export = "Export it from Gmsh as version 4.1 or 2.2";

    private static readonly Dictionary<int, (string Name, int Dimension, int Nodes)> Types = new()
    {
        [15] = ("point", 0, 1),
        [1] = ("line", 1, 2),
        [8] = ("line3", 1, 3),
        [2] = ("triangle", 2, 3),
        [9] = ("triangle6", 2, 6),
        [3] = ("quad", 2, 4),
        [16] = ("quad8", 2, 8),
        [10] = ("quad9", 2, 9),
        [4] = ("tetrahedron", 3, 4),
        [11] = ("tetrahedron10", 3, 10),
        [5] = ("hexahedron", 3, 8),
        [17] = ("hexahedron20", 3, 20),
        [12] = ("hexahedron27", 3, 27),
        [6] = ("prism", 3, 6),
        [18] = ("prism15", 3, 15),
        [13] = ("prism18", 3, 18),
        [7] = ("pyramid", 3, 5),
        [19] = ("pyramid13", 3, 13),
        [14] = ("pyramid14", 3, 14),
    };

    private readonly TextFile file;
    private readonly MshScanner scan;
    private readonly OrderedDictionary<int, Point> nodes = [];
    private readonly List<(int Tag, int[] Nodes)> elements = [];
    private readonly Dictionary<(int, int, int, int), int> byCorners = [];
    private readonly OrderedDictionary<int, int> counts = [];
    private readonly Dictionary<int, string> names = [];
    private readonly Dictionary<int, int[]> groupsOfSurface = [];
    private readonly SortedDictionary<int, List<int>> groups = [], surfaces = [];
    private (double Least, double Most) depth = (double.MaxValue, double.MinValue);
    private long memberships;

    private MshReader(TextFile file) => (this.file, scan) = (file, new(file));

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
                "$PartitionedEntities" => throw new InputException(new(file.Path), "The mesh is split into partitions.", "Save it from Gmsh without partitioning."),
                _ => null,
            };
            read?.Invoke();
            scan.Binary = false;
            if (read is null)
                scan.Skip(section);
            else if (scan.Word() != $"$End{section[1..]}")
                throw scan.Damaged($"{section} holds more than its count says");
        }

        return Build();
    }

    private (bool Modern, bool Binary) ReadFormat()
    {
        var first = scan.AtEnd ? "" : scan.Word();
        for (; first == "$Comments"; first = scan.Word())
            scan.Skip(first);
        if (first != "$MeshFormat")
            throw new InputException(new(file.Path), first == "$NOD" ? "This mesh is in Gmsh's version 1." : "This is not a Gmsh mesh: it does not start with $MeshFormat.", $"{Export}.");
        var (version, binary, size) = (scan.Real(), scan.Int() == 1, scan.Int());
        if (version is not ((>= 2 and < 3) or 4.1))
            throw new InputException(scan.Place, Invariant($"This mesh is in Gmsh's version {version:0.0}."), $"{Export}.");
        scan.Line();
        scan.Binary = binary;
        if (binary && (size != 8 || scan.Int() != 1))
            throw new InputException(new(file.Path), "This binary mesh comes from another kind of processor.", $"{Export}, in ASCII.");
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
                names[tag] = name;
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
                    groupsOfSurface[tag] = physical;
            }
        }
    }

    private int CountBeforeData(bool binary, string what, int limit)
    {
        var count = Within(scan.Int(), what, limit);
        scan.Line();
        scan.Binary = binary;
        return count;
    }

    private int Within(long count, string what, int limit) => count <= limit ? (int)count : throw Limits.Passed(scan.Place, what, limit, "Use a coarser mesh.");

    private void ReadNodes(bool binary)
    {
        for (var left = CountBeforeData(binary, "nodes", Limits.Nodes); left > 0; left--)
            AddNode(scan.Int(), 0);
    }

    private void ReadNodeBlocks()
    {
        var head = Several(4, scan.Size);
        Within(head[1], "nodes", Limits.Nodes);
        for (var block = 0; block < head[0]; block++)
        {
            var (dimension, _, parametric) = (scan.Int(), scan.Int(), scan.Int() == 1);
            foreach (var tag in Several(scan.Size(), scan.Size))
                AddNode(tag, parametric ? dimension : 0);
        }
    }

    private void AddNode(int tag, int parameters)
    {
        var (point, z) = (new Point(scan.Real(), scan.Real()), scan.Real());
        Several(parameters, scan.Real);
        if (!(point.Length + Math.Abs(z) < 1e15) || !nodes.TryAdd(tag, point))
            throw scan.Damaged(Invariant($"node {tag} {(nodes.ContainsKey(tag) ? "is defined twice" : "has no usable position")}"));
        Within(nodes.Count, "nodes", Limits.Nodes);
        depth = (Math.Min(depth.Least, z), Math.Max(depth.Most, z));
    }

    private void ReadElements(bool binary)
    {
        for (var left = CountBeforeData(binary, "elements", Limits.Elements); left > 0;)
        {
            // A text file gives the type with each element, and a binary one before each run of them.
            var (first, second, tagCount) = (scan.Int(), scan.Int(), scan.Int());
            for (var run = binary ? second : 1; run > 0; run--, left--)
            {
                var (tag, tags) = (binary ? scan.Int() : first, Several(tagCount, scan.Int));
                AddElement(tag, binary ? first : second, scan.Int, tags is [not 0 and var group, ..] ? [group] : [], tags.ElementAtOrDefault(1));
            }
        }
    }

    private void ReadElementBlocks()
    {
        var head = Several(4, scan.Size);
        Within(head[1], "elements", Limits.Elements);
        for (var block = 0; block < head[0]; block++)
        {
            var (_, surface, type) = (scan.Int(), scan.Int(), scan.Int());
            for (var left = scan.Size(); left > 0; left--)
                AddElement(scan.Size(), type, scan.Size, groupsOfSurface.GetValueOrDefault(surface, []), surface);
        }
    }

    private void AddElement(int tag, int type, Func<int> next, int[] physical, int surface)
    {
        if (!Types.TryGetValue(type, out var kind))
            throw new InputException(scan.Place, Invariant($"Element {tag} is of Gmsh's type {type}, and only elements of the first and second order are read."), "Mesh it again with Mesh.ElementOrder = 1 or 2.");
        var tags = Several(kind.Nodes, next);
        if (!scan.Binary && !scan.AtLineEnd)
            throw scan.Damaged(Invariant($"element {tag} does not have the {kind.Nodes} nodes of a {kind.Name}"));
        counts[type] = counts.GetValueOrDefault(type) + 1;
        if (kind.Dimension != 2)
            return;

        // Version 2 lists an element again for each group that it is in.
        var own = Array.ConvertAll(tags[..Math.Min(tags.Length, 8)], node => nodes.IndexOf(node) is >= 0 and var place ? place : throw scan.Damaged(Invariant($"element {tag} uses node {node}, which is not defined")));
        int[] corners = [.. own.Take(Mesh.CornerCount(own)).Order(), -1];
        var key = (corners[0], corners[1], corners[2], corners[3]);
        if (byCorners.TryAdd(key, elements.Count))
            elements.Add((tag, own));
        else
            counts[type]--;
        Within(elements.Count, "elements", Limits.Elements);
        Within(memberships += physical.Length, "members of groups", 10 * Limits.Elements);
        foreach (var (sets, set) in physical.Select(group => (groups, group == int.MinValue ? 0 : Math.Abs(group))).Append((surfaces, surface)))
        {
            sets.TryAdd(set, []);
            sets[set].Add(byCorners[key]);
        }
    }

    // The list grows as it is read, since a damaged count may be huge.
    private static T[] Several<T>(int count, Func<T> next)
    {
        List<T> items = [];
        while (items.Count < count)
            items.Add(next());
        return [.. items];
    }

    private ImportedMesh Build()
    {
        var place = new Place(file.Path);
        var holds = counts.Count > 0 ? Wording.List(counts.Select(c => Invariant($"{c.Value} {Types[c.Key].Name}"))) : "no elements at all";
        if (counts.Keys.Any(type => Types[type].Dimension == 3))
            throw new InputException(place, $"The mesh is three-dimensional: it holds {holds}.", "Mesh the plane section with `gmsh -2`.");
        if (elements.Count == 0)
            throw new InputException(place, $"The mesh has no 2D solid elements: it holds {holds}.", "Mesh it with `gmsh -2`, and put each surface in a Physical Surface: Gmsh saves only physical groups once there are any.");

        Point[] points = [.. nodes.Values];
        var mesh = new Mesh(points, [.. elements.Select(e => DeckMesh.Tidy(points, e.Nodes))], new int[elements.Count]);
        List<InputFault> objections = [];
        if (depth.Most - depth.Least > 1e-4 * mesh.Bounds.Diagonal)
            objections.Add(new(place, "The nodes do not lie in the x-y plane.", "Draw the section in x and y, with y up."));
        else if (Array.FindIndex(mesh.Areas, area => !(area > 0)) is >= 0 and var flat)
            objections.Add(new(place, Invariant($"Element {elements[flat].Tag} has no area."), "Mesh that part again."));

        static Dictionary<string, int[]> Sets(IEnumerable<(string Name, List<int> Members)> sets) =>
            sets.GroupBy(s => s.Name, NameComparer.Instance).ToDictionary(same => same.Key, same => same.SelectMany(s => s.Members).Distinct().ToArray(), NameComparer.Instance);
        return new(mesh, [.. nodes.Keys.Select(tag => new Label("", tag))], [.. elements.Select(e => new Label("", e.Tag))], Sets(groups.Select(g => (names.GetValueOrDefault(g.Key, Numbers.Whole(g.Key)), g.Value))))
        {
            Aliases = Sets([.. groups.Select(g => (Numbers.Whole(g.Key), g.Value)), .. surfaces.Select(s => (Invariant($"surface {s.Key}"), s.Value))]),
            ElementTypes = [.. counts.Select(c => KeyValuePair.Create(Types[c.Key].Name, c.Value))],
            Objections = objections,
            Files = [file],
        };
    }
}
