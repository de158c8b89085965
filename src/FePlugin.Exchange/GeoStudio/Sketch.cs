using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Meshing;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// Draws a mesh as GeoStudio's points, lines and regions, with as few of each as its soils and boundary conditions
/// allow.
/// </summary>
internal sealed class Sketch
{
    // A node this near the line through its neighbours, as a share of the mesh's diagonal, is no corner.
    private const double Straight = 1e-9;

    private readonly Mesh mesh;
    private readonly OrderedDictionary<int, int> points = [];
    private readonly OrderedDictionary<(int From, int To), (int Id, (int, int) FirstSide)> lines = [];
    private readonly List<(int Soil, int[] Nodes)> rings = [];

    /// <param name="mesh">With a soil in each element.</param>
    /// <param name="labelOf">Tells apart the element sides that must not be in one line.</param>
    /// <param name="pinned">Nodes that must be points.</param>
    public Sketch(Mesh mesh, Func<(int, int), string> labelOf, IReadOnlySet<int> pinned)
    {
        this.mesh = mesh;
        RegionOf = new int[mesh.Count];
        foreach (var soil in mesh.Soils.Distinct().Order())
            Outline(soil, pinned);
        var neighbours = rings
            .SelectMany(ring => CellCutter.Sides(ring.Nodes))
            .SelectMany(side => new[] { side, (From: side.To, To: side.From) })
            .Distinct()
            .ToLookup(side => side.From, side => side.To);
        bool IsKept(int node) =>
            pinned.Contains(node)
            || neighbours[node].ToList() is not [var a, var b]
            || labelOf(Mesh.SideKey(a, node)) != labelOf(Mesh.SideKey(node, b))
            || mesh.Nodes[node].DistanceTo(mesh.Nodes[a], mesh.Nodes[b]) > Straight * mesh.Bounds.Diagonal;
        foreach (var (_, nodes) in rings)
        {
            int[] kept = [.. Enumerable.Range(0, nodes.Length).Where(i => IsKept(nodes[i]))];
            foreach (var (from, to) in CellCutter.Sides(kept))
            {
                var firstSide = Mesh.SideKey(nodes[from], nodes[(from + 1) % nodes.Length]);
                points.TryAdd(nodes[from], points.Count + 1);
                lines.TryAdd(Mesh.SideKey(nodes[from], nodes[to]), (lines.Count + 1, firstSide));
            }
        }
    }

    /// <summary>The ID of each element's region.</summary>
    public int[] RegionOf { get; }

    /// <summary>Each region's ID, with its soil.</summary>
    public IEnumerable<(int Id, int Soil)> Regions => rings.Select((ring, i) => (i + 1, ring.Soil));

    /// <summary>Each line's ID, with one of the element sides along it.</summary>
    public IEnumerable<(int Id, (int, int) FirstSide)> Lines => lines.Values;

    public int PointOf(int node) => points[node];

    public XElement ToXml()
    {
        var size = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        return new(
            "Geometry",
            new XElement("Name", "Section"),
            new XElement("MeshDefaultEdgeLength", Invariant($"{Math.Sqrt(size.X * size.Y):0.0###}")),
            List(ProjectGeometry.PointKind, points.Keys.Select(PointXml)),
            List(ProjectGeometry.LineKind, lines.Keys.Select(LineXml)),
            List(ProjectGeometry.RegionKind, rings.Select((ring, i) => RegionXml(i + 1, ring.Nodes)))
        );
    }

    private XElement PointXml(int node) =>
        Tag("Point", ("ID", points[node]), ("X", mesh.Nodes[node].X), ("Y", mesh.Nodes[node].Y));

    private XElement LineXml((int From, int To) ends)
    {
        var line = CellCutter.Line("Line", points[ends.From], points[ends.To]);
        line.AddFirst(new XElement("ID", lines[ends].Id));
        return line;
    }

    private XElement RegionXml(int id, int[] nodes) =>
        new(
            "Region",
            new XElement("ID", id),
            new XElement("PointIDs", string.Join(',', nodes.Where(points.ContainsKey).Select(PointOf))),
            Tag("Mesh", ("Pattern", "Unstructured Mixed Elements"))
        );

    // A region can have no hole and no point inside it, so a soil with either is drawn element by element.
    private void Outline(int soil, IReadOnlySet<int> pinned)
    {
        var elements = mesh.ElementsOf(soil);
        if (SimpleLoops(elements, pinned) is not { } loops)
        {
            foreach (var e in elements)
            {
                rings.Add((soil, mesh.Corners(e).ToArray()));
                RegionOf[e] = rings.Count;
            }

            return;
        }

        var shapes = loops.ConvertAll(loop => Shapes.Polygon(Positions(loop)));
        int LoopAround(int element)
        {
            var centre = Shapes.Factory.CreatePoint(mesh.Centroids[element].ToCoordinate());
            return shapes.FindIndex(shape => shape.Intersects(centre));
        }

        var firstId = rings.Count + 1;
        foreach (var e in elements)
            RegionOf[e] = loops.Count == 1 ? firstId : firstId + LoopAround(e);
        rings.AddRange(loops.Select(nodes => (soil, nodes)));
    }

    /// <summary>
    /// The outlines of some elements; null if they touch themselves, or hold a hole or a pinned node.
    /// </summary>
    private List<int[]>? SimpleLoops(int[] elements, IReadOnlySet<int> pinned)
    {
        var sides = elements.SelectMany(e => CellCutter.Sides(mesh.Corners(e).ToArray())).ToHashSet();
        var next = new OrderedDictionary<int, int>();
        foreach (var (from, to) in sides.Where(side => !sides.Contains((side.To, side.From))))
        {
            if (!next.TryAdd(from, to))
                return null;
        }

        if (sides.Any(side => pinned.Contains(side.From) && !next.ContainsKey(side.From)))
            return null;
        List<int[]> loops = [];
        while (next.Count > 0)
        {
            var loop = new List<int>();
            for (var node = next.GetAt(0).Key; next.Remove(node, out var after); node = after)
                loop.Add(node);
            loops.Add([.. loop]);
        }

        return loops.TrueForAll(loop => Shapes.SignedArea(Positions(loop)) > 0) ? loops : null;
    }

    private Point[] Positions(int[] nodes) => Array.ConvertAll(nodes, node => mesh.Nodes[node]);
}
