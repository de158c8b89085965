using FePlugin.Probability;

namespace FePlugin.Studies.Definition;

/// <summary>[sampling].</summary>
/// <param name="Method">The value of `sampling.method`.</param>
/// <param name="Samples">In subset simulation, for each level; with a target, the least.</param>
/// <param name="Seed">Of the random numbers.</param>
internal sealed record SamplingSpec(string Method, int Samples, long Seed)
{
    public const string MonteCarlo = "monte-carlo",
        LatinHypercube = "latin-hypercube",
        Subset = "subset",
        Unscented = "unscented";

    /// <summary>Go on until the risk has this coefficient of variation.</summary>
    public double? TargetCov { get; init; }

    /// <summary>Give up on that target here.</summary>
    public int MostSamples { get; init; }

    /// <summary>Of the unscented transform; null to choose it.</summary>
    public double? Alpha { get; init; }

    public NormalSampler Sampler => new(Seed, Method == LatinHypercube ? Samples : null);
}
