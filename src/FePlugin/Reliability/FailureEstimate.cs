using FePlugin.Probability;

namespace FePlugin.Reliability;

/// <summary>
/// The probability of failure and the risk, by any sampling method. Whatever a method cannot give is null.
/// </summary>
internal sealed record FailureEstimate
{
    public double? Pf { get; init; }

    /// <summary>Its 95 % interval.</summary>
    public Interval? PfInterval { get; init; }

    /// <summary>Pf with the unsolved all safe, then all failed.</summary>
    public Interval? PfBounds { get; init; }

    /// <summary>The ends of the interval, likewise.</summary>
    public Interval? Widest { get; init; }

    public double? PfCov { get; init; }

    /// <summary>
    /// The mean volume that fails, taking 0 for a safe realisation, in m³ per metre run (Jiang et al. 2018).
    /// </summary>
    public double? Risk { get; init; }

    /// <summary>The standard error of the risk, over the risk.</summary>
    public double? RiskCov { get; init; }

    public double? Beta
    {
        get => field ?? FailureCount.Beta(Pf);
        init;
    }

    /// <summary>From independent samples.</summary>
    /// <param name="count">How many failed.</param>
    /// <param name="consequence">For each that was solved, its volume if it failed, and otherwise 0.</param>
    public static FailureEstimate Of(FailureCount count, RunningMoments? consequence = null) =>
        new()
        {
            Pf = count.Pf,
            PfInterval = count.PfInterval,
            PfBounds = count.PfBounds,
            Widest = count.Widest,
            PfCov = count.PfCov,
            Risk = consequence?.Mean,
            RiskCov = consequence is { Mean: > 0, Sd: { } sd }
                ? sd / Math.Sqrt(consequence.Count) / consequence.Mean
                : null,
        };
}
