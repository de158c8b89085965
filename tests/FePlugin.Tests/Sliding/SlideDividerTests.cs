using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Sliding;

namespace FePlugin.Tests.Sliding;

/// <summary>Made-up movements of ground that falls both ways, whose areas are known.</summary>
public class SlideDividerTests
{
    private static readonly double[] Bank = [0, 10, 10, 10, 30, 20, 50, 20, 70, 10, 80, 10];
    private static readonly double[] Valley = [0, 20, 15, 20, 35, 10, 45, 10, 65, 20, 80, 20];
    private static readonly Point Leftward = new(-0.8, -0.6);
    private static readonly Point Rightward = new(0.8, -0.6);
    private static readonly Point Downward = new(0, -1);

    [Fact]
    public void Of_two_separate_slides_the_larger_is_taken_with_its_own_weight_hull_and_slip()
    {
        var mass = Find(Bank, p => p.Y < 10.1 || p.X is > 30 and < 44 ? default
            : p.X < 40 ? Leftward
            : Rightward)!;
        Expect.Near(100 + 60, mass.Volume, 6);
        Expect.Near(18 * mass.Volume, mass.Weight, 1e-9);
        Expect.Near(100 + 60, mass.HullVolume, 15);
        Assert.Equal(44, Assert.Single(mass.Slips)[0].X, 0.5);
        Assert.Equal(1, mass.Strip.Direction);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_wedge_that_settles_between_two_slides_is_halved(int direction)
    {
        static Point Move(Point p) =>
            p switch
            {
                { Y: < 10.1 } => default,
                { X: < 32 } => Leftward,
                { X: > 48 } => Rightward,
                _ => Downward,
            };
        var mass = Find(Bank, Move, direction)!;
        Expect.Near(200, mass.Volume, 5);
        Assert.Equal(FailureMode.Shallow, mass.Mode);
    }

    [Fact]
    public void Slides_that_meet_in_a_valley_are_told_apart()
    {
        static Point Move(Point p) =>
            p.Y < 8 || p.X is < 15 or > 70 ? default
            : p.X < 40 ? Rightward
            : Leftward;
        Expect.Near(100 + 25 * 2, Find(Valley, Move, direction: 1)!.Volume, 6);
        Expect.Near(150 + 30 * 2, Find(Valley, Move)!.Volume, 6);
    }

    [Fact]
    public void One_slide_in_a_wedge_a_block_and_a_heave_keeps_its_volume()
    {
        static Point Move(Point p) =>
            p switch
            {
                { X: > 40.1 and < 46.1, Y: > 14.125 } => new(-0.05, -1),
                { X: > 49.9 and < 70, Y: > 10.125 } => Rightward,
                { X: > 73.1 and < 79.1, Y: > 6.125 } => new(0.7, 0.7),
                _ => default,
            };
        var mass = Find(Bank, Move)!;
        Expect.Near(6 * 5.875 + 9.875 * 9.875 + 6 * 3.875, mass.Volume, 5);
        Assert.Equal(3, mass.Slips.Length);
        Assert.Null(Find(Bank, Move, direction: -1));
    }

    [Fact]
    public void Slides_of_two_banks_that_move_the_same_way_are_not_added()
    {
        double[] two = [0, 20, 10, 20, 20, 10, 35, 10, 45, 20, 55, 20, 75, 10, 80, 10];
        Expect.Near(100, Find(two, p => p is { Y: > 10, X: (> 10 and < 20) or > 55 } ? Rightward : default)!.Volume, 5);
    }

    private static SlidingMass? Find(double[] ground, Func<Point, Point> move, int direction = 0)
    {
        var mesh = new QuadraticMesh(Make.Mesh(0.5, ground)).Mesh;
        var finder = new SlideFinder(mesh, SlopeFace.Find(new(Make.Points(ground))));
        return finder.Find([.. mesh.Nodes.Select(move)], (_, _) => 18, direction: direction);
    }
}
