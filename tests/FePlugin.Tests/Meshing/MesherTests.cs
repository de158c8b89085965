using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;

namespace FePlugin.Tests.Meshing;

public class MesherTests
{
    [Theory]
    [InlineData(0.7, 0.7)]
    [InlineData(1.25, 1.25)]
    [InlineData(4, 0.5)]
    public void Gives_about_area_over_size_squared_elements(double x, double y)
    {
        var mesh = Mesher.Generate(Make.Section(0, 30, 30, 30, 53.835, 10, 80, 10), new(x, y));
        Expect.Near(1638.35, mesh.Areas.Sum(), 1e-6);
        Expect.Near(1638.35 / (x * y), mesh.Count, 15);
    }

    [Fact]
    public void Random_sections_are_filled_with_convex_quadrilaterals_that_follow_the_soils()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var section = RandomSection(random);
            var size = 1 + 2 * random.NextDouble();
            var mesh = Mesher.Generate(section, new(size, seed % 3 == 0 ? size / 3 : size));
            for (var e = 0; e < mesh.Count; e++)
            {
                var c = mesh.Outline(e);
                Assert.True(
                    c.Length == 4
                        && Enumerable.Range(0, 4).All(i => Point.Turn(c[i], c[(i + 1) % 4], c[(i + 2) % 4]) > 0),
                    $"seed {seed}: the element at {mesh.Centroids[e]}"
                );
            }

            Assert.All(section.Regions, r =>
                Expect.Near(section.AreaOf(r.Soil), mesh.ElementsOf(r.Soil).Sum(e => mesh.Areas[e]), 0.25)
            );

            // A hanging node or a crack would show as an opening, or be refused.
            Assert.DoesNotContain(new Boundary(mesh).Sides, side => side.Kind == SideKind.Opening);
        }
    }

    [Fact]
    public void Local_refinement_quarters_its_elements_and_leaves_no_hanging_node()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var mesh = Mesher.Generate(RandomSection(random), new(2, 2));
            for (var round = 0; round < 2; round++)
            {
                int[] chosen = [.. Enumerable.Range(0, mesh.Count).Where(_ => random.Next(60) == 0)];
                var (finer, parents) = Refinement.QuarterAround(mesh, chosen);
                var children = Enumerable.Range(0, finer.Count).ToLookup(e => parents[e]);
                Assert.All(chosen, e => Assert.Equal(4, children[e].Count()));
                Assert.All(children, own => Expect.Near(mesh.Areas[own.Key], own.Sum(e => finer.Areas[e]), 1e-6));
                Assert.True(finer.Areas.Min() > 0 && finer.Count < 3.5 * mesh.Count, $"seed {seed}");
                Assert.DoesNotContain(new Boundary(finer).Sides, side => side.Kind == SideKind.Opening);
                mesh = finer;
            }
        }
    }

    [Fact]
    public void A_seam_far_thinner_than_an_element_keeps_its_area_and_several_rows()
    {
        var section = Section.Layered(
            new(Make.Points(0, 20, 20, 20, 40, 10, 60, 10)),
            Profile.Level(0),
            [new(2, null), new(1, Profile.Level(5)), new(0, Profile.Level(5.005))],
            []
        );
        var mesh = Mesher.Generate(section, new(2, 2));
        Expect.Near(0.3, mesh.ElementsOf(1).Sum(e => mesh.Areas[e]), 1e-4);
        Assert.Equal(4, new Columns(mesh).At(11.1).Count(c => mesh.Soils[c.Element] == 1));
    }

    [Fact]
    public void Layers_have_the_areas_of_the_published_polygons_in_any_order()
    {
        // ACADS 1(c), whose two upper soils pinch out.
        Layer[] layers =
        [
            new(2, null),
            new(1, new(Make.Points(40, 27, 52, 24, 70, 24))),
            new(0, new(Make.Points(30, 25, 40, 27, 50, 29, 54, 31, 70, 31))),
        ];
        var section = Section.Layered(new(Make.Points(20, 25, 30, 25, 50, 35, 70, 35)), Profile.Level(20), layers, []);
        Expect.Near(
            Math.Abs(Shapes.SignedArea(Make.Points(30, 25, 50, 35, 70, 35, 70, 31, 54, 31, 50, 29, 40, 27))),
            section.AreaOf(0),
            1e-6
        );
        Expect.Near(
            Math.Abs(Shapes.SignedArea(Make.Points(40, 27, 50, 29, 54, 31, 70, 31, 70, 24, 52, 24))),
            section.AreaOf(1),
            1e-6
        );
        Expect.Near(550, section.Area, 1e-6);
    }

    [Fact]
    public void The_underside_is_fixed_flat_or_not_and_vertical_ends_are_on_rollers()
    {
        var section = Section.Layered(
            new(Make.Points(0, 10, 10, 10, 10, 6, 30, 6)),
            new(Make.Points(0, 2, 30, -2)),
            [new(0, null)],
            []
        );
        var mesh = Mesher.Generate(section, new(1, 1));
        double Length(SideKind kind) =>
            new Boundary(mesh)
                .Sides.Where(s => s.Kind == kind)
                .Sum(s => (mesh.Nodes[s.To] - mesh.Nodes[s.From]).Length);
        Expect.Near(Math.Sqrt(900 + 16), Length(SideKind.Base), 1e-6);
        Expect.Near(16, Length(SideKind.Roller), 1e-6);
        Expect.Near(34, Length(SideKind.GroundLine), 1e-6);
    }

    [Fact]
    public void A_mesh_with_unmerged_nodes_is_refused()
    {
        // Three squares in an L. The upper one shares a corner with the square beneath it, but not the other.
        var nodes = Make.Points(0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2, 2, 2, 0, 1);
        var mesh = new Mesh(
            nodes,
            [
                [0, 1, 4, 3],
                [1, 2, 5, 4],
                [4, 5, 8, 7],
                [9, 4, 7, 6],
            ],
            new int[4]
        );
        Expect.Says(Assert.Throws<ModelException>(() => new Boundary(mesh)).Message, "crack");
    }

    [Theory]
    [InlineData(new[] { 0, 20, 10, 20, 20, 15, 30, 15, 40, 10, 42, 10.0 }, new[] { 40.0 })]
    [InlineData(new[] { 0, 7.3, 33.5, 7.3, 99.83, 28.6, 107.13, 28.6, 157.9, 7.3, 191.4, 7.3 }, new[] { 33.5, 157.9 })]
    [InlineData(new[] { 0, 21, 20, 20, 40, 10, 90, 9.0 }, new[] { 40.0 })]
    [InlineData(new[] { 0, 10, 12, 10, 32, 0.0 }, new[] { 32.0 })]
    [InlineData(new[] { 0, 5, 10, 5, 10, 12, 30, 12.0 }, new[] { 10.0 })]
    [InlineData(new[] { 0, 5, 30, 5.0 }, new double[0])]
    public void Toes_are_found_at_the_foot_of_each_whole_face(double[] ground, double[] toes) =>
        Assert.Equal(toes, SlopeFace.Find(new(Make.Points(ground))).Select(face => face.Toe.X));

    private static Section RandomSection(Random random)
    {
        var (ground, origin) = (
            new List<Point> { new(0, 10 + 10 * random.NextDouble()) },
            random.Next(4) == 0 ? new Point(512_345.678, 1234.5) : default
        );
        for (var i = random.Next(2, 8); i > 0; i--)
        {
            var upright = ground.Count > 1 && ground[^1].X > ground[^2].X && i > 1 && random.Next(5) == 0;
            var y = !upright && random.Next(3) == 0 ? ground[^1].Y : 3 + 17 * random.NextDouble();
            ground.Add(new(ground[^1].X + (upright ? 0 : 2 + 15 * random.NextDouble()), y));
        }

        var layers = new List<Layer> { new(0, null) };
        for (var i = random.Next(4); i > 0; i--)
        {
            Point[] bottom =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(k => origin + new Point(k * ground[^1].X / 2, 18 * random.NextDouble())),
            ];
            layers.Add(new(layers.Count, new(bottom)));
            if (random.Next(3) == 0)
                layers.Add(new(layers.Count, new([.. bottom.Select(p => p - new Point(0, 0.2))])));
        }

        Point[] zone =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => origin + new Point(ground[^1].X * random.NextDouble(), 20 * random.NextDouble())),
        ];
        return Section.Layered(
            new([.. ground.Select(p => p + origin)]),
            Profile.Level(origin.Y),
            layers,
            random.Next(2) == 0 ? [new(layers.Count, Shapes.Polygon(zone))] : []
        );
    }
}
