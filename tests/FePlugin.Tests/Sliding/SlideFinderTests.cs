using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Sliding;

namespace FePlugin.Tests.Sliding;

public class SlideFinderTests
{
    private static readonly double[] Ground = [0, 20, 20, 20, 40, 10, 60, 10];

    [Fact]
    public void The_split_is_the_best_of_all_two_way_partitions()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 100; trial++)
        {
            double[] values =
                [.. Enumerable.Range(0, 9).Select(_ => Math.Round(10 * Math.Pow(random.NextDouble(), 2)))],
                weights = [.. values.Select(_ => 0.1 + random.NextDouble())];
            double Spread(Func<int, bool> fast) =>
                Enumerable
                    .Range(0, 9)
                    .GroupBy(fast)
                    .Sum(cluster =>
                    {
                        var mean = cluster.Sum(i => weights[i] * values[i]) / cluster.Sum(i => weights[i]);
                        return cluster.Sum(i => weights[i] * Math.Pow(values[i] - mean, 2));
                    });
            var threshold = TwoMeans.Threshold(values, weights);
            Assert.Equal(
                Enumerable.Range(0, 512).Min(mask => Spread(i => (mask >> i & 1) == 1)),
                Spread(i => values[i] > threshold),
                1e-9
            );
        }

        Assert.Null(TwoMeans.Threshold([2, 2, 2], [1, 1, 1]));
    }

    [Theory]
    [InlineData(30, 29, 26, "Deep")]
    [InlineData(38, 35, 25.08, "Shallow")]
    [InlineData(30, 28, 15, "Shallow")]
    public void A_circular_slide_has_the_area_surface_and_mode_of_its_circle(
        double x,
        double y,
        double radius,
        string mode
    )
    {
        var centre = new Point(x, y);
        var mass = Find(p => (p - centre).Length < radius);
        var disc = Shapes
            .Factory.CreatePoint(centre.ToCoordinate())
            .Buffer(radius, 256)
            .Intersection(Make.Section(Ground).Regions[0].Shape);
        Expect.Near(disc.Area, mass.Volume, 2);
        Expect.Near(18 * mass.Volume, mass.Weight, 1e-9);
        Expect.Near(disc.ConvexHull().Area, mass.HullVolume, 5);
        Assert.All(Assert.Single(mass.Slips), p => Assert.Equal(radius, (p - centre).Length, 0.4));
        Assert.Equal(mode, mass.Mode.ToString());
    }

    [Fact]
    public void The_hull_takes_in_the_ground_between_two_pieces_and_the_volume_does_not()
    {
        var mass = Find(p => (p - new Point(8, 20)).Length < 5 || (p - new Point(52, 10)).Length < 4);
        Expect.Near(Math.PI * (25 + 16) / 2, mass.Volume, 3);
        Assert.True(mass.HullVolume > 3 * mass.Volume);
        Assert.Equal([3, 48], mass.Slips.Select(slip => Math.Round(slip[0].X)));
    }

    private static SlidingMass Find(Func<Point, bool> slides)
    {
        var mesh = new QuadraticMesh(Make.Mesh(0.5, Ground)).Mesh;
        return new SlideFinder(mesh, SlopeFace.Find(new(Make.Points(Ground)))).Find(
            [.. mesh.Nodes.Select(p => new Point(slides(p) ? 1.0 : 0.02, 0))],
            (_, _) => 18
        )!;
    }
}
