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
    public static StoppingRule Usual { get; } = new(0.001, 0.003, 0.01, 5000);
}
