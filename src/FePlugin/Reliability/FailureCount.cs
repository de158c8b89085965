using FePlugin.Probability;

namespace FePlugin.Reliability;

internal readonly record struct Interval(double Low, double High);

internal enum Verdict
{
    Met,
    Missed,
    Undecided,
}

/// <summary>
/// The probability of failure from counting independent realisations. The unsolved are neither safe nor failed.
/// </summary>
internal readonly record struct FailureCount(int Failed, int Safe, int Unsolved = 0)
{
    public int Solved => Failed + Safe;

    public double? Pf => Solved > 0 ? (double)Failed / Solved : null;

    /// <summary>
    /// The exact 95 % interval of Clopper and Pearson, which stays honest when few or none have failed.
    /// </summary>
    public Interval? PfInterval =>
        Solved == 0
            ? null
            : new(
                Failed == 0 ? 0 : BetaMarginal.Quantile(Failed, Safe + 1, 0.025),
                Safe == 0 ? 1 : BetaMarginal.Quantile(Failed + 1, Safe, 0.975)
            );

    /// <summary>Pf with the unsolved all safe, then all failed.</summary>
    public Interval? PfBounds => Solved + Unsolved == 0 ? null : new(AllSafe.Pf!.Value, AllFailed.Pf!.Value);

    public double? PfCov => Failed > 0 ? Math.Sqrt((double)Safe / Solved / Failed) : null;

    /// <summary>
    /// The widest that Pf may be: the ends of its interval with the unsolved all safe, then all failed.
    /// </summary>
    public Interval? Widest =>
        Solved + Unsolved == 0 ? null : new(AllSafe.PfInterval!.Value.Low, AllFailed.PfInterval!.Value.High);

    private FailureCount AllSafe => new(Failed, Safe + Unsolved);

    private FailureCount AllFailed => new(Failed + Unsolved, Safe);

    /// <summary>The count with one more, which has failed, is safe, or has no result.</summary>
    public FailureCount With(bool? failed) =>
        failed switch
        {
            true => this with { Failed = Failed + 1 },
            false => this with { Safe = Safe + 1 },
            null => this with { Unsolved = Unsolved + 1 },
        };

    /// <summary>The reliability index −Φ⁻¹(Pf); null where it would be infinite.</summary>
    public static double? Beta(double? pf) => pf is > 0 and < 1 ? 0 - StandardNormal.Quantile(pf.Value) : null;

    /// <summary>
    /// A target β is met only if all of the range of Pf meets it, and missed only if all of it misses.
    /// </summary>
    public static Verdict Judge(Interval? pf, double targetBeta)
    {
        var allowed = StandardNormal.Cdf(-targetBeta);
        if (pf?.High <= allowed)
            return Verdict.Met;
        return pf?.Low > allowed ? Verdict.Missed : Verdict.Undecided;
    }
}
