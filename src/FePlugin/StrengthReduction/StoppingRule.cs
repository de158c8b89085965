namespace FePlugin.StrengthReduction;

/// <summary>When the splitting passes end. All three tests must hold: F alone can stay level, 10 % too high, until a small slip takes over.</summary>
/// <param name="Drift">The most that F may have moved in the last third of the passes, as a fraction.</param>
/// <param name="Overall">The largest residual stress of the whole mesh, against its plastic part.</param>
/// <param name="Local">The largest residual stress in any one element, against that element's strength.</param>
/// <param name="MostPasses">After this many, a case counts as not converged.</param>
internal sealed record StoppingRule(double Drift, double Overall, double Local, int MostPasses)
{
    public static StoppingRule Usual { get; } = new(0.001, 0.003, 0.01, 5000);
}

/// <summary>Follows one case's F from pass to pass, and says when and how it has ended.</summary>
internal sealed class SplittingProgress(StoppingRule rule)
{
    public const int PassesPerCheck = 5;

    // F may run a little past the range, so that a case held at a limit is surely outside it.
    private const double Floor = 0.6 * Collapse.Lowest, Ceiling = 1.6 * Collapse.Highest;

    private readonly double[] history = new double[rule.MostPasses / PassesPerCheck + 2];
    private double ravelling;
    private double gain;
    private int checks;
    private (double Residual, int Check) best;

    public bool Running { get; set; }

    public int Passes => checks * PassesPerCheck;

    public double Factor { get; private set; }

    /// <summary>ω. Near 2 the passes are fewest, but F and the stresses can then chase each other in a cycle.</summary>
    public double Relaxation { get; private set; }

    public bool AtLimit => Factor <= Floor || Factor >= Math.Min(ravelling, Ceiling);

    /// <summary>Begins a case. F never passes its <paramref name="ravellingFactor"/>: the only question there is whether something deeper fails first.</summary>
    public void Start(double ravellingFactor)
    {
        (Running, checks, ravelling, Relaxation, gain, best) = (true, 0, ravellingFactor, 1.85, 1, (double.MaxValue, 0));
        history[0] = Factor = Limit(1);
    }

    /// <summary>Moves ln F by a step, or by part of it once the passes have stalled, and returns the move that the limits allowed.</summary>
    public double Move(double step)
    {
        var before = Factor;
        Factor = Limit(Factor * Math.Exp(gain * step));
        return Math.Log(Factor / before);
    }

    /// <summary>Notes the estimate of FS after a round of passes: F, less the fraction by which unbalanced stress still props it up.</summary>
    public void Record(double overshoot, double residual)
    {
        history[++checks] = AtLimit ? Factor : Factor * Math.Exp(-Math.Clamp(overshoot, -0.1, 0.1));
        if (residual < best.Residual || residual < rule.Overall)
            best = (residual, checks);
        else if (checks - best.Check >= 8)
            (Relaxation, gain, best) = (Math.Max(0.7, Relaxation - 0.3), Relaxation > 0.7 || residual < 0.03 ? gain : Math.Max(0.01, gain / 2), (residual, checks));
    }

    public (CollapseKind Kind, double Factor)? Verdict(double overall, double local)
    {
        if (ravelling <= Collapse.Lowest)
            return (CollapseKind.BelowRange, Collapse.Lowest);
        if (Passes < 20)
            return null;
        double estimate = history[checks], least = estimate, most = estimate;
        foreach (var earlier in history.AsSpan((2 * checks / 3)..checks))
            (least, most) = (Math.Min(least, earlier), Math.Max(most, earlier));

        // Stresses in equilibrium that overstep the cone by less than `local` prove that F·(1 − local) is safe.
        if (least >= Ceiling && local < 0.2)
            return (CollapseKind.AboveRange, Collapse.Highest);
        if (least >= ravelling * (1 - rule.Drift) && local < rule.Local)
            return (CollapseKind.Ravels, ravelling);
        if (most <= Floor && Passes >= 100)
            return (CollapseKind.BelowRange, Collapse.Lowest);

        // Soil with no effective stress has no strength to hold its residual against. So in the end a much smaller overall residual stands in for that test.
        var balanced = (overall < rule.Overall && local < rule.Local) || (Passes >= 0.6 * rule.MostPasses && overall < rule.Overall / 10);

        // A very low F turns friction angles towards 90°, where it hardly bears on strength and creeps for ever.
        if (most - least < rule.Drift * Math.Max(1, Passes / (Factor < 0.8 ? 300.0 : 1000)) * Factor && balanced && !AtLimit)
            return (CollapseKind.Slides, Math.Min(estimate, ravelling));
        if (Passes < rule.MostPasses && double.IsFinite(Factor + local))
            return null;

        // An F that never settles may still be far enough from 1 to say whether the slope fails.
        return Math.Min(least, Factor) * (1 - 2 * local) is >= 1 and var safe ? (CollapseKind.AboveRange, safe)
            : most < 0.5 && overall < rule.Overall ? (CollapseKind.BelowRange, 2 * most)
            : (CollapseKind.NotConverged, Factor);
    }

    private double Limit(double factor) => Math.Max(Floor, Math.Min(factor, Math.Min(ravelling, Ceiling)));
}
