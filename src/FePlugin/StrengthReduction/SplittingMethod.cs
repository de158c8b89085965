using FePlugin.Algebra;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.Water;

namespace FePlugin.StrengthReduction;

/// <summary>
/// Strength reduction for associated flow, by Douglas-Rachford splitting between equilibrium and the yield cone.
/// </summary>
/// <remarks>
/// The stiffness D is only a metric, not the soil's elasticity, so K = ∫BᵀDB is the same for every realisation and is
/// factorised once. F is one of the unknowns. docs/methods.md has the derivation.
/// </remarks>
internal sealed class SplittingMethod : IStrengthReduction
{
    // For each element, the ground above it, and the element there.
    private readonly (Point Ground, int Element)[] above;
    private readonly Realisation means;

    public SplittingMethod(Discretisation discretisation, Realisation means, bool davis, StoppingRule? rule = null)
    {
        (Discretisation, this.means, Davis, Rule) = (discretisation, means, davis, rule ?? StoppingRule.Usual);
        var (quadratic, points) = (discretisation.Quadratic, discretisation.Positions);

        var surface = quadratic
            .Boundary.Sides.Where(side => side.Kind == SideKind.GroundLine)
            .OrderBy(side => quadratic.Mesh.Nodes[side.From].X)
            .ToList();
        var ends = surface.ConvertAll(side => quadratic.Mesh.Nodes[side.From].X);
        above = Array.ConvertAll(quadratic.Mesh.Centroids, c =>
            (
                c with
                {
                    Y = quadratic.Boundary.GroundLine.At(c.X),
                },
                quadratic.Parents[
                    surface[
                        Math.Min(ends.BinarySearch(c.X) is var place && place < 0 ? ~place : place, ends.Count - 1)
                    ].Element
                ]
            )
        );

        // The passes are fewest when the metric follows the soil's strength, and is softer in small elements, where
        // strain gathers.
        var strengths = new double[points.Length];
        Kappa = [.. quadratic.Parents.Select(e => Math.Min(1.3 / Math.Pow(means.TanFriction(e), 2), 1000))];
        for (var p = 0; p < points.Length; p++)
        {
            var e = quadratic.Parents[p / Discretisation.PointsPerElement];
            var depth = Math.Max(0, quadratic.Boundary.GroundLine.At(points[p].X) - points[p].Y);
            strengths[p] = means.Cohesion[e] + means.UnitWeight[e] * depth * means.TanFriction(e);
        }

        var typical = Math.Exp(strengths.Average(s => Math.Log(s + 1e-3)));
        var typicalArea = discretisation.Areas.Average();
        Metric = new Stiffness[points.Length];
        for (var p = 0; p < points.Length; p++)
        {
            var g =
                Math.Pow(Math.Clamp(strengths[p] / typical, 1e-3, 1e3), 1.5)
                * Math.Pow(Math.Max(discretisation.Areas[p] / typicalArea, 1e-3), 0.75);
            Metric[p] = new(g * Kappa[p / Discretisation.PointsPerElement], g);
        }

        Factor = discretisation.Factorise(Metric);
        Rough = Factor.Rough();
    }

    public Discretisation Discretisation { get; }

    public bool Davis { get; }

    public StoppingRule Rule { get; }

    /// <summary>D at each Gauss point.</summary>
    public Stiffness[] Metric { get; }

    /// <summary>D's ratio of bulk to shear stiffness in each element.</summary>
    public double[] Kappa { get; }

    public BlockFactor Factor { get; }

    public RoughFactor Rough { get; }

    /// <summary>A rough effective overburden in an element, in kPa, from which its stresses are measured.</summary>
    /// <remarks>
    /// It changes no result. Without it, the load does no net work on a mechanism in soil that owes its strength to
    /// friction or suction, and F, which is set by that work, swings without settling.
    /// </remarks>
    public double Confinement(int element, double[] unitWeights, PoreWater water)
    {
        var (parent, centroid, (ground, top)) = (
            Discretisation.Quadratic.Parents[element],
            Discretisation.Quadratic.Mesh.Centroids[element],
            above[element]
        );
        return Math.Max(
            0,
            (unitWeights[parent] + water.RetainedWeight(parent, centroid)) * (ground.Y - centroid.Y)
                + water.Ponding(top, ground)
                - water.Pressure(parent, centroid)
        );
    }

    /// <summary>The same method on another mesh of the same model.</summary>
    public SplittingMethod On(QuadraticMesh mesh) => new(new(mesh), means, Davis, Rule);

    public Collapse Solve(SlopeCase slope, CancellationToken cancellation)
    {
        Collapse? found = null;
        Solve([slope], (_, collapse) => found = collapse, cancellation);
        return found!;
    }

    public void Solve<T>(IEnumerable<T> cases, Action<T, Collapse> solved, CancellationToken cancellation)
        where T : SlopeCase => LaneScheduler.Run(new SplittingWorkspace(this), cases, solved, cancellation);
}
