using FePlugin.Reliability;

namespace FePlugin.Studies.Plans;

/// <summary>[sampling].</summary>
/// <param name="Method">One of <see cref="Methods"/>.</param>
/// <param name="Samples">In subset simulation, for each level; with a target, the least.</param>
/// <param name="Seed">Of the random numbers.</param>
internal sealed record Sampling(string Method, int Samples, long Seed)
{
    public const string MonteCarlo = "monte-carlo", LatinHypercube = "latin-hypercube", Subset = "subset", Unscented = "unscented";

    public static IReadOnlyList<string> Methods { get; } = [MonteCarlo, LatinHypercube, Subset, Unscented];

    /// <summary>Go on until the risk has this coefficient of variation.</summary>
    public double? TargetCov { get; init; }

    /// <summary>Give up on that target here.</summary>
    public int MostSamples { get; init; }

    /// <summary>Of the unscented transform; null to choose it.</summary>
    public double? Alpha { get; init; }

    /// <summary>Whether what is solved next depends on earlier results.</summary>
    public bool Adapts => Samples > 0 && (Method == Subset || TargetCov is not null);

    /// <summary>How many realisations there are; null if only the plan can say.</summary>
    public int? FixedCount => Adapts || Method == Unscented ? null : Samples;

    public NormalSampler Sampler => new(Seed, Method == LatinHypercube ? Samples : null);
}
