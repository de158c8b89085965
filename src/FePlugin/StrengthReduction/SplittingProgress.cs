namespace FePlugin.StrengthReduction;

/// <summary>Follows the F of one case from pass to pass, and says when and how the case has ended.</summary>
/// <remarks>
/// <see cref="Steering"/> tunes the passes, <see cref="StoppingRule"/> says when F has settled, and
/// <see cref="FixedFactorTrial"/> judges a case in which it never does. The values of the constants here were chosen by
/// trial on the hard cases.
/// </remarks>
internal sealed class SplittingProgress(StoppingRule rule)
{
    /// <summary>Measuring the residuals costs extra work, so only one pass in this many does it.</summary>
    public const int PassesPerCheck = 5;

    // F may run a little past the range, so that a case held at a limit is surely outside it.
    private const double Floor = 0.6 * Collapse.Lowest;
    private const double Ceiling = 1.6 * Collapse.Highest;

    // The overshoot is only the first-order error in ln F, so no more of it than this is believed.
    private const double LargestOvershoot = 0.1;

    // No case is judged on fewer passes than this, which leave three estimates to compare.
    private const int FewestPasses = 20;

    // No residual is tested at the floor, so F there is believed only after this many.
    private const int FewestPassesAtFloor = 100;

    // Stresses in equilibrium that overstep the cone by less than a local residual prove that F·(1 − local) is safe. At
    // the ceiling, with a residual under this, that is still above the range.
    private const double LargestResidualAtCeiling = 0.2;

    // Where F has not settled, the same proof takes this many times the residual off F, as a margin.
    private const double UnsettledMargin = 2;

    private readonly Steering steering = new(rule);
    private readonly FixedFactorTrial trial = new();

    // Of FS: at the start, and then at each check.
    private readonly double[] estimates = new double[(rule.MostPasses + FixedFactorTrial.Passes) / PassesPerCheck + 2];
    private double ravelling;
    private double work;
    private int checks;

    public bool Running { get; set; }

    public int Passes => checks * PassesPerCheck;

    public double Factor { get; private set; }

    /// <inheritdoc cref="Steering.Relaxation"/>
    public double Relaxation => steering.Relaxation;

    /// <inheritdoc cref="Steering.Rate"/>
    public double Rate => steering.Rate;

    // Past the last pass, a case that has not settled is tried at one fixed F.
    private bool OnTrial => Passes >= rule.MostPasses;

    private double HighestFactor => Math.Min(ravelling, Ceiling);

    private bool AtLimit => Factor <= Floor || Factor >= HighestFactor;

    /// <summary>
    /// Begins a case. F never passes its <paramref name="ravellingFactor"/>: the only question there is whether
    /// something deeper fails first.
    /// </summary>
    public void Start(double ravellingFactor)
    {
        Running = true;
        checks = 0;
        ravelling = ravellingFactor;
        estimates[0] = Factor = Limit(1);
        steering.Start();
    }

    /// <summary>
    /// Moves ln F by a step, or by part of it once the passes have stalled, and returns the move that the limits
    /// allowed.
    /// </summary>
    /// <param name="step">Towards the F at which the work is <see cref="Rate"/>.</param>
    /// <param name="workNow">That work at the present F.</param>
    public double Move(double step, double workNow)
    {
        work = workNow;
        var before = Factor;
        if (!OnTrial)
            Factor = Limit(Factor * Math.Exp(steering.Gain * step));
        return Math.Log(Factor / before);
    }

    /// <summary>
    /// Notes the estimate of FS after a round of passes: F, less the fraction by which unbalanced stress still props it
    /// up.
    /// </summary>
    public void Record(double overshoot, double residual)
    {
        checks++;
        var believed = Math.Clamp(overshoot, -LargestOvershoot, LargestOvershoot);
        estimates[checks] = AtLimit ? Factor : Factor * Math.Exp(-believed);
        steering.WatchOverall(residual, checks);
    }

    /// <summary>
    /// Says by what factor to scale the mechanism, whose size is free. The passes are fewest when z − σ is about as
    /// large as σ where soil flows.
    /// </summary>
    public double Rescale(double stressOverFlow, double overall, double local)
    {
        steering.WatchForSmallerSlip(overall, local, checks, AtLimit);
        steering.WatchForHeave(local, Passes);
        return AtLimit || OnTrial ? 1 : steering.Rescale(stressOverFlow, Passes);
    }

    /// <summary>How the case has ended, given its residuals; null if the passes must go on.</summary>
    public (CollapseKind Kind, double Factor)? Verdict(double overall, double local)
    {
        if (ravelling <= Collapse.Lowest)
            return (CollapseKind.BelowRange, Collapse.Lowest);
        if (Passes < FewestPasses)
            return null;
        if (Passes > rule.MostPasses)
            return VerdictOfTrial(local);

        var (least, most) = RecentEstimates();
        if (VerdictAtLimit(least, most, local) is { } atLimit)
            return atLimit;
        var hasSettled = rule.IsLevel(spread: most - least, Factor, Passes) && rule.IsBalanced(overall, local, Passes);
        if (hasSettled && !AtLimit)
            return (CollapseKind.Slides, Math.Min(estimates[checks], ravelling));

        var hasDiverged = !double.IsFinite(Factor + local);
        if (Passes < rule.MostPasses && !hasDiverged)
            return null;
        if (BoundWithoutSettling(least, local) is { } bound)
            return bound;
        if (hasDiverged)
            return (CollapseKind.NotConverged, Factor);
        BeginTrial(most);
        return null;
    }

    /// <summary>The range of the estimates over the last third of the passes.</summary>
    private (double Least, double Most) RecentEstimates()
    {
        var least = estimates[checks];
        var most = least;
        foreach (var earlier in estimates.AsSpan((2 * checks / 3)..checks))
        {
            least = Math.Min(least, earlier);
            most = Math.Max(most, earlier);
        }

        return (least, most);
    }

    /// <summary>Ends a case whose F has stayed at the ceiling, at the ravelling factor or at the floor.</summary>
    private (CollapseKind Kind, double Factor)? VerdictAtLimit(double least, double most, double local)
    {
        if (least >= Ceiling && local < LargestResidualAtCeiling)
            return (CollapseKind.AboveRange, Collapse.Highest);
        if (least >= ravelling * (1 - rule.Drift) && local < rule.Local)
            return (CollapseKind.Ravels, ravelling);
        if (most <= Floor && Passes >= FewestPassesAtFloor)
            return (CollapseKind.BelowRange, Collapse.Lowest);
        return null;
    }

    /// <summary>An F that never settles may still be far enough from 1 to say whether the slope fails.</summary>
    private (CollapseKind Kind, double Factor)? BoundWithoutSettling(double least, double local)
    {
        var safe = Math.Min(least, Factor) * (1 - UnsettledMargin * local);
        if (safe >= 1)
            return (CollapseKind.AboveRange, safe);
        if (ravelling < 1)
            return (CollapseKind.BelowRange, ravelling);
        return null;
    }

    private void BeginTrial(double highestEstimate)
    {
        Factor = FixedFactorTrial.FactorFor(highestEstimate);
        steering.RelaxPlainly();
    }

    private (CollapseKind Kind, double Factor)? VerdictOfTrial(double local)
    {
        var passesDone = Passes - rule.MostPasses;
        trial.Record(passesDone, work);
        if (passesDone < FixedFactorTrial.Passes)
            return null;
        return (trial.Judge(Factor, Rate, local), Factor);
    }

    private double Limit(double factor) => Math.Max(Floor, Math.Min(factor, HighestFactor));
}
