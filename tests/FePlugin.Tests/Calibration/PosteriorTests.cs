using FePlugin.Calibration;
using FePlugin.Probability;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace FePlugin.Tests.Calibration;

public class PosteriorTests
{
    private static readonly Prior[] Saturations = [Prior.Fixed(1), Prior.Fixed(0)];

    // The class means of Carsel and Parrish (1988), with a = 9.81/α.
    [Theory]
    [InlineData("sand", 0.677, 2.68)]
    [InlineData("silt", 6.13, 1.37)]
    [InlineData("clay", 12.3, 1.09)]
    public void Made_data_give_back_their_parameters_and_the_intervals_cover_the_truth(string soil, double a, double n)
    {
        const int Sets = 60;
        var (covered, means) = (0, new List<(double A, double N)>());
        for (var set = 0; set < Sets; set++)
        {
            var noise = default(RandomBits).Branch(soil).Branch(set);
            List<RetentionPoint> points =
            [
                .. Generate
                    .LogSpaced(20, Math.Log10(a) - 1.2, Math.Log10(a) + (n > 2 ? 1.5 : 3))
                    .Select(
                        (s, i) =>
                            new RetentionPoint(s, Math.Pow(1 + Math.Pow(s / a, n), 1 / n - 1) + 0.015 * noise.Normal(i))
                    ),
            ];
            var priors = RetentionCalibration.ChoosePriors(points, Saturations);
            var posterior = new Posterior(
                new(RetentionModel.All[0], [.. priors.For(RetentionModel.All[0]), .. Saturations], points),
                set,
                1000,
                Expect.Token
            );
            Assert.Equal(PriorSet.WideName, priors.Name);
            covered += ((double[])[a, n])
                .Where((truth, p) => posterior.IntervalOf(p) is var (low, high) && low <= truth && truth <= high)
                .Count();
            means.Add((posterior.Sample(RetentionModel.A).Mean(), posterior.Sample(RetentionModel.N).Mean()));
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            Invariant($"{soil}: {covered} of {2 * Sets}; a {means.Average(m => m.A)}, n {means.Average(m => m.N)}")
        );
        Expect.Near(a, means.Average(m => m.A), 5);
        Expect.Near(n, means.Average(m => m.N), 1);

        // 114 are expected, with an sd of about 3 since a and n miss together.
        Assert.InRange(covered, 106, 119);
    }

    [Fact]
    public void Chains_find_the_moments_and_the_integral_of_a_correlated_normal()
    {
        const double Rho = 0.95;
        var chains = new MarkovChains(
            x => -(x[0] * x[0] - 2 * Rho * x[0] * x[1] / 100 + x[1] * x[1] / 1e4) / (2 * (1 - Rho * Rho)),
            [0, 0],
            default(RandomBits).Branch(1),
            4000
        );
        chains.Run(5000);
        var states = chains.States.SelectMany(chain => chain).ToList();
        Expect.Near(100, states.Select(s => s[1]).StandardDeviation(), 3);
        Assert.Equal(Rho, Correlation.Pearson(states.Select(s => s[0]), states.Select(s => s[1])), 0.005);
        Assert.Equal(Math.Log(200 * Math.PI * Math.Sqrt(1 - Rho * Rho)), chains.LogIntegral(10_000).Value, 0.02);
    }

    [Fact]
    public void Diagnostics_measure_autocorrelation_and_see_chains_that_have_not_met()
    {
        // An autoregression with coefficient φ is worth (1 − φ)/(1 + φ) of its length.
        static double[] Chain(int seed, double shift)
        {
            var (bits, state) = (default(RandomBits).Branch(seed), 0.0);
            return [.. Enumerable.Range(0, 20_000).Select(i => shift + (state = 0.8 * state + 0.6 * bits.Normal(i)))];
        }

        var (rHat, ess) = MarkovChains.Diagnose([Chain(1, 0), Chain(2, 0), Chain(3, 0), Chain(4, 0)]);
        Expect.Near(80_000 / 9.0, ess, 10);
        Assert.InRange(rHat, 0.999, 1.002);
        Assert.InRange(MarkovChains.Diagnose([Chain(1, 0), Chain(2, 0), Chain(3, 0), Chain(4, 1)]).RHat, 1.05, 1.2);
    }

    [Fact]
    public void A_copula_gives_back_a_bivariate_lognormal()
    {
        var bits = default(RandomBits).Branch(2);
        var draws = Enumerable.Range(0, 40_000).ToList();
        var copula = Copula.Fit([
            [.. draws.Select(i => Math.Exp(bits.Normal(2 * i) / 2))],
            [.. draws.Select(i => Math.Exp((0.8 * bits.Normal(2 * i) + 0.6 * bits.Normal(2 * i + 1)) / 2))],
        ]);
        var drawn = copula.Draw([1.1, -2]);
        Expect.Near(Math.Exp(1.1 / 2), drawn[0], 2);
        Expect.Near(Math.Exp((0.8 * 1.1 - 0.6 * 2) / 2), drawn[1], 2);
    }
}
