using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.StrengthReduction;

/// <summary>
/// The slip of no depth on a cohesionless face, which a mesh can only approach: the infinite slope, tan φ / tan β when
/// dry.
/// </summary>
internal static class Ravelling
{
    /// <summary>
    /// Its lowest factor of safety anywhere on the ground; infinite if every face has cohesion or suction.
    /// </summary>
    public static double Factor(QuadraticMesh quadratic, SlopeCase slope, bool davis)
    {
        var (soil, water) = slope;
        var lowest = double.PositiveInfinity;
        foreach (var side in quadratic.Boundary.Sides)
        {
            var e = quadratic.Parents[side.Element];
            if (side.Kind != SideKind.GroundLine || soil.Cohesion[e] > 0)
                continue;
            Point from = quadratic.Mesh.Nodes[side.From],
                to = quadratic.Mesh.Nodes[side.To],
                middle = Point.Between(from, to, 0.5);
            var length = (to - from).Length;
            Point along = 1 / length * (to - from),
                inward = new(-along.Y, along.X);

            // Just under the surface, weight and the gradient of pore pressure press the skin on to the face and pull
            // it along.
            var step = 1e-4 * Math.Min(length, quadratic.Mesh.Areas[side.Element] / length);
            var under = middle + 4 * step * inward;
            double Gradient(Point direction) =>
                (water.Pressure(e, under + step * direction) - water.Pressure(e, under - step * direction))
                / (2 * step);
            if (water.Pressure(e, under) - 4 * step * Gradient(inward) < water.Ponding(e, middle) - 1e-3)
                continue;
            var weight = new Point(0, -soil.UnitWeight[e] - water.RetainedWeight(e, under));
            double pressing = Point.Dot(weight, inward) - Gradient(inward),
                pulling = Math.Abs(Point.Dot(weight, along) - Gradient(along));
            if (pulling < 1e-6 * weight.Length)
                continue;
            var factor = Math.Max(0, soil.TanFriction(e) * pressing / pulling);
            lowest = Math.Min(lowest, davis ? UndoDavis(factor, soil.TanFriction(e), soil.TanDilation(e)) : factor);
        }

        return lowest;
    }

    // Solves (√(F² + T²)·√(F² + P²) − TP)/F = G for F, where T = tan φ and P = tan ψ.
    private static double UndoDavis(double g, double t, double p)
    {
        // Squaring leaves the cubic F³ + (T² + P² − G²)F − 2GTP = 0, whose largest root is the one wanted.
        double low = 0,
            high = g;
        for (var i = 0; i < 50; i++)
        {
            var f = (low + high) / 2;
            (low, high) = f * f * f + (t * t + p * p - g * g) * f < 2 * g * t * p ? (f, high) : (low, f);
        }

        return low;
    }
}
