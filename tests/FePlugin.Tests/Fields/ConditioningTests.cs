using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Soils;
using MathNet.Numerics.LinearAlgebra;

namespace FePlugin.Tests.Fields;

public class ConditioningTests
{
    private static readonly Mesh Block = Make.Mesh(1, 0, 10, 30, 10);

    [Theory]
    [InlineData("chebyshev-kl", "gaussian", 0)]
    [InlineData("chebyshev-kl", "exponential", 0.2)]
    [InlineData("cholesky", "spherical", 0)]
    [InlineData("sequential", "spherical", 0.1)]
    [InlineData("sequential", "gaussian", 0)]
    public void Fields_honour_the_data_and_have_the_mean_and_variance_of_simple_cokriging(
        string method,
        string model,
        double nugget
    )
    {
        const double Cross = -0.5;
        var correlation = new Correlation(CorrelationModel.All.Single(m => m.Name == model), 14, 4, Angle: 10, nugget);
        (int Element, Property Property, double Score)[] data =
        [
            .. from x in (double[])[6.3, 21.3]
            from y in (double[])[1.2, 3.2, 5.2, 7.2, 9.2]
            select (Nearest(new(x, y)), Property.Cohesion, Math.Sin(x + y / 2)),
            (Nearest(new(14, 5)), Property.Friction, 1.2),
            (Nearest(new(6.3, 3.2)), Property.Friction, -0.4),
        ];
        var soil = Make.Soil(new NormalMarginal(100, 1), new NormalMarginal(30, 1), correlation) with
        {
            CrossCorrelations = [new(Property.Cohesion, Property.Friction, Cross)],
            Measurements =
            [
                .. data.Select(d => new Measurement(
                    d.Property,
                    Block.Centroids[d.Element] + new Point(0.1, 0.1),
                    d.Score,
                    "data"
                )),
            ],
        };
        var ground = Make.Ground(Block, soil, new(method));

        // With normal marginals the map is affine: zeros give the mean, and unit vectors the variance.
        Realisation At(int axis) =>
            ground.Realise(
                1,
                (ReadOnlySpan<double>)[.. Enumerable.Range(0, ground.Dimension).Select(k => k == axis ? 1.0 : 0)]
            );
        var (centre, axes, drawn) = (
            At(-1),
            Enumerable.Range(0, ground.Dimension).Select(At).ToList(),
            ground.Realise(1, new NormalSampler(5))
        );
        double Covariance(int e, Property p, int f, Property q) =>
            (p == q ? 1 : Cross)
            * (e == f ? 1 : (1 - nugget) * correlation.At((Block.Centroids[e] - Block.Centroids[f]).Rotated(-10)));
        var matrix = CreateMatrix
            .Dense(data.Length, data.Length, (i, j) =>
                Covariance(data[i].Element, data[i].Property, data[j].Element, data[j].Property)
            )
            .LU();
        var worst = 0.0;
        foreach (
            var (property, e) in soil.RandomProperties.SelectMany(p =>
                Enumerable.Range(0, Block.Count).Select(e => (p, e))
            )
        )
        {
            var toData = CreateVector.Dense(data.Length, i =>
                Covariance(e, property, data[i].Element, data[i].Property)
            );
            var weights = matrix.Solve(toData);
            var (mean, variance) = (
                soil.Mean(property) + weights.Zip(data, (w, d) => w * d.Score).Sum(),
                1 - weights.DotProduct(toData)
            );
            Assert.Equal(mean, centre[property][e], 1e-6);
            Assert.Equal(mean, ground.AtMeans[property][e], 1e-6);
            worst = Math.Max(
                worst,
                Math.Abs(axes.Sum(r => Math.Pow(r[property][e] - centre[property][e], 2)) - variance)
                    / Math.Max(variance, 1e-3)
            );
        }

        TestContext.Current.TestOutputHelper!.WriteLine(Invariant($"{method}, {model}: variance {worst:P4}"));
        Assert.InRange(worst, 0, method == SequentialField.Name ? 0.05 : 1e-4);
        Assert.All(data, d => Assert.Equal(soil.Mean(d.Property) + d.Score, drawn[d.Property][d.Element], 1e-12));
    }

    [Fact]
    public void Data_that_a_smooth_field_cannot_pass_through_are_refused()
    {
        var soil = Make.Soil(
            new LognormalMarginal(30, 9),
            new FixedValue(0),
            new(CorrelationModel.Gaussian, 20, 8)
        ) with
        {
            Measurements =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(i => new Measurement(
                        Property.Cohesion,
                        new(10.3, i + 0.4),
                        i % 2 - 0.5,
                        Invariant($"log.csv:{i + 2}")
                    )),
            ],
        };
        Expect.Says(Assert.Throws<ModelException>(() => Make.Ground(Block, soil)).Message, "log.csv:", "`nugget`");
    }

    private static int Nearest(Point point) =>
        Enumerable.Range(0, Block.Count).MinBy(e => (Block.Centroids[e] - point).Length);
}
