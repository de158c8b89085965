using FePlugin.Probability;
using FePlugin.Reliability;

namespace FePlugin.Tests.Reliability;

public class RareFailureTests
{
    [Fact]
    public void Jiangs_risk_from_his_two_surfaces()
    {
        var volumes = new RunningMoments();
        for (var i = 0; i < 200_000; i++)
            volumes.Add(
                i < 529 ? 333.68
                : i < 529 + 279 ? 781.71
                : 0
            );
        var estimate = FailureEstimate.Of(new(808, 200_000 - 808, 0), volumes);
        Assert.Equal(1.97307, estimate.Risk!.Value, 5);
        Assert.Equal(0.0383, estimate.RiskCov!.Value, 4);
    }

    [Fact]
    public void Xiangs_moments_from_his_nine_factors()
    {
        var (mean, sd) = new UnscentedTransform(4, 0.1).Moments([
            1.165,
            1.186,
            1.198,
            1.165,
            1.165,
            1.144,
            1.132,
            1.165,
            1.165,
        ]);
        Assert.Equal(0.19558, sd, 5);
        Assert.Equal(0.1994, StandardNormal.Cdf((1 - mean) / sd), 4);
    }

    [Fact]
    public void The_unscented_transform_is_exact_for_the_square_of_a_normal()
    {
        var (transform, point) = (new UnscentedTransform(1), new double[1]);
        var (mean, sd) = transform.Moments([
            .. Enumerable
                .Range(1, transform.Count)
                .Select(number =>
                {
                    transform.Fill(number, point);
                    return point[0] * point[0];
                }),
        ]);
        Assert.Equal((1, 2), (Math.Round(mean, 12), Math.Round(sd * sd, 12)));
    }

    // A level that keeps p of N samples adds (1 + γ)(1 − p)/(pN) to the square of the COV (Au & Beck 2001), where γ is
    // 0 for the first and taken as 3 for chains. The first keeps 10 %, 2.2 % and 0.33 % here, so one run has a COV of
    // 0.24, 0.25 and 0.42. Each bound is two standard errors of the mean of 50.
    [Theory]
    [InlineData(double.MaxValue, 7)]
    [InlineData(1.17, 7)]
    [InlineData(1.1, 12)]
    public void Subset_simulation_is_unbiased_and_its_interval_covers_the_truth(double ceiling, double percent)
    {
        // Under these ceilings, 98 % and 99.7 % of the samples share one FS.
        var problem = new LinearProblem(3.719, ceiling);
        var (pfs, risks, covered, evaluations) = problem.Repeat(50, 2000);
        Expect.Near(problem.Pf, pfs.Mean, percent);
        Expect.Near(problem.Risk, risks.Mean, percent);
        Assert.InRange(covered, 44, 50);
        Assert.InRange(evaluations, 2000, 20_000);
    }
}
