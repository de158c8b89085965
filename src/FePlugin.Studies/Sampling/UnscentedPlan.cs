using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Sampling;

/// <summary>The unscented transform: two solves for each standard normal, and one at the centre.</summary>
internal sealed class UnscentedPlan : SamplingPlan
{
    private const double LeastPf = 0.07,
        WidestSpread = 10;

    private readonly UnscentedTransform transform;

    public UnscentedPlan(SamplingSpec sampling, GroundModel ground)
        : base(sampling, ground)
    {
        // The standard form, unless its points would leave a property's valid range.
        transform = new(Ground.Dimension, sampling.Alpha ?? Math.Min(1, WidestSpread / Math.Sqrt(Ground.Dimension)));
        while (
            sampling.Alpha is null
            && transform.Spread > 0.2
            && Enumerable.Range(1, transform.Count).Any(number => Realise(number).Clipped > 0)
        )
            transform = transform with { Alpha = 0.8 * transform.Alpha };
    }

    public override int Last => transform.Count;

    public override string Description =>
        Invariant(
            $"the unscented transform: {Wording.Count(Last, "solve")} for {Wording.Count(transform.Dimension, "random variable")}, at {transform.Spread:0.##} standard deviations"
        );

    public override string Assumption =>
        "FS is taken to be normal, with the mean and spread that the unscented transform gives. β is (mean − 1)/sd, and the risk is Pf times the volume at the centre point. The method gives no interval.";

    public override Conclusion Conclude(SampleStatistics statistics)
    {
        var volume = statistics.Specimens.FirstOrDefault(s => s.Number == 1)?.Volume;
        if (statistics.Fs.Count < Last)
            return new(new(), "it needs an FS at every point")
            {
                Counted = false,
                IsSample = false,
                Warnings =
                [
                    Invariant(
                        $"The unscented transform needs all of its {Last:N0} factors of safety, and has {statistics.Fs.Count:N0}."
                    ),
                ],
            };
        var (mean, sd) = transform.Moments(statistics.FsValues);
        var pf = sd > 0 ? StandardNormal.Cdf((1 - mean) / sd) : (double?)null;
        List<string> warnings =
            pf >= LeastPf
                ? []
                :
                [
                    "The unscented transform is meant for a Pf above 7 %. Below that it can be wrong many times over: use Monte Carlo or subset simulation.",
                ];
        if (Ground.Fields.Any(field => field?.Modes > 1))
            warnings.Add(
                "The unscented transform varies one mode of a random field at a time, and so misses slips that seek out weak zones. It tends to overstate safety there."
            );
        if (transform.Spread < 0.5)
            warnings.Add(
                Invariant(
                    $"The points lie only {transform.Spread:0.##} standard deviations out, which magnifies any noise in the solver's FS."
                )
            );
        return new(
            new()
            {
                Pf = pf,
                Beta = sd > 0 ? (mean - 1) / sd : null,
                Risk = pf * volume,
            },
            $"from the mean and spread of {Wording.Count(Last, "solve")}; no interval"
        )
        {
            Fs = (mean, sd),
            Counted = false,
            IsSample = false,
            Warnings = warnings,
        };
    }

    public override void Normals(int number, Span<double> normals) => transform.Fill(number, normals);
}
