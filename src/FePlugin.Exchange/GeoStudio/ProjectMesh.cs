using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// Meshes the regions of an analysis, in metres. Each region is a set named as GeoStudio does, such as Regions-3.
/// </summary>
internal static class ProjectMesh
{
    // A stored mesh is of the regions as they stand if areas and corners agree to this share.
    private const double Agreement = 1e-5;

    /// <summary>GeoStudio's own mesh; null if the project has none, or if the regions have changed since.</summary>
    public static ImportedMesh? Stored(ProjectArchive archive, ProjectModel model)
    {
        if (PlyMesh.Of(archive, model.Geometry) is not { } stored)
            return null;
        var regions = model.Soils.SelectMany(soil => soil.Regions).ToHashSet();
        var cells = stored.Cells.FindAll(cell => regions.Contains(cell.Region));
        if (cells.Count == 0)
            return null;
        int[] Anticlockwise(PlyCell cell) => stored.Area(cell.Corners) > 0 ? cell.Corners : [.. cell.Corners.Reverse()];
        var mesh = new Mesh(
            Array.ConvertAll(stored.Nodes, node => model.Project.Units.Length * node),
            [.. cells.Select(Anticlockwise)],
            [.. cells.Select(cell => cell.Region)]
        );

        bool IsNode(Point corner) => mesh.Nodes.Any(node => (node - corner).Length < Agreement * mesh.Bounds.Diagonal);
        bool Fits(int region)
        {
            var area = mesh.ElementsOf(region).Sum(e => mesh.Areas[e]);
            return Math.Abs(area / model.Geometry.Area(region) - 1) < Agreement
                && model.Geometry.Outline(region).All(IsNode);
        }

        return regions.All(Fits) ? Named(mesh, cells.Select(cell => cell.Number)) : null;
    }

    public static Section SectionOf(ProjectModel model) =>
        new([
            .. model
                .Soils.SelectMany(soil => soil.Regions)
                .Select(region => new Region(region, model.Geometry.Shape(region))),
        ]);

    /// <exception cref="ModelException">The regions cannot be meshed.</exception>
    public static ImportedMesh Generate(ProjectModel model, ElementSize size)
    {
        var section = SectionOf(model);
        var mesh = Mesher.Generate(section, size);
        var corners = section.Regions.SelectMany(region => model.Geometry.Outline(region.Soil)).Distinct().ToList();
        var nodes = SlideOnToCorners(mesh, corners, slack: 1e-2 * Math.Min(size.X, size.Y));
        return Named(new(nodes, mesh.Elements, mesh.Soils), Enumerable.Range(1, mesh.Count));
    }

    // The mesher passes over a point on a straight edge, but a boundary condition may end there. The nearest node
    // slides on to it.
    private static Point[] SlideOnToCorners(Mesh mesh, List<Point> corners, double slack)
    {
        bool Coincide(Point a, Point b) => (a - b).Length < 1e-4 * slack;

        var nodes = mesh.Nodes.ToArray();
        var sides = Enumerable
            .Range(0, mesh.Count)
            .SelectMany(e => Enumerable.Range(0, mesh.Corners(e).Length).Select(side => mesh.Side(e, side)))
            .ToList();
        foreach (var corner in corners)
        {
            if (Array.Exists(nodes, at => Coincide(at, corner)))
                continue;
            var (a, b) = sides.MinBy(side => corner.DistanceTo(nodes[side.From], nodes[side.To]));
            var node = corner.FractionAlong(nodes[a], nodes[b]) < 0.5 ? a : b;
            var before = nodes[node];
            if (corner.DistanceTo(nodes[a], nodes[b]) > slack || corners.Exists(other => Coincide(other, before)))
                continue;
            nodes[node] = corner;
            if (mesh.Elements.Any(element => element.Contains(node) && IsFolded(element, nodes)))
                nodes[node] = before;
        }

        return nodes;
    }

    private static bool IsFolded(int[] element, Point[] nodes)
    {
        Point At(int i) => nodes[element[i % element.Length]];
        return Enumerable.Range(0, element.Length).Any(i => Point.Turn(At(i), At(i + 1), At(i + 2)) <= 0);
    }

    private static ImportedMesh Named(Mesh mesh, IEnumerable<int> numbers) =>
        new(
            new(mesh.Nodes, mesh.Elements, new int[mesh.Count]),
            [.. Enumerable.Range(1, mesh.Nodes.Length).Select(node => new Label("", node))],
            [.. numbers.Select(number => new Label("", number))],
            mesh.Soils.Distinct()
                .Order()
                .ToDictionary(
                    region => ProjectGeometry.NameOf(ProjectGeometry.RegionKind, region),
                    mesh.ElementsOf,
                    StringComparer.OrdinalIgnoreCase
                )
        );
}
