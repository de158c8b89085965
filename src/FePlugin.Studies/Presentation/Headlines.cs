using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Results;
using static FePlugin.Notices.Numerals;
using static FePlugin.Studies.Presentation.Phrases;

namespace FePlugin.Studies.Presentation;

/// <summary>What a reader is told first, the same on the terminal and in the report.</summary>
internal static class Headlines
{
    private const string None = "–";

    /// <summary>The answer as labelled lines: a headline value, and the evidence for it.</summary>
    public static IEnumerable<(string Label, string Value, string Evidence)> Answer(ScenarioResults results)
    {
        var statistics = results.Statistics;
        if (results.Brief.HasMeanCase)
            yield return (
                "FS at mean properties",
                Fs(statistics.AtMeans),
                Mass(statistics.AtMeans) + When(statistics.AtMeans)
            );
        if (statistics.AtMeans is { Fs: { } fs, FinerFs: { } finer })
            yield return (
                "Same, on a finer mesh",
                Factor(finer),
                Invariant($"{100 * Math.Abs(finer / fs - 1):0.0} % {(finer > fs ? "higher" : "lower")} ")
                    + "with elements of half the size"
            );
        foreach (var line in Reliability(results))
            yield return line;
        if (statistics.Weakest is { } weakest)
        {
            var name = Invariant($"realisation {weakest.Number}{(weakest.Source is null ? "" : ", ")}{weakest.Source}");
            yield return results.SdFs is { } sd && statistics.Fs.Count > 1
                ? (
                    "Mean FS",
                    Factor(results.MeanFs),
                    Invariant(
                        $"sd {sd:0.000}; from {Factor(statistics.Fs.Min)} ({name}) to {Factor(statistics.Fs.Max)}"
                    )
                )
                : ("FS", Factor(weakest.Fs), name + When(weakest));
        }

        if (statistics.Volume.Count > 1)
            yield return (
                "Mean sliding volume",
                $"{Digits(statistics.Volume.Mean)} m³/m",
                Invariant($"from {Digits(statistics.Volume.Min)} to {Digits(statistics.Volume.Max)}; ")
                    + Invariant($"{statistics.Deep:N0} deep, {statistics.Shallow:N0} shallow")
            );
        else if (statistics.Volume.Count == 1)
            yield return (
                "Sliding volume",
                $"{Digits(statistics.Volume.Mean)} m³/m",
                statistics.Deep > 0 ? "a deep slide"
                : statistics.Shallow > 0 ? "a shallow slide"
                : ""
            );
    }

    public static IEnumerable<(string Criterion, Verdict Verdict, string Reason)> Verdicts(ScenarioResults results)
    {
        var (criteria, mean) = (results.Brief.Criteria, results.Statistics.AtMeans);
        if (results.FsVerdict is { } fs)
        {
            // A near miss must not be rounded up to the value that it misses.
            var shown =
                mean?.Fs < criteria.Fs && Math.Round(mean!.Fs!.Value, 3) >= criteria.Fs
                    ? $"just under {Factor(criteria.Fs)}"
                    : Fs(mean);
            yield return (Invariant($"FS of at least {criteria.Fs}"), fs, $"FS at mean properties is {shown}");
        }

        if (results.BetaVerdict is not { } beta)
            yield break;
        var allowed = StandardNormal.Cdf(-criteria.Beta!.Value);
        var seen = results.Estimate.Widest is { } range
            ? $"the 95 % interval runs from {Percent(range.Low)} to {Percent(range.High)}"
            : "there is no interval to judge it by";
        var needed =
            beta == Verdict.Undecided && results.Conclusion.Counted
                ? "; more samples are needed, "
                    + $"{Wording.Count((long)Math.Ceiling(Math.Log(0.025) / Math.Log(1 - allowed)), "realisation")} "
                    + "at the very least to meet it"
                : "";
        yield return (
            Invariant($"β of at least {criteria.Beta}"),
            beta,
            $"it allows a Pf of {Percent(allowed)}, and {seen}{needed}"
        );
    }

    /// <summary>A header, then a row for each scenario.</summary>
    public static List<string[]> Comparison(IReadOnlyList<ScenarioResults> scenarios) =>
        Table(
            [
                "",
                "Scenario",
                "FS at means",
                "Mean FS",
                "Lowest FS",
                "Pf",
                "β",
                "Risk, m³/m",
                "Volume, m³/m",
                "Deep",
                "No result",
                "Criteria",
            ],
            scenarios.Select(
                (s, i) =>
                    (string[])
                        [
                            Invariant($"{i + 1}"),
                            s.Brief.Name,
                            s.Brief.HasMeanCase ? Fs(s.Statistics.AtMeans) : None,
                            Factor(s.MeanFs),
                            Factor(s.Statistics.Fs.Min),
                            s.HasPf ? Pf(s.Estimate) : None,
                            s.HasPf ? Beta(s.Estimate) : None,
                            Digits(s.HasPf && s.Pf > 0 ? s.Estimate.Risk : null),
                            Digits(s.Volume),
                            Percent(s.Statistics.DeepShare),
                            s.Statistics.Unsolved > 0 ? Digits(s.Statistics.Unsolved, 9) : None,
                            Verdicts(s).Select(v => v.Verdict).ToList() is [_, ..] verdicts
                                ? (verdicts.Contains(Verdict.Missed) ? Verdict.Missed : verdicts.Max()).Word()
                                : None,
                        ]
            )
        );

    /// <summary>A header, then a row for each of the first jobs that `post` read.</summary>
    public static List<string[]> Jobs(Exhibits exhibits) =>
        Table(
            ["", "Job", "FS", "Mechanism"],
            exhibits.Jobs.Select(job =>
                (string[])
                    [
                        Invariant($"{job.Number}"),
                        job.Source!,
                        Fs(job),
                        Mass(job) is [_, ..] mass ? mass + When(job) : None,
                    ]
            )
        );

    private static IEnumerable<(string Label, string Value, string Evidence)> Reliability(ScenarioResults results)
    {
        var (statistics, estimate) = (results.Statistics, results.Estimate);
        var unsolved = statistics.Unsolved + statistics.WithoutFs;
        if (!results.HasPf)
        {
            if (statistics.Unsolved > 0)
                yield return (
                    "Probability of failure",
                    "not known",
                    Invariant($"{unsolved:N0} of {statistics.Evaluations:N0} {(unsolved == 1 ? "has" : "have")} no FS")
                );
            yield break;
        }

        yield return (
            "Probability of failure",
            Pf(estimate),
            results.Conclusion.Evidence.ToString()
                + (unsolved > 0 ? Invariant($"; {unsolved:N0} more {(unsolved == 1 ? "has" : "have")} no result") : "")
        );
        if (estimate.Pf is null)
            yield break;
        yield return (
            "Reliability index β",
            Beta(estimate),
            estimate is { Beta: not null, PfInterval: { High: < 1 } interval }
                ? Invariant(
                    $"95 % interval {FailureCount.Beta(interval.High):0.00} to {FailureCount.Beta(interval.Low):0.00}"
                )
                : ""
        );
        yield return estimate.Pf == 0 ? ("Risk", "not known", "no failure was seen")
        : estimate.Risk is not { } risk ? ("Risk", "not known", "no sliding mass was found")
        : (
            "Risk",
            $"{Digits(risk)} m³/m",
            "Pf times the mean volume that fails" + (estimate.RiskCov is { } cov ? $"; COV {Percent(cov)}" : "")
        );
    }

    /// <summary>Leaves out the columns that say nothing.</summary>
    private static List<string[]> Table(string[] header, IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var kept = Enumerable.Range(0, header.Length).Where(column => all.Exists(row => row[column] != None)).ToArray();
        return [.. all.Prepend(header).Select(row => Array.ConvertAll(kept, column => row[column]))];
    }
}
