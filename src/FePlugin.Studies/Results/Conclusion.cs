using FePlugin.Notices;
using FePlugin.Reliability;

namespace FePlugin.Studies.Results;

/// <summary>What a sampling method concludes.</summary>
/// <param name="Estimate">Pf and the risk.</param>
/// <param name="Evidence">What they rest on, as a phrase.</param>
internal sealed record Conclusion(FailureEstimate Estimate, string Evidence)
{
    /// <summary>The mean and standard deviation of FS, if they are not those of the realisations.</summary>
    public (double Mean, double Sd)? Fs { get; init; }

    /// <summary>Whether Pf is the share of the realisations that failed.</summary>
    public bool Counted { get; init; } = true;

    /// <summary>Whether the plain realisations are a random sample, so that their histogram means something.</summary>
    public bool IsSample { get; init; } = true;

    /// <summary>The levels of subset simulation: an FS, and the probability of being under it.</summary>
    public IReadOnlyList<(double Threshold, double Probability)>? Levels { get; init; }

    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>From counting independent samples.</summary>
    public static Conclusion Of(SampleStatistics statistics)
    {
        var (count, estimate) = (statistics.Failures, FailureEstimate.Of(statistics.Failures, statistics.Consequence));
        var evidence =
            estimate.PfInterval is not { } interval ? "nothing is solved"
            : count.Failed == 0 ? Invariant($"none of {count.Solved:N0} failed; upper end of the 95 % interval")
            : Invariant(
                $"{count.Failed:N0} of {count.Solved:N0} failed; 95 % interval {Numerals.Percent(interval.Low)} to {Numerals.Percent(interval.High)}"
            );
        return new(estimate, evidence)
        {
            Warnings = count switch
            {
                { Solved: 1 } => ["One factor of safety is no sample, and says next to nothing of Pf."],
                { Failed: 0, PfInterval: { } none } =>
                [
                    $"No realisation failed, which does not make Pf zero: it is below {Numerals.Percent(none.High)} with 95 % confidence. More samples, or subset simulation, lower that bound.",
                ],
                { Failed: > 0 and < 10, Safe: > 0 } =>
                [
                    Invariant(
                        $"Only {Wording.Count(count.Failed, "realisation")} failed, so Pf, β and the risk are rough. About {Numerals.Rounded(100 / count.Pf!.Value, 1):N0} samples would fix Pf within 10 % (one standard error)."
                    ),
                ],
                _ => [],
            },
        };
    }
}
