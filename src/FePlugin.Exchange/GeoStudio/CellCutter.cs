using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Meshing;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// Cuts regions into one region for each element, so that each can have its own material. Whatever was assigned to a
/// region or a line goes to all its parts.
/// </summary>
internal sealed class CellCutter
{
    private readonly Project project;
    private readonly ProjectGeometry drawing;
    private readonly Mesh mesh;
    private readonly double size;
    private readonly Dictionary<int, Point> points;
    private readonly Dictionary<int, int> pointOfNode = [];

    // The points on the outlines of regions that are cut, each with its distance from the outline as drawn.
    private readonly Dictionary<int, double> onOutline = [];
    private readonly Dictionary<(string Kind, int Id), List<int>> added = [];

    private CellCutter(Project project, ProjectGeometry drawing, Mesh mesh)
    {
        (this.project, this.drawing, this.mesh, points) = (project, drawing, mesh, new(drawing.Points));
        var typical = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        size = Math.Min(typical.X, typical.Y);
    }

    /// <summary>
    /// Edits the project, and returns each element's region. The drawing then no longer describes it.
    /// </summary>
    /// <param name="project">The project.</param>
    /// <param name="drawing">Its geometry.</param>
    /// <param name="mesh">In metres.</param>
    /// <param name="regionOf">The region that each element lies in.</param>
    /// <param name="regions">Those to cut.</param>
    public static int[] Cut(
        Project project,
        ProjectGeometry drawing,
        Mesh mesh,
        int[] regionOf,
        IReadOnlySet<int> regions
    )
    {
        var cutter = new CellCutter(project, drawing, mesh);
        var cells = Enumerable
            .Range(0, mesh.Count)
            .Where(e => regions.Contains(regionOf[e]))
            .ToLookup(e => regionOf[e]);
        foreach (var region in cells)
            cutter.AddPoints(drawing.Regions[region.Key], [.. region]);
        var (owners, rings) = cutter.CutRegions(cells, [.. regionOf]);
        cutter.CutLines(rings);
        cutter.RepeatAssignments();
        drawing.Element.Element("MeshId")?.Remove();
        return owners;
    }

    public static XElement Line(string tag, int from, int to) =>
        new(tag, new XElement("PointID1", from), new XElement("PointID2", to));

    public static IEnumerable<(int From, int To)> Sides(IReadOnlyList<int> ring) =>
        ring.Select((point, i) => (point, ring[(i + 1) % ring.Count]));

    private void AddPoints(int[] ring, int[] elements)
    {
        var (list, length) = (drawing.Element.Ensure(ProjectGeometry.PointKind), project.Units.Length);
        var sides = elements.SelectMany(e => Sides(mesh.Corners(e).ToArray())).ToHashSet();
        foreach (
            var node in elements
                .SelectMany(e => mesh.Corners(e).ToArray())
                .Where(node => !pointOfNode.ContainsKey(node))
        )
        {
            var at = mesh.Nodes[node];
            var near = drawing.Points.MinBy(point => (point.Value - at).Length);
            pointOfNode[node] =
                (near.Value - at).Length < 1e-4 * size
                    ? near.Key
                    : list.AppendNumbered(Tag("Point", ("ID", 0), ("X", at.X / length), ("Y", at.Y / length)));
            points.TryAdd(pointOfNode[node], at);
        }

        foreach (
            var id in sides.Where(side => !sides.Contains((side.To, side.From))).Select(side => pointOfNode[side.From])
        )
            onOutline[id] = Sides(ring).Min(edge => points[id].DistanceTo(points[edge.From], points[edge.To]));
    }

    /// <summary>
    /// The points along an edge, from its start up to its end. The mesher may have moved a node slightly off an
    /// outline; it then belongs to the nearest edge.
    /// </summary>
    private IEnumerable<int> Along(int from, int to, IEnumerable<int> candidates) =>
        candidates
            .Where(id =>
                id != from
                && id != to
                && points[id].FractionAlong(points[from], points[to]) is > 0 and < 1
                && points[id].DistanceTo(points[from], points[to]) < onOutline.GetValueOrDefault(id) + 1e-6 * size
            )
            .OrderBy(id => (points[id] - points[from]).Length)
            .Prepend(from);

    private (int[] Owners, List<int[]> Rings) CutRegions(ILookup<int, int> cells, int[] owners)
    {
        var (list, rings) = (drawing.Element.Ensure(ProjectGeometry.RegionKind), new List<int[]>());
        var passedOver = drawing.Regions.Values.SelectMany(ring => ring).Except(pointOfNode.Values).ToList();
        foreach (var region in list.Elements().Where(r => drawing.Regions.ContainsKey(r.Whole("ID"))).ToList())
        {
            var id = region.Whole("ID");
            if (!cells.Contains(id))
                region.SetElementValue(
                    "PointIDs",
                    string.Join(
                        ',',
                        Sides(drawing.Regions[id]).SelectMany(side => Along(side.From, side.To, onOutline.Keys))
                    )
                );
            foreach (var (i, e) in cells[id].Index())
            {
                var cell = i == 0 ? region : new(region);
                rings.Add([
                    .. Sides(Array.ConvertAll(mesh.Corners(e).ToArray(), node => pointOfNode[node]))
                        .SelectMany(side => Along(side.From, side.To, passedOver)),
                ]);
                cell.SetElementValue("PointIDs", string.Join(',', rings[^1]));
                if (i > 0)
                    Note(ProjectGeometry.RegionKind, id, owners[e] = list.AppendNumbered(cell));
            }
        }

        return (owners, rings);
    }

    private void CutLines(List<int[]> rings)
    {
        var (list, known) = (drawing.Element.Ensure(ProjectGeometry.LineKind), new HashSet<(int, int)>());
        var fresh = points.Keys.Except(drawing.Points.Keys).ToList();
        foreach (var line in list.Elements().Where(l => drawing.Lines.ContainsKey(l.Whole("ID"))).ToList())
        {
            var (id, (from, to)) = (line.Whole("ID"), drawing.Lines[line.Whole("ID")]);
            int[] stops = [.. Along(from, to, fresh), to];
            for (var i = 1; i < stops.Length; i++)
            {
                var piece = i == 1 ? line : new(line);
                piece.SetElementValue("PointID1", stops[i - 1]);
                piece.SetElementValue("PointID2", stops[i]);
                known.Add(Mesh.SideKey(stops[i - 1], stops[i]));
                if (i > 1)
                    Note(ProjectGeometry.LineKind, id, list.AppendNumbered(piece));
            }
        }

        foreach (var (from, to) in rings.SelectMany(Sides).Where(side => known.Add(Mesh.SideKey(side.From, side.To))))
            list.AppendNumbered(Line(project.IsOld ? "Lines" : "Line", from, to));
    }

    private void Note(string kind, int whole, int part) =>
        (added.TryGetValue((kind, whole), out var parts) ? parts : added[(kind, whole)] = []).Add(part);

    private void RepeatAssignments()
    {
        var lists = project
            .Analyses.Where(analysis => analysis.Geometry == drawing)
            .SelectMany(analysis => analysis.Context?.Elements() ?? [])
            .Concat(
                drawing
                    .Element.Elements()
                    .Where(list => list.Name.LocalName.EndsWith("ByGGID", StringComparison.Ordinal))
            );
        foreach (var use in lists.SelectMany(list => list.Elements()).ToList())
        {
            foreach (var part in added.GetValueOrDefault(ProjectGeometry.Target(use)) ?? [])
            {
                var (copy, name) = (
                    new XElement(use),
                    use.Text("ID")!.Contains('-', StringComparison.Ordinal)
                        ? ProjectGeometry.NameOf(ProjectGeometry.Target(use).Kind, part)
                        : Invariant($"{part}")
                );
                copy.Attribute("ID")?.SetValue(name);
                copy.Element("ID")?.SetValue(name);
                use.Parent!.Append(copy);
            }
        }
    }
}
