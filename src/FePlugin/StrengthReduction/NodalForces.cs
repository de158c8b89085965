using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Water;

namespace FePlugin.StrengthReduction;

/// <summary>
/// The nodal forces that effective stress must carry: weight, ∫Bᵀ(u, 0, 0) for the pore pressure u, and standing water.
/// </summary>
internal static class NodalForces
{
    public static Point[] Assemble(QuadraticMesh quadratic, double[] unitWeights, PoreWater water)
    {
        var mesh = quadratic.Mesh;
        var forces = new Point[mesh.Nodes.Length];
        for (var e = 0; e < mesh.Count; e++)
        {
            var (nodes, parent) = (mesh.Elements[e], quadratic.Parents[e]);
            foreach (
                var point in CrossesWaterTable(mesh, e, parent, water)
                    ? ShapeFunctions.FineRule(nodes)
                    : ShapeFunctions.Rule(nodes)
            )
            {
                var shape = new ShapeFunctions(mesh, e, point);
                var weight = new Point(0, -unitWeights[parent] - water.RetainedWeight(parent, shape.Position));
                var pressure = water.Pressure(parent, shape.Position);
                for (var a = 0; a < nodes.Length; a++)
                    forces[nodes[a]] += shape.Area * (shape.Values[a] * weight + pressure * shape.Gradients[a]);
            }
        }

        foreach (var side in quadratic.Boundary.Sides.Where(s => s.Kind == SideKind.GroundLine))
            AddPonding(quadratic, side, water, forces);
        return forces;
    }

    // Four points would miss part of the pressure there, and what they miss would act on the face as a false load.
    private static bool CrossesWaterTable(Mesh mesh, int element, int parent, PoreWater water)
    {
        var corners = mesh.Corners(element);
        var wet = 0;
        foreach (var node in corners)
            wet += water.Pressure(parent, Point.Between(mesh.Nodes[node], mesh.Centroids[element], 1e-6)) > 0 ? 1 : 0;
        return wet > 0 && wet < corners.Length;
    }

    private static void AddPonding(QuadraticMesh quadratic, BoundarySide side, PoreWater water, Point[] forces)
    {
        const int Pieces = 5;
        Point from = quadratic.Mesh.Nodes[side.From],
            to = quadratic.Mesh.Nodes[side.To];
        var inward = new Point(from.Y - to.Y, to.X - from.X);
        for (var i = 0; i < 2 * Pieces; i++)
        {
            var t = (i / 2 + 0.5 + (i % 2 - 0.5) / Math.Sqrt(3)) / Pieces;
            var force =
                water.Ponding(quadratic.Parents[side.Element], Point.Between(from, to, t)) / (2 * Pieces) * inward;
            forces[side.From] += (1 - t) * (1 - 2 * t) * force;
            forces[quadratic.Middle(side)] += 4 * t * (1 - t) * force;
            forces[side.To] += t * (2 * t - 1) * force;
        }
    }
}
