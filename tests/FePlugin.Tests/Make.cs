using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Probability;
using FePlugin.Soils;

namespace FePlugin.Tests;

internal static class Make
{
    public static Point[] Points(params double[] xy) => [.. xy.Chunk(2).Select(p => new Point(p[0], p[1]))];

    public static Section Section(params double[] ground) =>
        Geometry.Section.Layered(new(Points(ground)), Profile.Level(0), [new(0, null)], []);

    public static Mesh Mesh(double size, params double[] ground) => Mesher.Generate(Section(ground), new(size, size));

    public static Soil Soil(Marginal cohesion, Marginal friction, Correlation? correlation = null) =>
        new(
            "soil",
            new Dictionary<Property, Marginal>
            {
                [Property.UnitWeight] = new FixedValue(20),
                [Property.Cohesion] = cohesion,
                [Property.Friction] = friction,
            }
        )
        {
            Correlation = correlation,
        };

    public static GroundModel Ground(Mesh mesh, Soil soil, FieldOptions? options = null) =>
        new(mesh, [soil], [GroundModel.FieldFor(mesh, 0, soil, options ?? new())]);
}
