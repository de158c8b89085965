using FePlugin.Algebra;
using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Probability;

namespace FePlugin.Tests.Fields;

public class SequentialTests
{
    [Theory]
    [InlineData("spherical", 9, 2.25, 30)]
    [InlineData("spherical", 40, 3, 0)]
    [InlineData("exponential", 12, 3, -20)]
    [InlineData("second-order", 12, 3, 0)]
    [InlineData("gaussian", 12, 4, 30)]
    [InlineData("triangular", 12, 4, 0)]
    public void Variance_and_variogram_are_those_of_the_model_along_both_rotated_axes(
        string model,
        double along,
        double across,
        double angle
    )
    {
        var correlation = new Correlation(CorrelationModel.All.Single(m => m.Name == model), along, across, angle);
        var mesh = Make.Mesh(0.7, 0, 15, 40, 15);
        var field = new FieldOptions(SequentialField.Name).Create(correlation, mesh.Centroids, mesh.Areas, mesh.Nodes);

        // A field is linear in its normals, so its covariance is exact from unit vectors, with no sampling error.
        var rows = Array.ConvertAll(mesh.Centroids, _ => new double[field.Modes]);
        var values = new double[mesh.Count];
        for (var m = 0; m < field.Modes; m++)
        {
            field.Evaluate([.. Enumerable.Range(0, field.Modes).Select(k => k == m ? 1.0 : 0)], values);
            for (var p = 0; p < values.Length; p++)
                rows[p][m] = values[p];
        }

        var worst = rows.Max(row => Math.Abs(Simd.Dot(row, row) - 1));
        var worstLag = 0.0;
        foreach (
            var lag in ((double[])[0.25, 0.5, 1, 1.5])
                .SelectMany(f => (Point[])[new(f * along, 0), new(0, f * across)])
                .Select(lag => lag.Rotated(angle))
        )
        {
            var pairs = Enumerable
                .Range(0, mesh.Count)
                .Where(p => p % 7 == 0)
                .Select(p =>
                    (
                        p,
                        q: Enumerable
                            .Range(0, mesh.Count)
                            .MinBy(q => (mesh.Centroids[q] - mesh.Centroids[p] - lag).Length)
                    )
                )
                .Where(pair => pair.p != pair.q)
                .ToList();
            var expected = pairs.Average(pair =>
                1 - correlation.At((mesh.Centroids[pair.q] - mesh.Centroids[pair.p]).Rotated(-angle))
            );
            worstLag = Math.Max(
                worstLag,
                Math.Abs(
                    pairs.Average(pair => rows[pair.p].Zip(rows[pair.q], (a, b) => (a - b) * (a - b)).Sum() / 2)
                        / expected
                        - 1
                )
            );
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant($"{model}: variance {worst:P2}, variogram {worstLag:P2}")
        );
        Assert.InRange(worst, 0, 0.05);
        Assert.InRange(worstLag, 0, 0.05);
    }

    [Fact]
    public void The_tree_finds_the_same_earlier_neighbours_as_a_full_search()
    {
        var bits = default(RandomBits).Branch(3);
        Point[] points =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(i => new Point(Math.Floor(60 * bits.Uniform(2 * i)), Math.Floor(8 * bits.Uniform(2 * i + 1)))),
        ];
        var search = new EarlierNeighbours(points);
        for (var p = 0; p < points.Length; p++)
            Assert.Equal(Enumerable.Range(0, p).OrderBy(q => (points[q] - points[p]).Length).Take(9), search.Of(p, 9));
    }
}
