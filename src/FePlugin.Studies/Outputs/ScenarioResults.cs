using FePlugin.Reliability;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Outputs;

/// <summary>Everything that a run has found.</summary>
internal sealed record RunResults(string Title, string Folder, IReadOnlyList<ScenarioResults> Scenarios)
{
    /// <summary>Whether any finished realisation, the mean cases included, has no result.</summary>
    public bool HasUnsolved => Scenarios.Any(s => s.Tally.Failures.Unsolved > 0 || s.Tally.AtMeans is { Failed: null });
}

/// <summary>One scenario's statistics, and what follows from them.</summary>
internal sealed record ScenarioResults(Scenario Scenario, ModelFacts Facts, Tally Tally)
{
    public double? Pf => Tally.Failures.Pf;

    public double? Beta => FailureCount.Beta(Pf);

    /// <summary>The verdict on the FS at mean properties; null if no criterion is given.</summary>
    public Verdict? FsVerdict => Scenario.Criteria.Fs is not { } required ? null : Tally.AtMeans switch
    {
        { Fs: { } fs } => fs >= required ? Verdict.Met : Verdict.Missed,
        { Status: Status.AboveRange, FsBound: { } bound } when bound >= required => Verdict.Met,
        { Status: Status.BelowRange, FsBound: { } bound } when bound <= required => Verdict.Missed,
        _ => Verdict.Undecided,
    };

    public Verdict? BetaVerdict => Scenario.Criteria.Beta is { } required ? FailureCount.Judge(Tally.Failures.Widest, required) : null;

    public IReadOnlyList<string> Warnings => [.. ResultWarnings.Of(this), .. Facts.Warnings];

    /// <summary>The left and right ends of the section, to tell whether they cut a slide short.</summary>
    public (double Left, double Right)? Ends { get; init; }
}
