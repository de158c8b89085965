namespace FePlugin.LimitEquilibrium;

/// <summary>
/// Chooses a few surfaces to stand for all (Jiang et al. 2018): surfaces whose FS go together fail together.
/// </summary>
internal sealed class RepresentativeSurfaces(int count)
{
    private readonly (double Sum, double Squares, double Products)[] sums = new (double, double, double)[count];
    private int samples;

    /// <summary>
    /// Takes one pilot sample: the FS of every surface, the one that is critical at mean properties first.
    /// </summary>
    public void Add(ReadOnlySpan<float> factors)
    {
        samples++;
        for (var s = 0; s < sums.Length; s++)
        {
            sums[s].Sum += factors[s];
            sums[s].Squares += (double)factors[s] * factors[s];
            sums[s].Products += (double)factors[s] * factors[0];
        }
    }

    /// <summary>
    /// Cuts the range of correlation with the critical surface into equal bins, and keeps the first surface of each,
    /// which is its weakest.
    /// </summary>
    public List<int> Choose(int groups)
    {
        double[] correlations = [.. Enumerable.Range(0, count).Select(CorrelationOf)];
        var least = correlations.Min();
        var range = Math.Max(1e-6, correlations.Max() - least);
        int BinOf(int s) => Math.Min(groups - 1, (int)(groups * (correlations[s] - least) / range));
        return [.. Enumerable.Range(0, count).DistinctBy(BinOf)];
    }

    private double CorrelationOf(int surface)
    {
        double Spread(int s) => Math.Sqrt(Math.Max(0, sums[s].Squares - sums[s].Sum * sums[s].Sum / samples));
        var spreads = Spread(surface) * Spread(0);
        return spreads > 1e-6 ? (sums[surface].Products - sums[surface].Sum * sums[0].Sum / samples) / spreads : 0;
    }
}
