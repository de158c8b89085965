namespace FePlugin.StrengthReduction;

/// <summary>
/// Tunes the splitting passes of one case: their relaxation, the gain of the steps in F, and the size of the mechanism.
/// </summary>
/// <remarks>The comments say what each constant is for. The values were chosen by trial on the hard cases.</remarks>
internal sealed class Steering(StoppingRule rule)
{
    // A residual has stalled after this many checks without progress.
    private const int Patience = 8;

    // ω starts near 2, where the passes are fewest, and drops by a step at each stall to break a cycle.
    private const double FirstRelaxation = 1.85;
    private const double RelaxationStep = 0.3;
    private const double LeastRelaxation = 0.7;

    // Once ω can drop no further, each stall halves the steps in F down to this share, unless the residual is small.
    private const double LeastGain = 0.01;
    private const double SmallResidual = 0.03;

    // r starts small, since one that is much too large diverges.
    private const double FirstRate = 0.05;

    // The size wanted of z − σ against σ, where soil flows. The passes are fewest when the two are about as large.
    private const double FirstFlowShare = 1.2;

    // That share is halved down to this, while a smaller slip waits to take over.
    private const double LeastFlowShare = 0.024;

    // The local residual makes progress when it falls under this share of its best.
    private const double LocalProgress = 0.85;

    // A local residual above this, more than the whole of F would take up, is not taken for a smaller slip.
    private const double LargestSlipResidual = 1;

    // The mechanism is first scaled at the second check.
    private const int FirstRescalePass = 10;

    // It is at most halved or doubled at a time, and left alone while it is within 20 % of the size wanted.
    private const double LeastScale = 0.5;
    private const double MostScale = 2;
    private const double ShrinkBelow = 0.8;
    private const double GrowAbove = 1.2;

    // A local residual above this is in an element with no strength at all, which heaves.
    private const double Strengthless = 1e10;

    // Heave is forgotten from check to check up to this pass. From then on, soil that has heaved once counts as
    // heaving.
    private const int HeaveLastsAfter = 100;

    // Soil that heaves has no stress, so its flow would shrink the mechanism without end, until F had nothing to go by.
    // It may not shrink r under this.
    private const double LeastHeavingRate = 0.02;

    private double flowShare;
    private bool heaves;
    private Mark bestOverall;
    private Mark bestLocal;

    /// <summary>ω. Near 2 the passes are fewest, but F and the stresses can then chase each other in a cycle.</summary>
    public double Relaxation { get; private set; }

    /// <summary>The share of each step in ln F that is taken.</summary>
    public double Gain { get; private set; }

    /// <summary>r: the work of the load on the mechanism, against its work on the elastic movement.</summary>
    public double Rate { get; private set; }

    public void Start()
    {
        Relaxation = FirstRelaxation;
        Gain = 1;
        Rate = FirstRate;
        flowShare = FirstFlowShare;
        heaves = false;
        bestOverall = bestLocal = new(double.MaxValue, Check: 0);
    }

    /// <summary>Sets ω to 1, as a trial at a fixed F begins.</summary>
    public void RelaxPlainly() => Relaxation = 1;

    /// <summary>Damps the passes if the overall residual has stalled.</summary>
    public void WatchOverall(double residual, int check)
    {
        if (residual < bestOverall.Residual || residual < rule.Overall)
            bestOverall = new(residual, check);
        else if (bestOverall.HasStalled(check))
        {
            Damp(residual);
            bestOverall = new(residual, check);
        }
    }

    /// <summary>
    /// One place that stays overstressed when all else has settled is a smaller slip. It takes over the sooner, the
    /// smaller the mechanism that it must replace, so this asks for a smaller one.
    /// </summary>
    public void WatchForSmallerSlip(double overall, double local, int check, bool atLimit)
    {
        var showsNoSlip = overall >= rule.Overall || local < rule.Local || local > LargestSlipResidual;
        var improves = local < LocalProgress * bestLocal.Residual;
        if (showsNoSlip || improves)
            bestLocal = new(local, check);
        else if (bestLocal.HasStalled(check) && !atLimit)
        {
            flowShare = Math.Max(LeastFlowShare, flowShare / 2);
            bestLocal = new(local, check);
        }
    }

    public void WatchForHeave(double local, int passes) =>
        heaves = local > Strengthless || (heaves && passes > HeaveLastsAfter);

    /// <summary>Scales <see cref="Rate"/>, and returns the factor by which the mechanism must be scaled too.</summary>
    /// <param name="stressOverFlow">The size of σ against that of z − σ, where soil flows.</param>
    /// <param name="passes">So far.</param>
    public double Rescale(double stressOverFlow, int passes)
    {
        if (passes < FirstRescalePass)
            return 1;
        var scale = Math.Clamp(flowShare * stressOverFlow, LeastScale, MostScale);
        var heaveForbidsShrinking = heaves && scale * Rate < LeastHeavingRate;
        var grows = scale > GrowAbove;
        var shrinks = scale < ShrinkBelow && !heaveForbidsShrinking;
        if (!grows && !shrinks)
            return 1;
        Rate *= scale;
        return scale;
    }

    // A stalled residual first loses its over-relaxation, and only then are the steps in F damped.
    private void Damp(double residual)
    {
        var canRelaxLess = Relaxation > LeastRelaxation;
        var isSmall = residual < SmallResidual;
        if (!canRelaxLess && !isSmall)
            Gain = Math.Max(LeastGain, Gain / 2);
        Relaxation = Math.Max(LeastRelaxation, Relaxation - RelaxationStep);
    }

    /// <summary>The residual to beat, and the check at which it was set.</summary>
    private readonly record struct Mark(double Residual, int Check)
    {
        public bool HasStalled(int now) => now - Check >= Patience;
    }
}
