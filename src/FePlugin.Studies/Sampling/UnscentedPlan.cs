using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Soils;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Sampling;

/// <summary>The unscented transform: two solves for each standard normal, and one at the centre.</summary>
internal sealed class UnscentedPlan(SamplingSpec sampling, RandomSpace space) : SamplingPlan(sampling, space)
{
    // Xiang et al. (2021) recommend the method only above this.
    private const double LeastPf = 0.07;

    // How far out the points may lie, in standard deviations.
    private const double WidestSpread = 10;
    private const double NarrowestSpread = 0.2;

    private readonly UnscentedTransform transform = new(space.Dimension, space.Alpha ?? 1);

    public override int Last => transform.Count;

    public override string Description =>
        Invariant(
            $"the unscented transform: {Wording.Count(Last, "solve")} for {Wording.Count(transform.Dimension, "random variable")}, at {transform.Spread:0.##} standard deviations"
        );

    public override string Assumption =>
        "FS is taken to be normal, with the mean and spread that the unscented transform gives. β is (mean − 1)/sd, and the risk is Pf times the volume at the centre point. The method gives no interval.";

    /// <summary>The scales that are tried in turn, from the standard form down.</summary>
    public static IEnumerable<UnscentedTransform> Narrowing(int dimension)
    {
        var tried = new UnscentedTransform(dimension, Math.Min(1, WidestSpread / Math.Sqrt(dimension)));
        while (tried.Spread > NarrowestSpread)
        {
            yield return tried;
            tried = tried with { Alpha = 0.8 * tried.Alpha };
        }

        yield return tried;
    }

    /// <summary>The widest scale whose points leave no property's valid range.</summary>
    public static double AlphaFor(GroundModel ground)
    {
        bool StaysInRange(UnscentedTransform tried) =>
            Enumerable
                .Range(1, tried.Count)
                .All(number => ground.Realise(number, normals => tried.Fill(number, normals)).Clipped == 0);

        var scales = Narrowing(ground.Dimension).ToList();
        return scales.SkipLast(1).FirstOrDefault(StaysInRange, scales[^1]).Alpha;
    }

    public override Conclusion Conclude(SampleStatistics statistics)
    {
        var volume = statistics.First is { Number: 1, Status: Status.Ok } centre ? centre.Mass?.Volume : null;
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
        List<Notice> warnings =
            pf >= LeastPf
                ? []
                :
                [
                    "The unscented transform is meant for a Pf above 7 %. Below that it can be wrong many times over: use Monte Carlo or subset simulation.",
                ];
        if (Space.HasFields)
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
