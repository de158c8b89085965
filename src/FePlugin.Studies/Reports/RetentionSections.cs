using System.Xml.Linq;
using FePlugin.Reliability;
using FePlugin.Studies.Outputs;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>The part of a report that sets the retention models side by side.</summary>
internal static class RetentionSections
{
    public static IEnumerable<XElement> Write(ScenarioResults results)
    {
        foreach (var shares in results.Retention.Where(s => s.Models.Count > 0))
        {
            var rows = shares.Models.Select(m => Row(m.Model.Model.Title, m.Model.Probability, m.Samples, m.Fs, m.Estimate));
            yield return Tag("h2", $"Retention models of {shares.Soil}");
            yield return Table(
                ["Model", "Probability", "Samples", "Mean FS", "sd", "Pf", "95 % interval", "β"],
                shares.Models.Count == 1 ? rows : rows.Prepend(Row("Averaged", 1, results.Tally.Count, results.Tally.Fs, results.Estimate)));
            if (shares.Models.Count == 1)
                continue;
            if (shares is { Within: { } within, Between: { } between } && within + between > 0)
            {
                yield return Tag("p", $"The variance of FS is {Phrases.Digits(within)} within models, from parameters and fields, and {Phrases.Digits(between)} between them ({Phrases.Percent(between / (within + between))}). "
                    + $"Sampling alone would put about {Phrases.Digits(shares.BetweenByChance, 2)} between them.");
            }

            yield return Tag("p", Prose((shares.MeanBeta is { } mean ? Invariant($"The weighted mean of the models' β is {mean:0.00}. It tends to overstate safety: use the β of the averaged Pf. ") : "")
                + "Each model is drawn as often as it is likely, so the figures of an unlikely one are rough, above all in subset simulation. To sample each in full, sweep `retention.model`."));
        }
    }

    private static object?[] Row(string name, double probability, int samples, Moments fs, Estimate estimate) =>
    [
        name, Phrases.Weight(probability), Phrases.Digits(samples, 9), Phrases.Factor(fs.Mean), Phrases.Digits(fs.Sd), Phrases.Pf(estimate),
        estimate.PfInterval is var (low, high) ? $"{Phrases.Percent(low)} to {Phrases.Percent(high)}" : "–", Phrases.Beta(estimate),
    ];
}
