namespace FePlugin.Calibration;

/// <summary>
/// The four retention models calibrated on the same points, each equally likely beforehand (Liu et al. 2024, section
/// 2).
/// </summary>
/// <param name="Priors">The set that was used wherever the user gave none.</param>
/// <param name="Models">In the order of <see cref="RetentionModel.All"/>.</param>
internal sealed record RetentionCalibration(PriorSet Priors, IReadOnlyList<Posterior> Models)
{
    public const int Steps = 10_000;

    public Posterior Likeliest => Models.MaxBy(m => m.LogEvidence)!;

    /// <summary>The paper's priors if the best `vgm` fit lies inside them, or else wide ones around that fit.</summary>
    /// <param name="points">The data.</param>
    /// <param name="ends">The priors of the saturated and the residual value.</param>
    /// <param name="name">The set to take whatever the fit, if any.</param>
    public static PriorSet ChoosePriors(IReadOnlyList<RetentionPoint> points, Prior[] ends, string? name = null)
    {
        var vgm = RetentionModel.All[0];
        var suctions = points.Select(p => p.Suction).Where(s => s > 0).ToList();
        var anyA = new Prior(suctions.Min() / 100, suctions.Max() * 100, Logarithmic: true);
        var anyN = new Prior(1, 20, Logarithmic: true);
        var best = new RetentionProblem(vgm, [anyA, anyN, default, .. ends], points).BestFit();
        var fractions = PriorSet.Paper.For(vgm).Zip(best, (prior, value) => prior.FractionOf(value));
        var inside = fractions.All(fraction => fraction is > 0 and < 1);
        return name == PriorSet.PaperName || (name is null && inside)
            ? PriorSet.Paper
            : PriorSet.Wide(best[RetentionModel.A]);
    }

    public double Probability(Posterior model) =>
        1 / Models.Sum(other => Math.Exp(other.LogEvidence - model.LogEvidence));
}
