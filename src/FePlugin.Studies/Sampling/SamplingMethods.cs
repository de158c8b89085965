using FePlugin.Studies.Definition;

namespace FePlugin.Studies.Sampling;

/// <summary>The values of `sampling.method`. A new method is one more entry here.</summary>
internal static class SamplingMethods
{
    private static readonly OrderedDictionary<string, Method> All = new()
    {
        [SamplingSpec.MonteCarlo] = new(
            (spec, space) => spec.TargetCov is null ? new SamplingPlan(spec, space) : new TargetPlan(spec, space)
        ),
        [SamplingSpec.LatinHypercube] = new((spec, space) => new SamplingPlan(spec, space)),
        [SamplingSpec.Subset] = new((spec, space) => new SubsetPlan(spec, space), Adapts: true),
        [SamplingSpec.Unscented] = new((spec, space) => new UnscentedPlan(spec, space), ChoosesCount: true),
    };

    public static IReadOnlyList<string> Names => All.Keys;

    extension(SamplingSpec spec)
    {
        /// <summary>Whether what is solved next depends on earlier results.</summary>
        public bool Adapts => spec.Samples > 0 && (All[spec.Method].Adapts || spec.TargetCov is not null);

        /// <summary>Whether the model, and not `sampling.samples`, decides how many solves there are.</summary>
        public bool ChoosesCount => spec.Samples > 0 && All[spec.Method].ChoosesCount;

        /// <summary>How many realisations there are; null if only the plan can say.</summary>
        public int? FixedCount => spec.Adapts || spec.ChoosesCount ? null : spec.Samples;
    }

    public static SamplingPlan PlanFor(this SamplingSpec spec, RandomSpace space) =>
        spec.Samples == 0 ? new SamplingPlan(spec, space) : All[spec.Method].Plan(spec, space);

    private sealed record Method(
        Func<SamplingSpec, RandomSpace, SamplingPlan> Plan,
        bool Adapts = false,
        bool ChoosesCount = false
    );
}
