using FePlugin.Notices;
using FePlugin.Reliability;
using FePlugin.Studies.Results;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Answers;

/// <summary>One scenario's statistics, and what follows from them.</summary>
internal sealed record ScenarioResults(
    ScenarioBrief Brief,
    ModelFacts Facts,
    SampleStatistics Statistics,
    Exhibits Exhibits
)
{
    public Conclusion Conclusion { get; init; } = Conclusion.Of(Statistics);

    /// <summary>For each soil whose retention curve is uncertain.</summary>
    public IReadOnlyList<RetentionShares> Retention { get; init; } = [];

    public FailureEstimate Estimate => Conclusion.Estimate;

    public double? Pf => Estimate.Pf;

    public double? MeanFs => Conclusion.Fs?.Mean ?? Statistics.Fs.Mean;

    public double? SdFs => Conclusion.Fs?.Sd ?? Statistics.Fs.Sd;

    /// <summary>Whether there is anything to say of Pf. One result, as of a single job, is no sample.</summary>
    public bool HasPf => Statistics.Failures.Solved > 1;

    /// <summary>The mean sliding volume; with no realisations, that at mean properties.</summary>
    public double? Volume => Statistics.Volume.Mean ?? Statistics.AtMeans?.Mass?.Volume;

    /// <summary>
    /// The statistics at each time analysed. The points of the unscented transform are no sample, and have none.
    /// </summary>
    public IReadOnlyList<DayStatistics> Times => Conclusion.IsSample ? Statistics.Times : [];

    public double? Beta => Estimate.Beta;

    /// <summary>The verdict on the FS at mean properties; null if no criterion is given.</summary>
    public Verdict? FsVerdict =>
        Brief.Criteria.Fs is not { } required
            ? null
            : Statistics.AtMeans switch
            {
                { Fs: { } fs } => fs >= required ? Verdict.Met : Verdict.Missed,
                { Status: Status.AboveRange, FsBound: { } bound } when bound >= required => Verdict.Met,
                { Status: Status.BelowRange, FsBound: { } bound } when bound <= required => Verdict.Missed,
                _ => Verdict.Undecided,
            };

    public Verdict? BetaVerdict =>
        Brief.Criteria.Beta is { } required ? FailureCount.Judge(Estimate.Widest, required) : null;

    public IReadOnlyList<Notice> Warnings =>
        [.. ResultWarnings.Of(this), .. Retention.SelectMany(shares => shares.Warnings), .. Facts.Warnings];

    /// <summary>The left and right ends of the section, to tell whether they cut a slide short.</summary>
    public (double Left, double Right)? Ends { get; init; }
}
