using FePlugin.Notices;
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

    // Of the count, from one look to the next.
    private const double LeastGrowth = 1.1;
    private const double MostGrowth = 3;

    private readonly RunningMoments consequence = new();
    private FailureCount failures;
    private int added;
    private int taken;

    public override int Last => Spec.Samples + added;

    public override Notice Description => new Notice("sampling-to-target", base.Description, Spec.TargetCov);

    public override void Advance(IOutcomeSource outcomes)
    {
        while (taken < Last)
        {
            foreach (var outcome in outcomes.Between(taken + 1, Last).TakeWhile(next => next.Number == taken + 1))
                Take(outcome);
            var cov = CovOf(FailureEstimate.Of(failures, consequence));
            var isMet = cov <= Spec.TargetCov && failures.Failed >= FewestFailures;
            if (taken < Last || isMet || failures.Solved == 0)
                return;

            // The COV falls as the root of the count.
            var growth = Math.Clamp(Math.Pow(cov / Spec.TargetCov ?? 2, 2), LeastGrowth, MostGrowth);
            var next = (int)Math.Min(Math.Max(Spec.MostSamples, Last), Math.Ceiling(Last * growth));
            added = next - Spec.Samples;
        }
    }

    public override Conclusion Conclude(SampleStatistics statistics)
    {
        var found = base.Conclude(statistics);
        if (statistics.Count < Spec.MostSamples || CovOf(found.Estimate) <= Spec.TargetCov)
            return found;
        return found with
        {
            Warnings = [new Notice("target-cov-missed", Spec.TargetCov, statistics.Count), .. found.Warnings],
        };
    }

    // A slope that only ravels has no risk to measure, and then its Pf is held to the target.
    private static double? CovOf(FailureEstimate estimate) => estimate.RiskCov ?? estimate.PfCov;

    private void Take(Outcome outcome)
    {
        taken++;
        failures = failures.With(outcome.Failed);
        if (outcome.Failed is { } failed)
            consequence.Add(failed ? outcome.Mass?.Volume ?? 0 : 0);
    }
}
