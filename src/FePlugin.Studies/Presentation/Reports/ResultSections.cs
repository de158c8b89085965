using System.Xml.Linq;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Notices;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Results;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>The parts of a report that need only outcomes, wherever they came from.</summary>
/// <param name="results">What was found.</param>
/// <param name="gallery">Takes the figures.</param>
/// <param name="prefix">Starts the name of each figure.</param>
internal sealed class ResultSections(ScenarioResults results, Gallery gallery, string prefix)
{
    private readonly SampleStatistics statistics = results.Statistics;

    public IEnumerable<XElement> Answer()
    {
        yield return Tag(
            "div.cards",
            Headlines
                .Answer(results)
                .Select(line =>
                    Tag(
                        "div.card",
                        Tag("div.label", line.Label),
                        Tag("div.value", line.Value),
                        Tag("div.evidence", line.Evidence)
                    )
                )
        );
        foreach (var (criterion, verdict, reason) in Headlines.Verdicts(results))
            yield return Tag(
                $"p.verdict.{verdict.Word()}",
                Tag("strong", $"{criterion}: {verdict.Word()}"),
                $" ({reason})."
            );
        if (Warnings(results.Warnings) is { } warnings)
            yield return warnings;
    }

    public IEnumerable<XElement> Statistics()
    {
        if (statistics.Fs.Count < 2 || !results.Conclusion.IsSample)
            yield break;
        yield return Tag("h2", "Factor of safety");
        yield return Tag(
            "div.pairs",
            gallery.Add(prefix + "fs-histogram", "The distribution of the factor of safety.", () =>
                StatisticsFigures.Histogram(statistics)
            ),
            results.Exhibits.Specimens.Any(s => s.Fs is not null)
                ? gallery.Add(
                    prefix + "volume-against-fs",
                    "Sliding volume against the factor of safety, for "
                        + $"{Shown(results.Exhibits.Specimens.Count(s => s.Fs is not null))}.",
                    () => StatisticsFigures.VolumeAgainstFs(results)
                )
                : null,
            gallery.Add(prefix + "fs-convergence", "How the mean factor of safety settles.", () =>
                StatisticsFigures.MeanConvergence(results)
            ),
            results.Conclusion.Levels is not null
                ? gallery.Add(prefix + "subset-levels", "The lower tail of the factor of safety, level by level.", () =>
                    StatisticsFigures.Levels(results)
                )
                : gallery.Add(prefix + "pf-convergence", "How the probability of failure settles.", () =>
                    StatisticsFigures.PfConvergence(results)
                )
        );
    }

    /// <summary>The mean case, the weakest realisation, and all slip surfaces.</summary>
    /// <param name="view">The section.</param>
    /// <param name="weakest">The realisation to show.</param>
    /// <param name="recall">Gives an outcome its movement, if it can.</param>
    public IEnumerable<XElement> Mechanisms(SectionView view, Outcome? weakest, Func<Outcome, Outcome> recall)
    {
        if (statistics.AtMeans?.Mass is null && weakest?.Mass is null)
            yield break;
        yield return Tag("h2", "Failure mechanisms");
        if (statistics.AtMeans is { Mass: not null } mean)
            yield return gallery.Add(prefix + "mean-mechanism", "The mechanism with mean properties.", () =>
                SectionFigures.Mechanism(view, recall(mean))
            );
        if (weakest is { Mass: not null })
            yield return gallery.Add(
                prefix + "weakest-mechanism",
                "The mechanism of the "
                    + $"{(statistics.Count == 1 ? "" : weakest.Fs is null ? "first " : "weakest ")}realisation.",
                () => SectionFigures.Mechanism(view, recall(weakest))
            );
        var onSection = results.Exhibits.Specimens.Where(s => s.Slips.Length > 0).ToLookup(s => view.Holds(s.Slips));
        if (onSection[true].ToList() is [_, _, ..] drawn)
        {
            var others = onSection[false].Any()
                ? $" Left out, as lying outside this section: {Wording.Count(onSection[false].Count(), "realisation")}."
                : "";
            yield return gallery.Add(
                prefix + "slip-surfaces",
                $"The slip surfaces of {Shown(drawn.Count)}.{others}",
                () => SectionFigures.Slips(view, drawn, statistics.AtMeans?.Mass)
            );
        }

        if (!results.Conclusion.Counted || !results.HasPf || statistics.Shares.All() is not [_, ..] shares)
            yield break;
        yield return Tag("h2", "Where the risk lies");
        yield return gallery.Add(
            prefix + "governing-surfaces",
            "Each surface that governs a failure: "
                + $"{Numerals.Digits(shares.Count, 9)} in all. The largest shares of the risk are in colour.",
            () => SectionFigures.Governing(view, shares)
        );
        yield return Table(
            ["", "Centre", "Radius, m", "Volume, m³/m", "Failures", "Share of Pf", "Share of risk"],
            shares
                .Take(15)
                .Select(
                    (s, i) =>
                        (object?[])
                            [
                                Invariant($"{i + 1}"),
                                Invariant($"({s.Circle.Centre.X:0.00}, {s.Circle.Centre.Y:0.00})"),
                                Invariant($"{s.Circle.Radius:0.00}"),
                                Numerals.Digits(s.Volume),
                                Numerals.Digits(s.Failures, 9),
                                Numerals.Percent(s.OfPf),
                                Numerals.Percent(s.OfRisk),
                            ]
                )
        );
    }

    public static IEnumerable<XElement> Assumptions(IEnumerable<string> assumptions) =>
        [
            Tag("h2", "Assumptions"),
            List(
                "ul",
                assumptions.Append(
                    "A slide is deep if it comes out beyond the toe or passes below the toe's level, by more "
                        + "than about an element or 8 % of the slope's height; otherwise it is shallow."
                )
            ),
        ];

    /// <summary>Which realisations a figure of so many shows.</summary>
    private string Shown(int count) =>
        count == statistics.Count ? Invariant($"all {count:N0} realisations")
        : count == 2 * Exhibits.MostDrawn
            ? Invariant(
                $"the first {Exhibits.MostDrawn:N0} realisations and the {Exhibits.MostDrawn:N0} weakest of the rest"
            )
        : Invariant($"{count:N0} of the {statistics.Count:N0} realisations");
}
