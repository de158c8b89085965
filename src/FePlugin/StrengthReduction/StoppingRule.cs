namespace FePlugin.StrengthReduction;

/// <summary>
/// When the splitting passes end. All three tests must hold: F alone can stay level, 10 % too high, until a small slip
/// takes over.
/// </summary>
/// <param name="Drift">The most that F may have moved in the last third of the passes, as a fraction.</param>
/// <param name="Overall">The largest residual stress of the whole mesh, against its plastic part.</param>
/// <param name="Local">
/// The largest residual stress in any one element, as the fraction of F that would take it up.
/// </param>
/// <param name="MostPasses">After this many, a case gets at best a bound.</param>
internal sealed record StoppingRule(double Drift, double Overall, double Local, int MostPasses)
{
    // Chosen by trial on rough fields. With 0.002 and 0.004, undrained cases stopped up to 0.8 % low.
    private const double UsualDrift = 0.001;
    private const double UsualOverall = 0.003;

    // A hidden small slip shows from the start in its own elements' residual. The value was chosen by trial, on 136
    // random realisations.
    private const double UsualLocal = 0.01;

    // A case that still swings after this many, as in soil that heaves, may swing for ever. The value was chosen by
    // trial.
    private const int UsualMostPasses = 5000;

    // The drift allowed grows in proportion to the passes beyond this many. The value was chosen by trial.
    private const double EasesAfter = 1000;

    // A very low F turns friction angles towards 90°, where it hardly bears on strength and creeps for ever. So under
    // this F the easing starts sooner. Both values were chosen by trial.
    private const double CreepingFactor = 0.8;
    private const double CreepEasesAfter = 300;

    // Soil with no effective stress has no strength to hold its residual against. So after this share of the passes, an
    // overall residual so many times smaller stands in for the local test. Both were chosen by trial on the hard cases.
    private const double StandInFrom = 0.6;
    private const double StandInTightening = 10;

    /// <summary>
    /// On rough fields that it was not tuned on, this leaves FS within 0.6 % of a run to a tenth of its tolerances
    /// (docs/verification.md).
    /// </summary>
    public static StoppingRule Usual { get; } =
        new(Drift: UsualDrift, Overall: UsualOverall, Local: UsualLocal, MostPasses: UsualMostPasses);

    /// <summary>Whether F has stopped moving.</summary>
    /// <param name="spread">Of its estimates over the last third of the passes.</param>
    /// <param name="factor">F now.</param>
    /// <param name="passes">So far.</param>
    public bool IsLevel(double spread, double factor, int passes)
    {
        var easesAfter = factor < CreepingFactor ? CreepEasesAfter : EasesAfter;
        var easing = Math.Max(1, passes / easesAfter);
        return spread < Drift * easing * factor;
    }

    /// <summary>Whether the stresses are near enough to equilibrium, in the whole mesh and in every element.</summary>
    public bool IsBalanced(double overall, double local, int passes)
    {
        if (overall < Overall && local < Local)
            return true;
        var isLate = passes >= StandInFrom * MostPasses;
        return isLate && overall < Overall / StandInTightening;
    }
}
