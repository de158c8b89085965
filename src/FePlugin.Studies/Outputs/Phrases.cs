using FePlugin.Exchange.Text;
using FePlugin.Reliability;
using FePlugin.Sliding;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Outputs;

/// <summary>Results in words, the same on the terminal and in the report.</summary>
internal static class Phrases
{
    public static double Rounded(double value, int digits)
    {
        var scale = value == 0 ? 1 : Math.Pow(10, digits - 1 - Math.Floor(Math.Log10(Math.Abs(value))));
        return Math.Round(value * scale) / scale;
    }

    /// <summary>So many significant digits, never in exponent form.</summary>
    public static string Digits(double? value, int digits = 3) => value is { } v ? Invariant($"{Rounded(v, digits):#,0.############}") : "–";

    public static string Percent(double? fraction) => fraction is { } f ? $"{Digits(100 * f, f is > 0.1 and < 1 ? 3 : 2)} %" : "–";

    /// <summary>Three decimals. One just under 1 has failed, so it never shows as 1.000.</summary>
    public static string Factor(double? fs) => fs is { } f ? Invariant($"{(f < 1 ? Math.Min(f, 0.999) : f):0.000}") : "–";

    public static string Word(this Verdict verdict) => verdict switch { Verdict.Met => "met", Verdict.Missed => "missed", _ => "undecided" };

    public static string Fs(Outcome? outcome) => outcome switch
    {
        null => "not yet solved",
        { Fs: { } fs } => Factor(fs),
        { Status: Status.AboveRange } => Invariant($"above {outcome.FsBound:G3}"),
        { Status: Status.BelowRange } => Invariant($"below {outcome.FsBound:G3}"),
        { Status: Status.Ok } => "not known",
        _ => $"no result ({outcome.Status})",
    };

    public static string Mass(Outcome? outcome) => outcome switch
    {
        { Ravels: true } => "the surface ravels",
        { Mass: { } mass } => $"{(mass.Mode is { } mode ? mode.Word() + " " : "")}slide of {Digits(mass.Volume)} m³/m",
        _ => "",
    };

    /// <summary>" on day 25", in a transient analysis.</summary>
    public static string When(Outcome? outcome) => outcome?.Time is { } day ? $" on day {Digits(day, 4)}" : "";

    /// <summary>A parameter's value, without quotes.</summary>
    public static string Value(Setting setting) => (setting as TextSetting)?.Value ?? setting.ToString();

    /// <summary>A header, then a row for each scenario.</summary>
    public static IEnumerable<string[]> Comparison(IReadOnlyList<ScenarioResults> scenarios)
    {
        var rows = scenarios.Select((s, i) => (string[])
        [
            Invariant($"{i + 1}"), s.Brief.Name, s.Brief.HasMeanCase ? Fs(s.Tally.AtMeans) : "–", Factor(s.MeanFs), Factor(s.Tally.Fs.Min), s.Tally.Count > 0 ? Pf(s.Estimate) : "–", s.Tally.Count > 0 ? Beta(s.Estimate) : "–",
            Digits(s.Tally.Volume.Mean ?? s.Tally.AtMeans?.Mass?.Volume), s.Tally.Volume.Count > 0 ? Percent((double)s.Tally.Deep / s.Tally.Volume.Count) : "–", s.Tally.Unsolved > 0 ? Digits(s.Tally.Unsolved, 9) : "–",
            Verdicts(s).Select(v => v.Verdict).ToList() is [_, ..] verdicts ? (verdicts.Contains(Verdict.Missed) ? Verdict.Missed : verdicts.Max()).Word() : "–",
        ]).Prepend(["", "Scenario", "FS at means", "Mean FS", "Lowest FS", "Pf", "β", "Volume, m³/m", "Deep", "No result", "Criteria"]).ToList();
        return rows.Select(row => (string[])[.. row.Where((_, column) => rows.Skip(1).Any(other => other[column] != "–"))]);
    }

    /// <summary>Pf as a headline. With no failure seen it is the upper bound, never a bare zero.</summary>
    public static string Pf(Estimate estimate) => estimate switch
    {
        { Pf: null } => "not known",
        { Pf: 0, PfInterval: { } interval } => $"below {Percent(interval.High)}",
        { Pf: 1, PfInterval: { } interval } => $"above {Percent(interval.Low)}",
        { Pf: < 1e-12 } => "below 1e-12",
        { Pf: < 1e-4 } => Invariant($"{estimate.Pf:0.0e0}"),
        _ => Percent(estimate.Pf),
    };

    public static string Beta(Estimate estimate) => estimate switch
    {
        { Beta: { } beta } => Invariant($"{beta:0.00}"),
        { Pf: 0, PfInterval: { } interval } => Invariant($"above {FailureCount.Beta(interval.High):0.00}"),
        { Pf: 1, PfInterval: { } interval } => Invariant($"below {FailureCount.Beta(interval.Low):0.00}"),
        _ => "not known",
    };

    /// <summary>The answer as labelled lines: a headline value, and the evidence for it.</summary>
    public static IEnumerable<(string Label, string Value, string Evidence)> Answer(ScenarioResults results)
    {
        var tally = results.Tally;
        if (results.Brief.HasMeanCase)
            yield return ("FS at mean properties", Fs(tally.AtMeans), Mass(tally.AtMeans) + When(tally.AtMeans));
        if (tally.AtMeans is { Fs: { } fs, FinerFs: { } finer })
            yield return ("Same, on a finer mesh", Factor(finer), Invariant($"{100 * Math.Abs(finer / fs - 1):0.0} % {(finer > fs ? "higher" : "lower")} with elements of half the size"));
        if (tally.Count == 0)
            yield break;
        if (tally.Count > tally.WithoutFs)
        {
            foreach (var line in Reliability(results))
                yield return line;
        }

        if (tally.Fs.Count > 0)
            yield return (tally.Count > 1 ? "Mean FS" : "FS", Factor(results.MeanFs), tally.Count == 1 ? "" : Invariant($"sd {results.Findings.Fs?.Sd ?? tally.Fs.Sd ?? 0:0.000}; from {Factor(tally.Fs.Min)} (realisation {tally.Weakest!.Number}) to {Factor(tally.Fs.Max)}"));
        if (tally.Volume.Count > 0)
            yield return ("Mean sliding volume", $"{Digits(tally.Volume.Mean)} m³/m", Invariant($"from {Digits(tally.Volume.Min)} to {Digits(tally.Volume.Max)}; {tally.Deep:N0} deep, {tally.Shallow:N0} shallow"));
    }

    private static IEnumerable<(string Label, string Value, string Evidence)> Reliability(ScenarioResults results)
    {
        var (estimate, unsolved) = (results.Estimate, results.Tally.Unsolved + results.Tally.WithoutFs);
        yield return ("Probability of failure", Pf(estimate), results.Findings.Evidence + (unsolved > 0 ? Invariant($"; {unsolved:N0} more have no result") : ""));
        yield return ("Reliability index β", Beta(estimate), estimate is { Beta: not null, PfInterval: { High: < 1 } interval } ? Invariant($"95 % interval {FailureCount.Beta(interval.High):0.00} to {FailureCount.Beta(interval.Low):0.00}") : "");
        yield return ("Risk", estimate.Pf > 0 ? $"{Digits(estimate.Risk)} m³/m" : "not known", !(estimate.Pf > 0) ? "no failure was seen"
            : "Pf times the mean volume that fails" + (estimate.RiskCov is { } cov ? $"; COV {Percent(cov)}" : ""));
    }

    public static IEnumerable<(string Criterion, Verdict Verdict, string Reason)> Verdicts(ScenarioResults results)
    {
        var criteria = results.Brief.Criteria;
        if (results.FsVerdict is { } fs)
            yield return (Invariant($"FS of at least {criteria.Fs}"), fs, $"FS at mean properties is {Fs(results.Tally.AtMeans)}");
        if (results.BetaVerdict is not { } beta)
            yield break;
        var allowed = StandardNormal.Cdf(-criteria.Beta!.Value);
        var seen = results.Estimate.Widest is { } range ? $"the 95 % interval runs from {Percent(range.Low)} to {Percent(range.High)}" : "there is no interval to judge it by";
        var needed = beta == Verdict.Undecided && results.Findings.Counted ? $"; more samples are needed, {Wording.Count((long)Math.Ceiling(Math.Log(0.025) / Math.Log(1 - allowed)), "realisation")} at the very least to meet it" : "";
        yield return (Invariant($"β of at least {criteria.Beta}"), beta, $"it allows a Pf of {Percent(allowed)}, and {seen}{needed}");
    }
}
