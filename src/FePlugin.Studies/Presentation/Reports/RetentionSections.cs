using System.Xml.Linq;
using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Studies.Answers;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>The part of a report that sets the retention models side by side.</summary>
internal static class RetentionSections
{
    public static IEnumerable<XElement> Write(ScenarioResults results)
    {
        foreach (var shares in results.Retention.Where(s => s.Models.Count > 0))
        {
            var rows = shares.Models.Select(m =>
                Row(m.Model.Model.Title, m.Model.Probability, m.Samples, m.Fs, m.Estimate)
            );
            yield return Tag("h2", $"Retention models of {shares.Soil}");
            yield return Table(
                ["Model", "Probability", "Samples", "Mean FS", "sd", "Pf", "95 % interval", "β"],
                shares.Models.Count == 1
                    ? rows
                    : rows.Prepend(
                        Row("Averaged", 1, results.Statistics.Count, results.Statistics.Fs, results.Estimate)
                    )
            );
            if (shares.Models.Count == 1)
                continue;
            if (shares is { Within: { } within, Between: { } between } && within + between > 0)
            {
                yield return Tag(
                    "p",
                    $"The variance of FS is {Numerals.Digits(within)} within models, from parameters and "
                        + $"fields, and {Numerals.Digits(between)} between them "
                        + $"({Numerals.Percent(between / (within + between))}). "
                        + $"Sampling alone would put about {Numerals.Digits(shares.BetweenByChance, 2)} between them."
                );
            }

            yield return Tag(
                "p",
                Prose(
                    (
                        shares.MeanBeta is { } mean
                            ? Invariant($"The weighted mean of the models' β is {mean:0.00}. ")
                                + "It tends to overstate safety: use the β of the averaged Pf. "
                            : ""
                    )
                        + "Each model is drawn as often as it is likely, so the figures of an unlikely one are "
                        + "rough, above all in subset simulation. "
                        + "To sample each in full, sweep `retention.model`."
                )
            );
        }
    }

    private static object?[] Row(
        string name,
        double probability,
        int samples,
        RunningMoments fs,
        FailureEstimate estimate
    ) =>
        [
            name,
            Numerals.Weight(probability),
            Numerals.Digits(samples, 9),
            Numerals.Factor(fs.Mean),
            Numerals.Digits(fs.Sd),
            Phrases.Pf(estimate),
            estimate.PfInterval is var (low, high) ? $"{Numerals.Percent(low)} to {Numerals.Percent(high)}" : "–",
            Phrases.Beta(estimate),
        ];
}
