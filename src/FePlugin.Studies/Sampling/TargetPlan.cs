using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Sampling;

/// <summary>
/// Monte Carlo that goes on until the risk has a target COV. It looks only at set counts, so the count that it ends on
/// does not depend on how the run went.
/// </summary>
internal sealed class TargetPlan(SamplingSpec sampling, RandomSpace space) : SamplingPlan(sampling, space)
{
    // The COV of a handful of failures is itself too rough to stop on.
    private const int FewestFailures = 10;

    private readonly RunningMoments consequence = new();
    private FailureCount failures;
    private int added;
    private int taken;

    public override int Last => Spec.Samples + added;

    public override string Description =>
        Invariant($"{base.Description}, going on until the risk has a COV of {Spec.TargetCov}");

    public override void Advance(IOutcomeSource outcomes)
    {
        while (taken < Last)
        {
            foreach (var outcome in outcomes.Between(taken + 1, Last).TakeWhile(outcome => outcome.Number == taken + 1))
            {
                (failures, taken) = (failures.With(outcome.Failed), taken + 1);
                if (outcome.Failed is { } failed)
                    consequence.Add(failed ? outcome.Mass?.Volume ?? 0 : 0);
            }

            // A slope that only ravels has no risk to measure, and then its Pf is held to the target.
            var estimate = FailureEstimate.Of(failures, consequence);
            var cov = estimate.RiskCov ?? estimate.PfCov;
            if (taken < Last || (cov <= Spec.TargetCov && failures.Failed >= FewestFailures) || failures.Solved == 0)
                return;
            added =
                (int)
                    Math.Min(
                        Math.Max(Spec.MostSamples, Last),
                        Math.Ceiling(Last * Math.Clamp(Math.Pow(cov / Spec.TargetCov ?? 2, 2), 1.1, 3))
                    ) - Spec.Samples;
        }
    }

    public override Conclusion Conclude(SampleStatistics statistics) =>
        base.Conclude(statistics) is var found
        && statistics.Count >= Spec.MostSamples
        && !((found.Estimate.RiskCov ?? found.Estimate.PfCov) <= Spec.TargetCov)
            ? found with
            {
                Warnings =
                [
                    Invariant(
                        $"The risk has not reached its target COV of {Spec.TargetCov} in {statistics.Count:N0} samples. Raise `sampling.max_samples`, or use subset simulation."
                    ),
                    .. found.Warnings,
                ],
            }
            : found;
}
