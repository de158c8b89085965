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
    /// <summary>GeoStudio's own mesh; null if the project has none, or if the regions have changed since.</summary>
    public static ImportedMesh? Stored(ProjectArchive archive, ProjectModel model)
    {
        if (PlyMesh.Of(archive, model.Geometry) is not { } stored)
            return null;
        var regions = model.Soils.SelectMany(soil => soil.Regions).ToHashSet();
        var cells = stored.Cells.FindAll(cell => regions.Contains(cell.Region));
        var mesh =
            cells.Count == 0
                ? null
                : new Mesh(
                    Array.ConvertAll(stored.Nodes, node => model.Project.Units.Length * node),
                    [
                        .. cells.Select(cell =>
                            stored.Area(cell.Corners) > 0 ? cell.Corners : [.. cell.Corners.Reverse()]
                        ),
                    ],
                    [.. cells.Select(cell => cell.Region)]
                );
        bool Fits(int region) =>
            Math.Abs(mesh.ElementsOf(region).Sum(e => mesh.Areas[e]) / model.Geometry.Area(region) - 1) < 1e-5
            && model
                .Geometry.Outline(region)
                .All(corner => mesh.Nodes.Any(node => (node - corner).Length < 1e-5 * mesh.Bounds.Diagonal));
        return mesh is not null && regions.All(Fits) ? Named(mesh, cells.Select(cell => cell.Number)) : null;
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
        var (nodes, slack) = (mesh.Nodes.ToArray(), 1e-2 * Math.Min(size.X, size.Y));
        var sides = Enumerable
            .Range(0, mesh.Count)
            .SelectMany(e => Enumerable.Range(0, mesh.Corners(e).Length).Select(side => mesh.Side(e, side)))
            .ToList();

        // The mesher passes over a point on a straight edge, but a boundary condition may end there. The nearest node
        // slides on to it.
        foreach (
            var corner in corners.Where(corner => !Array.Exists(nodes, node => (node - corner).Length < 1e-4 * slack))
        )
        {
            var (a, b) = sides.MinBy(side => corner.DistanceTo(nodes[side.From], nodes[side.To]));
            var node = corner.FractionAlong(nodes[a], nodes[b]) < 0.5 ? a : b;
            var before = nodes[node];
            if (
                corner.DistanceTo(nodes[a], nodes[b]) > slack
                || corners.Exists(other => (other - before).Length < 1e-4 * slack)
            )
                continue;
            nodes[node] = corner;
            if (
                mesh.Elements.Any(e =>
                    e.Contains(node)
                    && Enumerable
                        .Range(0, e.Length)
                        .Any(i =>
                            Point.Turn(nodes[e[i]], nodes[e[(i + 1) % e.Length]], nodes[e[(i + 2) % e.Length]]) <= 0
                        )
                )
            )
                nodes[node] = before;
        }

        return Named(new(nodes, mesh.Elements, mesh.Soils), Enumerable.Range(1, mesh.Count));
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
