using FePlugin.Exchange.Input;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Exchange.Gmsh;

/// <summary>
/// Gathers what a Gmsh file lists, in any version, into a mesh. Its physical surfaces are the regions.
/// </summary>
internal sealed class MshContent(TextFile file, MshScanner scan)
{
    private readonly OrderedDictionary<int, FilePoint> nodes = [];
    private readonly List<(int Tag, int[] Nodes)> elements = [];
    private readonly Dictionary<(int, int, int, int), int> byCorners = [];
    private readonly OrderedDictionary<int, int> counts = [];
    private readonly SortedDictionary<int, List<int>> groups = [],
        surfaces = [];
    private long memberships;

    /// <summary>The types of element, by Gmsh's numbers.</summary>
    public static Dictionary<int, (string Name, int Dimension, int Nodes)> Types { get; } =
        new()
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

    /// <summary>The names of physical surfaces, by their tags.</summary>
    public Dictionary<int, string> Names { get; } = [];

    /// <summary>The physical groups of each elementary surface. Only version 4 lists these.</summary>
    public Dictionary<int, int[]> GroupsOfSurface { get; } = [];

    public void AddNode(int tag, Point point, double z)
    {
        if (!(point.Length + Math.Abs(z) < 1e15) || !nodes.TryAdd(tag, new(point.X, point.Y, z)))
            throw scan.Damaged(
                Invariant($"node {tag} {(nodes.ContainsKey(tag) ? "is defined twice" : "has no usable position")}")
            );
        scan.Within(nodes.Count, "nodes", Limits.Nodes);
    }

    public void AddElement(int tag, int type, int[] tags, int[] physical, int surface)
    {
        counts[type] = counts.GetValueOrDefault(type) + 1;
        if (Types[type].Dimension != 2)
            return;

        int IndexOf(int node)
        {
            var index = nodes.IndexOf(node);
            return index >= 0
                ? index
                : throw scan.Damaged(Invariant($"element {tag} uses node {node}, which is not defined"));
        }

        // Version 2 lists an element again for each group that it is in.
        var own = Array.ConvertAll(tags[..Math.Min(tags.Length, 8)], IndexOf);
        int[] corners = [.. own.Take(Mesh.CornerCount(own)).Order(), -1];
        var key = (corners[0], corners[1], corners[2], corners[3]);
        if (byCorners.TryAdd(key, elements.Count))
            elements.Add((tag, own));
        else
            counts[type]--;
        scan.Within(elements.Count, "elements", Limits.Elements);
        memberships += physical.Length;
        scan.Within(memberships, "members of groups", 10 * Limits.Elements);
        foreach (var group in physical)
            Enrol(groups, group == int.MinValue ? 0 : Math.Abs(group), byCorners[key]);
        Enrol(surfaces, surface, byCorners[key]);
    }

    public ImportedMesh Build()
    {
        var place = new Place(file.Path);
        var holds =
            counts.Count > 0
                ? Wording.List(counts.Select(c => Invariant($"{c.Value} {Types[c.Key].Name}")))
                : "no elements at all";
        if (counts.Keys.Any(type => Types[type].Dimension == 3))
            throw new InputException(
                place,
                $"The mesh is three-dimensional: it holds {holds}.",
                "Mesh the plane section with `gmsh -2`."
            );
        if (elements.Count == 0)
            throw new InputException(
                place,
                $"The mesh has no 2D solid elements: it holds {holds}.",
                "Mesh it with `gmsh -2`, and put each surface in a Physical Surface: "
                    + "Gmsh saves only physical groups once there are any."
            );

        // Points that only steer the geometry, as the centre of an arc does, may lie anywhere.
        var used = elements.SelectMany(e => e.Nodes).Distinct();
        var plane = MeshPlane.Of([.. used.Select(node => nodes.GetAt(node).Value)]);
        Point[] points = [.. nodes.Values.Select((plane ?? MeshPlane.Xy).Flatten)];
        var mesh = new Mesh(
            points,
            [.. elements.Select(e => ImportedMesh.Tidy(points, e.Nodes))],
            new int[elements.Count]
        );
        var named = groups.Select(g => (Names.GetValueOrDefault(g.Key, Numbers.Whole(g.Key)), g.Value));
        var numbered = groups.Select(g => (Numbers.Whole(g.Key), g.Value));
        var elementary = surfaces.Select(s => (Invariant($"surface {s.Key}"), s.Value));
        var empty = GroupsOfSurface.Keys.Except(surfaces.Keys);
        return new(
            mesh,
            [.. nodes.Keys.Select(tag => new Label("", tag))],
            [.. elements.Select(e => new Label("", e.Tag))],
            Sets(named)
        )
        {
            Plane = plane ?? MeshPlane.Xy,
            Aliases = Sets(numbered.Concat(elementary)),
            ElementTypes = [.. counts.Select(c => KeyValuePair.Create(Types[c.Key].Name, c.Value))],
            Objections = ObjectionTo(mesh, plane, place) is { } objection ? [objection] : [],
            LeftOut = [.. empty.Select(tag => new Notice("gmsh-surface-empty", tag))],
            Files = [file],
        };
    }

    private static void Enrol(SortedDictionary<int, List<int>> sets, int set, int element)
    {
        sets.TryAdd(set, []);
        sets[set].Add(element);
    }

    private static Dictionary<string, int[]> Sets(IEnumerable<(string Name, List<int> Members)> sets) =>
        sets.GroupBy(s => s.Name, NameComparer.Instance)
            .ToDictionary(
                same => same.Key,
                same => same.SelectMany(s => s.Members).Distinct().ToArray(),
                NameComparer.Instance
            );

    private InputFault? ObjectionTo(Mesh mesh, MeshPlane? plane, Place place)
    {
        if (plane is null)
            return new(place, MeshPlane.NoneFits, MeshPlane.Mend);
        var flat = Array.FindIndex(mesh.Areas, area => !(area > 0));
        return flat < 0
            ? null
            : new(place, Invariant($"Element {elements[flat].Tag} has no area."), "Mesh that part again.");
    }
}
