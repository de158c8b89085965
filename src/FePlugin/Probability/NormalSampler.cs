namespace FePlugin.Probability;

/// <summary>
/// A named run of normals. Studies that share a name and a seed share its numbers, whatever else differs.
/// </summary>
internal sealed record NormalStream(string Name, int Count);

/// <summary>Draws the standard normals of a realisation from the seed and its number alone.</summary>
/// <param name="seed">The study's seed.</param>
/// <param name="strata">For a Latin hypercube, the number of samples; null for plain Monte Carlo.</param>
internal sealed class NormalSampler(long seed, int? strata = null)
{
    public void Fill(int number, IReadOnlyList<NormalStream> streams, Span<double> normals)
    {
        var at = 0;
        foreach (var (name, count) in streams)
        {
            if (count == 0)
                continue;
            var stream = default(RandomBits).Branch(seed).Branch(name);
            RandomBits own = stream.Branch(number),
                shuffles = stream.Branch(-1);
            if (strata is not { } n)
                own.Normals(normals.Slice(at, count));
            else
            {
                for (var k = 0; k < count; k++)
                    normals[at + k] = StandardNormal.Quantile(
                        Math.Min((shuffles.Branch(k).Shuffle(number - 1, n) + own.Uniform(k)) / n, 1 - 1e-16)
                    );
            }

            at += count;
        }
    }
}
