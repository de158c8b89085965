using FePlugin.Probability;
using FePlugin.Reliability;
using MathNet.Numerics.Statistics;

namespace FePlugin.Tests.Reliability;

public class SamplingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(256)]
    [InlineData(1000)]
    public void A_Latin_hypercube_has_one_sample_in_every_stratum_of_every_variable(int count)
    {
        var samples = Draw(new(3, count), count, 5);
        for (var k = 0; k < 5; k++)
            Assert.Equal(
                Enumerable.Range(0, count),
                samples.Select(s => (int)(count * StandardNormal.Cdf(s[k]))).Order()
            );
    }

    [Theory]
    [InlineData(null)]
    [InlineData(20_000)]
    public void Normals_are_standard_and_independent(int? strata)
    {
        const int Count = 20_000;
        var samples = Draw(new(1, strata), Count, 6);
        var limit = 4 / Math.Sqrt(Count);
        for (var k = 0; k < 6; k++)
        {
            var sorted = samples.Select(s => StandardNormal.Cdf(s[k])).Order().ToList();
            Assert.InRange(sorted.Select((p, i) => Math.Abs(p - (i + 0.5) / Count)).Max(), 0, 1.95 / Math.Sqrt(Count));
            Assert.InRange(
                Correlation.Pearson(samples.Select(s => s[k]), samples.Select(s => s[(k + 1) % 6])),
                -limit,
                limit
            );
            Assert.InRange(
                Correlation.Pearson(samples.Skip(1).Select(s => s[k]), samples.SkipLast(1).Select(s => s[k])),
                -limit,
                limit
            );
        }
    }

    [Fact]
    public void A_stream_keeps_its_numbers_when_others_are_added_or_it_grows()
    {
        double[] alone = new double[3],
            among = new double[9];
        new NormalSampler(5).Fill(17, [new("clay/cohesion", 3)], alone);
        new NormalSampler(5).Fill(17, [new("sand/friction", 4), new("clay/cohesion", 5)], among);
        Assert.Equal(alone, among[4..7]);
        Assert.Empty(among[..4].Intersect(alone));
    }

    [Theory]
    [InlineData(5, 20, 0.086571, 0.491046)]
    [InlineData(0, 1000, 0, 0.003682)]
    [InlineData(10, 10, 0.691503, 1)]
    [InlineData(1, 100, 0.000253, 0.054459)]
    public void The_interval_of_Pf_is_the_tabulated_Clopper_Pearson_one(int failed, int solved, double low, double high)
    {
        var interval = new FailureCount(failed, solved - failed).PfInterval!.Value;
        Assert.Equal(low, interval.Low, 1e-6);
        Assert.Equal(high, interval.High, 1e-6);
    }

    [Theory]
    [InlineData(0, 1100, 0, "Met")]
    [InlineData(0, 1000, 0, "Undecided")]
    [InlineData(0, 5000, 20, "Undecided")]
    [InlineData(20, 980, 0, "Missed")]
    [InlineData(0, 0, 0, "Undecided")]
    public void A_target_beta_is_met_only_with_the_unsolved_taken_as_failed(
        int failed,
        int safe,
        int unsolved,
        string verdict
    ) => Assert.Equal(verdict, FailureCount.Judge(new FailureCount(failed, safe, unsolved).Widest, 2.7).ToString());

    [Fact]
    public void The_unsolved_are_neither_safe_nor_failed()
    {
        var count = new FailureCount(10, 70, 20);
        Assert.Equal(0.125, count.Pf);
        Assert.Equal(new Interval(0.1, 0.3), count.PfBounds);
    }

    private static List<double[]> Draw(NormalSampler sampler, int count, int dimension) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(number =>
                {
                    var normals = new double[dimension];
                    sampler.Fill(number, [new("a", dimension / 2), new("b", dimension - dimension / 2)], normals);
                    return normals;
                }),
        ];
}
