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

    public override Notice Description => new Notice("sampling-unscented", Last, transform.Dimension, transform.Spread);

    public override Notice Assumption => new Notice("interval-of-unscented");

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
            return new(new(), new Notice("evidence-points-missing"))
            {
                Counted = false,
                IsSample = false,
                Warnings = [new Notice("unscented-points-missing", Last, statistics.Fs.Count)],
            };
        if (Space.Alpha is null)
            return new(new(), new Notice("evidence-scale-missing"))
            {
                Counted = false,
                IsSample = false,
                Warnings = [new Notice("unscented-scale-unknown")],
            };
        var (mean, sd) = transform.Moments(statistics.FsValues);
        var pf = sd > 0 ? StandardNormal.Cdf((1 - mean) / sd) : (double?)null;
        List<Notice> warnings = pf >= LeastPf ? [] : [new Notice("unscented-pf-too-low")];
        if (Space.HasFields)
            warnings.Add(new Notice("unscented-on-fields"));
        if (transform.Spread < 0.5)
            warnings.Add(new Notice("unscented-narrow", transform.Spread));
        return new(
            new()
            {
                Pf = pf,
                Beta = sd > 0 ? (mean - 1) / sd : null,
                Risk = pf * volume,
            },
            new Notice("evidence-unscented", Last)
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
