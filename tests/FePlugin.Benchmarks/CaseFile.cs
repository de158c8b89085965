using System.Text.Json;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.Studies.Results;
using FePlugin.Water;

namespace FePlugin.Benchmarks;

/// <summary>
/// Writes a solved realisation for scripts/benchmarks/lower_bound.py: on its own mesh, and on one refined along its
/// slide.
/// </summary>
internal static class CaseFile
{
    public static void Write(string path, Realisation soil, Outcome fem, Outcome spencer)
    {
        var band = fem.Movement!.Band!;
        var meshes = new[] { band.Mesh, band.Mesh.Finer(band.Core()) }.Select(mesh => Describe(mesh, soil, fem.Water!));
        File.WriteAllText(
            path,
            JsonSerializer.Serialize(
                new
                {
                    fem = fem.Fs,
                    spencer = spencer.Fs,
                    meshes,
                }
            )
        );
    }

    private static object Describe(QuadraticMesh quadratic, Realisation soil, PoreWater water)
    {
        var mesh = quadratic.Mesh;
        return new
        {
            nodes = mesh.Nodes.Select(node => new[] { node.X, node.Y }),
            elements = quadratic.Parents.Select(
                (parent, e) =>
                    new
                    {
                        corners = mesh.Corners(e).ToArray(),
                        cohesion = soil.Cohesion[parent],
                        tan_friction = soil.TanFriction(parent),
                        unit_weight = soil.UnitWeight[parent] + water.RetainedWeight(parent, mesh.Centroids[e]),

                        // At the corners, from just inside, and then at their mean.
                        pressures = mesh.Outline(e)
                            .Select(corner => Point.Between(corner, mesh.Centroids[e], 1e-9))
                            .Append(1.0 / mesh.Corners(e).Length * mesh.Outline(e).Aggregate((a, b) => a + b))
                            .Select(point => water.Pressure(parent, point)),
                    }
            ),
            sides = quadratic
                .Boundary.Sides.Where(side => side.Kind != SideKind.Base)
                .Select(side => new
                {
                    from = side.From,
                    to = side.To,
                    ponding = side.Kind == SideKind.Roller
                        ? null
                        : new[] { side.From, side.To }.Select(node =>
                            water.Ponding(quadratic.Parents[side.Element], mesh.Nodes[node])
                        ),
                }),
        };
    }
}
