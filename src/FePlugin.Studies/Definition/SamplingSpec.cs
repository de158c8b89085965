using FePlugin.Probability;
using FePlugin.Soils;
using FePlugin.Studies.Sampling;

namespace FePlugin.Studies.Definition;

/// <summary>[sampling].</summary>
/// <param name="Method">One of <see cref="Methods"/>.</param>
/// <param name="Samples">In subset simulation, for each level; with a target, the least.</param>
/// <param name="Seed">Of the random numbers.</param>
internal sealed record SamplingSpec(string Method, int Samples, long Seed)
{
    public const string MonteCarlo = "monte-carlo",
        LatinHypercube = "latin-hypercube",
        Subset = "subset",
        Unscented = "unscented";

    private static readonly OrderedDictionary<string, Kind> Kinds = new()
    {
        [MonteCarlo] = new(
            (sampling, ground) =>
                sampling.TargetCov is null ? new SamplingPlan(sampling, ground) : new TargetPlan(sampling, ground)
        ),
        [LatinHypercube] = new((sampling, ground) => new(sampling, ground)),
        [Subset] = new((sampling, ground) => new SubsetPlan(sampling, ground), Adapts: true),
        [Unscented] = new((sampling, ground) => new UnscentedPlan(sampling, ground), ChoosesCount: true),
    };

    public static IReadOnlyList<string> Methods => Kinds.Keys;

    /// <summary>Go on until the risk has this coefficient of variation.</summary>
    public double? TargetCov { get; init; }

    /// <summary>Give up on that target here.</summary>
    public int MostSamples { get; init; }

    /// <summary>Of the unscented transform; null to choose it.</summary>
    public double? Alpha { get; init; }

    /// <summary>Whether what is solved next depends on earlier results.</summary>
    public bool Adapts => Samples > 0 && (Kinds[Method].Adapts || TargetCov is not null);

    /// <summary>Whether the model, and not <see cref="Samples"/>, decides how many solves there are.</summary>
    public bool ChoosesCount => Samples > 0 && Kinds[Method].ChoosesCount;

    /// <summary>How many realisations there are; null if only the plan can say.</summary>
    public int? FixedCount => Adapts || ChoosesCount ? null : Samples;

    public NormalSampler Sampler => new(Seed, Method == LatinHypercube ? Samples : null);

    public SamplingPlan PlanFor(GroundModel ground) =>
        Samples == 0 ? new(this, ground) : Kinds[Method].Plan(this, ground);

    private sealed record Kind(
        Func<SamplingSpec, GroundModel, SamplingPlan> Plan,
        bool Adapts = false,
        bool ChoosesCount = false
    );
}
