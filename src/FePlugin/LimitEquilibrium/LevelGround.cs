using FePlugin.Actions;
using FePlugin.Cases;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.LimitEquilibrium;

/// <summary>
/// Ground with no face has no trial surfaces, and is taken to stand. That holds only under its own weight and water.
/// </summary>
internal static class LevelGround
{
    /// <exception cref="ModelException">Something else acts on it.</exception>
    public static void RefuseLoads(SlopeCase slope, Mesh mesh, Boundary boundary)
    {
        var sides = Array.FindAll(boundary.Sides, side => side.Kind == SideKind.GroundLine);
        bool PushesSideways(IBodyForce action) =>
            mesh.Centroids.Index().Any(at => action.BodyForce(at.Index, at.Item).X != 0);
        bool Bears(ITraction action) =>
            sides.Any(side => action.Traction(mesh.Nodes[side.To].X, mesh.Nodes[side.From].X) != default);
        bool Presses(IPressure action) =>
            action is not StandingWater && sides.Any(side => action.Pressure(side.Element, Middle(side)) != 0);
        Point Middle(BoundarySide side) => Point.Between(mesh.Nodes[side.From], mesh.Nodes[side.To], 0.5);

        var actions = slope.Actions;
        var name = actions.NameOf<IBodyForce>(PushesSideways)
            ?? actions.NameOf<ITraction>(Bears)
            ?? actions.NameOf<IPressure>(Presses);
        if (name is not null)
            throw new ModelException(new Notice("load-on-level-ground", name));
    }
}
