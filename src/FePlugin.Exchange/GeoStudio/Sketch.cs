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
    private readonly Mesh mesh;
    private readonly OrderedDictionary<int, int> points = [];
    private readonly OrderedDictionary<(int, int), (int Id, (int, int) FirstSide)> lines = [];
    private readonly List<(int Soil, int[] Nodes)> rings = [];

    /// <param name="mesh">With a soil in each element.</param>
    /// <param name="labelOf">Tells apart the element sides that must not be in one line.</param>
    /// <param name="pinned">Nodes that must be points.</param>
    public Sketch(Mesh mesh, Func<(int, int), string> labelOf, IReadOnlySet<int> pinned)
    {
        (this.mesh, RegionOf) = (mesh, new int[mesh.Count]);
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
            || mesh.Nodes[node].DistanceTo(mesh.Nodes[a], mesh.Nodes[b]) > 1e-9 * mesh.Bounds.Diagonal;
        foreach (var (_, nodes) in rings)
        {
            foreach (
                var (from, to) in CellCutter.Sides([.. Enumerable.Range(0, nodes.Length).Where(i => IsKept(nodes[i]))])
            )
            {
                points.TryAdd(nodes[from], points.Count + 1);
                lines.TryAdd(
                    Mesh.SideKey(nodes[from], nodes[to]),
                    (lines.Count + 1, Mesh.SideKey(nodes[from], nodes[(from + 1) % nodes.Length]))
                );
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
            List(
                ProjectGeometry.PointKind,
                points.Select(point =>
                    Tag("Point", ("ID", point.Value), ("X", mesh.Nodes[point.Key].X), ("Y", mesh.Nodes[point.Key].Y))
                )
            ),
            List(
                ProjectGeometry.LineKind,
                lines.Select(line => new XElement(
                    "Line",
                    new XElement("ID", line.Value.Id),
                    CellCutter.Line("Line", points[line.Key.Item1], points[line.Key.Item2]).Elements()
                ))
            ),
            List(
                ProjectGeometry.RegionKind,
                rings.Select(
                    (ring, i) =>
                        new XElement(
                            "Region",
                            new XElement("ID", i + 1),
                            new XElement(
                                "PointIDs",
                                string.Join(',', ring.Nodes.Where(points.ContainsKey).Select(node => points[node]))
                            ),
                            Tag("Mesh", ("Pattern", "Unstructured Mixed Elements"))
                        )
                )
            )
        );
    }

    // A region can have no hole and no point inside it, so a soil with either is drawn element by element.
    private void Outline(int soil, IReadOnlySet<int> pinned)
    {
        var elements = mesh.ElementsOf(soil);
        var sides = elements.SelectMany(e => CellCutter.Sides(mesh.Corners(e).ToArray())).ToHashSet();
        var (next, loops) = (new OrderedDictionary<int, int>(), new List<int[]>());
        var isSimple =
            sides.Where(side => !sides.Contains((side.To, side.From))).All(side => next.TryAdd(side.From, side.To))
            && sides.All(side => !pinned.Contains(side.From) || next.ContainsKey(side.From));
        while (isSimple && next.Count > 0)
        {
            var loop = new List<int>();
            for (var node = next.GetAt(0).Key; next.Remove(node, out var after); node = after)
                loop.Add(node);
            loops.Add([.. loop]);
            isSimple = Shapes.SignedArea(Array.ConvertAll(loops[^1], node => mesh.Nodes[node])) > 0;
        }

        var shapes = isSimple
            ? loops.ConvertAll(loop => Shapes.Polygon(Array.ConvertAll(loop, node => mesh.Nodes[node])))
            : null;
        foreach (var (i, e) in elements.Index())
            RegionOf[e] =
                rings.Count
                + 1
                + (
                    shapes is null ? i
                    : shapes.Count == 1 ? 0
                    : shapes.FindIndex(shape =>
                        shape.Intersects(Shapes.Factory.CreatePoint(mesh.Centroids[e].ToCoordinate()))
                    )
                );
        rings.AddRange(
            (isSimple ? loops : elements.Select(e => mesh.Corners(e).ToArray())).Select(nodes => (soil, nodes))
        );
    }
}
