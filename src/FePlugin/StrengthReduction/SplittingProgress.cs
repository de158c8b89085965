namespace FePlugin.StrengthReduction;

/// <summary>Steers one case from pass to pass, and says when and how it has ended.</summary>
internal sealed class SplittingProgress(StoppingRule rule)
{
    public const int PassesPerCheck = 5;

    // F may run a little past the range, so that a case held at a limit is surely outside it.
    private const double Floor = 0.6 * Collapse.Lowest,
        Ceiling = 1.6 * Collapse.Highest;

    private const double FirstRate = 0.05,
        LeastHeavingRate = 0.02,
        FirstFlowShare = 1.2,
        LeastFlowShare = 0.024;

    // A local residual above this is in an element with no strength at all.
    private const double Strengthless = 1e10;

    // A residual has stalled after this many checks without progress.
    private const int Patience = 8;

    private const int TrialPasses = 1000;

    // The work of a mechanism that has died away is far below this.
    private const double Rounding = 1e-6;

    private readonly double[] history = new double[(rule.MostPasses + TrialPasses) / PassesPerCheck + 2];
    private double ravelling;
    private double gain;
    private double flowShare;
    private double work;
    private (double Half, double ThreeQuarters) trialWork;
    private bool heaves;
    private int checks;
    private (double Residual, int Check) best;
    private (double Residual, int Check) bestLocal;

    public bool Running { get; set; }

    public int Passes => checks * PassesPerCheck;

    public double Factor { get; private set; }

    /// <summary>ω. Near 2 the passes are fewest, but F and the stresses can then chase each other in a cycle.</summary>
    public double Relaxation { get; private set; }

    /// <summary>r: the work of the load on the mechanism, against its work on the elastic movement.</summary>
    public double Rate { get; private set; }

    // Past the last pass, a case that has not settled is tried at one fixed F.
    private bool OnTrial => Passes >= rule.MostPasses;

    private bool AtLimit => Factor <= Floor || Factor >= Math.Min(ravelling, Ceiling);

    /// <summary>
    /// Begins a case. F never passes its <paramref name="ravellingFactor"/>: the only question there is whether
    /// something deeper fails first.
    /// </summary>
    public void Start(double ravellingFactor)
    {
        (Running, checks, ravelling, Relaxation, gain, best) = (
            true,
            0,
            ravellingFactor,
            1.85,
            1,
            (double.MaxValue, 0)
        );
        (Rate, flowShare, bestLocal) = (FirstRate, FirstFlowShare, best);
        history[0] = Factor = Limit(1);
    }

    /// <summary>
    /// Moves ln F by a step, or by part of it once the passes have stalled, and returns the move that the limits
    /// allowed.
    /// </summary>
    /// <param name="step">Towards the F at which the work is <see cref="Rate"/>.</param>
    /// <param name="workNow">That work at the present F.</param>
    public double Move(double step, double workNow)
    {
        (var before, work) = (Factor, workNow);
        Factor = OnTrial ? Factor : Limit(Factor * Math.Exp(gain * step));
        return Math.Log(Factor / before);
    }

    /// <summary>
    /// Notes the estimate of FS after a round of passes: F, less the fraction by which unbalanced stress still props it
    /// up.
    /// </summary>
    public void Record(double overshoot, double residual)
    {
        history[++checks] = AtLimit ? Factor : Factor * Math.Exp(-Math.Clamp(overshoot, -0.1, 0.1));
        if (residual < best.Residual || residual < rule.Overall)
            best = (residual, checks);
        else if (checks - best.Check >= Patience)
            (Relaxation, gain, best) = (
                Math.Max(0.7, Relaxation - 0.3),
                Relaxation > 0.7 || residual < 0.03 ? gain : Math.Max(0.01, gain / 2),
                (residual, checks)
            );
    }

    /// <summary>
    /// Says by what factor to scale the mechanism, whose size is free. The passes are fewest when z − σ is about as
    /// large as σ where soil flows.
    /// </summary>
    public double Rescale(double stressOverFlow, double overall, double local)
    {
        // One place that stays overstressed when all else has settled is a smaller slip. It takes over the sooner, the
        // smaller the mechanism that it must replace.
        if (overall >= rule.Overall || local < rule.Local || local > 1 || local < 0.85 * bestLocal.Residual)
            bestLocal = (local, checks);
        else if (checks - bestLocal.Check >= Patience && !AtLimit)
            (flowShare, bestLocal) = (Math.Max(LeastFlowShare, flowShare / 2), (local, checks));
        var scale = Math.Clamp(flowShare * stressOverFlow, 0.5, 2);

        // Soil that heaves has no stress, so its flow would shrink the mechanism without end, until F had nothing to go
        // by.
        heaves = local > Strengthless || (heaves && Passes > 100);
        if (
            Passes < 10
            || AtLimit
            || OnTrial
            || !(scale > 1.2 || (scale < 0.8 && !(heaves && scale * Rate < LeastHeavingRate)))
        )
            return 1;
        Rate *= scale;
        return scale;
    }

    public (CollapseKind Kind, double Factor)? Verdict(double overall, double local)
    {
        if (ravelling <= Collapse.Lowest)
            return (CollapseKind.BelowRange, Collapse.Lowest);
        if (Passes < 20)
            return null;
        if (Passes > rule.MostPasses)
            return VerdictOfTrial(local);
        double estimate = history[checks],
            least = estimate,
            most = estimate;
        foreach (var earlier in history.AsSpan((2 * checks / 3)..checks))
            (least, most) = (Math.Min(least, earlier), Math.Max(most, earlier));

        // Stresses in equilibrium that overstep the cone by less than `local` prove that F·(1 − local) is safe.
        if (least >= Ceiling && local < 0.2)
            return (CollapseKind.AboveRange, Collapse.Highest);
        if (least >= ravelling * (1 - rule.Drift) && local < rule.Local)
            return (CollapseKind.Ravels, ravelling);
        if (most <= Floor && Passes >= 100)
            return (CollapseKind.BelowRange, Collapse.Lowest);

        // Soil with no effective stress has no strength to hold its residual against. So in the end a much smaller
        // overall residual stands in for that test.
        var balanced =
            (overall < rule.Overall && local < rule.Local)
            || (Passes >= 0.6 * rule.MostPasses && overall < rule.Overall / 10);

        // A very low F turns friction angles towards 90°, where it hardly bears on strength and creeps for ever.
        if (
            most - least < rule.Drift * Math.Max(1, Passes / (Factor < 0.8 ? 300.0 : 1000)) * Factor
            && balanced
            && !AtLimit
        )
            return (CollapseKind.Slides, Math.Min(estimate, ravelling));
        if (Passes < rule.MostPasses && double.IsFinite(Factor + local))
            return null;

        // An F that never settles may still be far enough from 1 to say whether the slope fails.
        if (Math.Min(least, Factor) * (1 - 2 * local) is >= 1 and var safe)
            return (CollapseKind.AboveRange, safe);
        if (ravelling < 1)
            return (CollapseKind.BelowRange, ravelling);
        if (!double.IsFinite(Factor + local))
            return (CollapseKind.NotConverged, Factor);
        (Factor, Relaxation) = (Math.Min(1, 2 * most), 1);
        return null;
    }

    // At a fixed F the splitting cannot cycle: the mechanism dies away if the slope stands, and grows steadily if it
    // does not.
    private (CollapseKind Kind, double Factor)? VerdictOfTrial(double local)
    {
        var done = Passes - rule.MostPasses;
        trialWork = (
            done <= TrialPasses / 2 ? work : trialWork.Half,
            done <= 3 * TrialPasses / 4 ? work : trialWork.ThreeQuarters
        );
        if (done < TrialPasses)
            return null;
        var (earlier, later) = (trialWork.ThreeQuarters - trialWork.Half, work - trialWork.ThreeQuarters);
        var grows = work > Math.Max(Rate, Rounding) && later > 0.05 * work && later > 0.5 * earlier;
        return (
            grows ? CollapseKind.BelowRange
            : Factor >= 1 && local < 1e-6 ? CollapseKind.AboveRange
            : CollapseKind.NotConverged,
            Factor
        );
    }

    private double Limit(double factor) => Math.Max(Floor, Math.Min(factor, Math.Min(ravelling, Ceiling)));
}
