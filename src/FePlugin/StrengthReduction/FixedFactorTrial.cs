namespace FePlugin.StrengthReduction;

/// <summary>
/// Judges a case whose F never settled, by holding it at one F. The splitting cannot cycle there: the mechanism dies
/// away if the slope stands, and grows steadily if it does not.
/// </summary>
/// <remarks>The comments say what each constant is for. The values were chosen by trial on the hard cases.</remarks>
internal sealed class FixedFactorTrial
{
    /// <summary>Its length. The first half is left out, and the last two quarters are compared.</summary>
    public const int Passes = 1000;

    // The trial is at F = 1, which tells whether the slope fails. If F has kept far under that, it is at this multiple
    // of the highest recent estimate, for a closer bound.
    private const double Headroom = 2;

    // The work of a mechanism that has died away is far below this.
    private const double Rounding = 1e-6;

    // Growth is steady if the last quarter added this share of all the work, and this share of what the one before did.
    private const double LeastShareOfWork = 0.05;
    private const double LeastShareOfEarlierGrowth = 0.5;

    // A local residual under this has died away, so the stresses prove that the slope stands.
    private const double VanishedResidual = 1e-6;

    private double workAtHalf;
    private double workAtThreeQuarters;
    private double work;

    /// <summary>The F at which to hold a case.</summary>
    public static double FactorFor(double highestEstimate) => Math.Min(1, Headroom * highestEstimate);

    /// <summary>Notes the work of the load on the mechanism, so many passes into the trial.</summary>
    public void Record(int passesDone, double workNow)
    {
        work = workNow;
        if (passesDone <= Passes / 2)
            workAtHalf = work;
        if (passesDone <= 3 * Passes / 4)
            workAtThreeQuarters = work;
    }

    /// <summary>What kind of bound on FS the F of a finished trial is, if any.</summary>
    /// <param name="factor">That F.</param>
    /// <param name="rate">The work that the mechanism was steered to before the trial.</param>
    /// <param name="local">The local residual.</param>
    public CollapseKind Judge(double factor, double rate, double local)
    {
        if (GrowsSteadily(rate))
            return CollapseKind.BelowRange;
        var stands = factor >= 1 && local < VanishedResidual;
        return stands ? CollapseKind.AboveRange : CollapseKind.NotConverged;
    }

    private bool GrowsSteadily(double rate)
    {
        var earlierGrowth = workAtThreeQuarters - workAtHalf;
        var laterGrowth = work - workAtThreeQuarters;
        var hasGrown = work > Math.Max(rate, Rounding);
        var stillGrows = laterGrowth > LeastShareOfWork * work;
        var keepsPace = laterGrowth > LeastShareOfEarlierGrowth * earlierGrowth;
        return hasGrown && stillGrows && keepsPace;
    }
}
