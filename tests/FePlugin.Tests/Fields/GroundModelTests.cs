using FePlugin.Fields;
using FePlugin.Probability;
using FePlugin.Soils;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Correlation = FePlugin.Fields.Correlation;
using Pearson = MathNet.Numerics.Statistics.Correlation;

namespace FePlugin.Tests.Fields;

public class GroundModelTests
{
    private const int Samples = 10_000;

    [Theory]
    [InlineData("chebyshev-kl", 0)]
    [InlineData("cholesky", 0.3)]
    public void Sampled_fields_have_their_mean_variance_and_correlations(string method, double nugget)
    {
        var mesh = Make.Mesh(4, 0, 30, 30, 30, 53.835, 10, 80, 10);
        var soil = Make.Soil(
            new LognormalMarginal(50, 15),
            new LognormalMarginal(10, 2),
            new Correlation(CorrelationModel.Gaussian, 50, 10, Nugget: nugget)
        ) with
        {
            CrossCorrelations = [new(Property.Cohesion, Property.Friction, -0.5)],
        };
        var ground = Make.Ground(mesh, soil, new(method, 0.005));
        var drawn = Enumerable.Range(1, Samples).Select(i => ground.Realise(i, new NormalSampler(7))).ToList();

        // Each tolerance is four standard errors.
        foreach (var e in new[] { 0, mesh.Count / 2, mesh.Count - 2 })
        {
            Expect.Near(50, drawn.Select(r => r.Cohesion[e]).Mean(), 1.2);
            Expect.Near(15, drawn.Select(r => r.Cohesion[e]).StandardDeviation(), 3.8);
            Assert.Equal(
                -0.5,
                Pearson.Pearson(drawn.Select(r => Math.Log(r.Cohesion[e])), drawn.Select(r => Math.Log(r.Friction[e]))),
                0.03
            );
            var (dx, dy) = mesh.Centroids[e + 1] - mesh.Centroids[e];
            var expected = (1 - nugget) * Math.Exp(-Math.PI * (dx * dx / 2500 + dy * dy / 100));
            Assert.Equal(
                expected,
                Pearson.Pearson(
                    drawn.Select(r => Math.Log(r.Friction[e])),
                    drawn.Select(r => Math.Log(r.Friction[e + 1]))
                ),
                0.04
            );
        }
    }

    [Fact]
    public void Each_distribution_has_the_moments_asked_for()
    {
        Marginal[] marginals =
        [
            new NormalMarginal(40, 8),
            new LognormalMarginal(40, 20),
            new UniformMarginal(10, 30),
            new BetaMarginal(28, 2.5, 18, 40),
            new BetaMarginal(2, 2.5, 0, 10),
        ];
        foreach (var marginal in marginals)
        {
            double DayOutcome(Func<double, double> f) =>
                Enumerable
                    .Range(-8000, 16001)
                    .Sum(i => f(marginal.At(i / 1000.0)) * Normal.PDF(0, 1, i / 1000.0) / 1000);
            Expect.Near(marginal.Mean, DayOutcome(v => v), 1e-3);
            Expect.Near(marginal.Sd, Math.Sqrt(DayOutcome(v => Math.Pow(v - marginal.Mean, 2))), 1e-3);
        }
    }

    [Fact]
    public void With_no_correlation_a_soil_takes_one_value_and_negative_draws_are_clipped_and_counted()
    {
        var mesh = Make.Mesh(2, 0, 6, 10, 6);
        var ground = Make.Ground(mesh, Make.Soil(new NormalMarginal(10, 10), new FixedValue(30)));
        var drawn = Enumerable.Range(1, Samples).Select(i => ground.Realise(i, new NormalSampler(1))).ToList();
        Assert.All(drawn, r => Assert.Equal(Assert.Single(r.Cohesion.Distinct()) == 0 ? mesh.Count : 0, r.Clipped));
        Assert.Equal(0.1587, drawn.Count(r => r.Clipped > 0) / (double)Samples, 0.015);
    }

    [Theory]
    [InlineData(0.9, 0.9, -0.9, false)]
    [InlineData(1, 0.5, 0.4, false)]
    [InlineData(1, 0.5, 0.5, true)]
    [InlineData(-0.5, -0.5, -0.5, true)]
    public void Impossible_cross_correlations_have_no_mixing(double ab, double ac, double bc, bool possible)
    {
        var random = new NormalMarginal(20, 1);
        var soil = new Soil(
            "soil",
            new Dictionary<Property, Marginal>
            {
                [Property.UnitWeight] = random,
                [Property.Cohesion] = random,
                [Property.Friction] = random,
            }
        )
        {
            CrossCorrelations =
            [
                new(Property.UnitWeight, Property.Cohesion, ab),
                new(Property.Friction, Property.UnitWeight, ac),
                new(Property.Cohesion, Property.Friction, bc),
            ],
        };
        Assert.Equal(possible, soil.Mixing() is not null);
    }
}
