using System.Xml.Linq;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Presentation.Figures;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>The part of a report that compares its scenarios.</summary>
internal static class SweepChapter
{
    private const int MostParameters = 4,
        MostWarnings = 12;

    private static readonly (string Name, string Label, Func<ScenarioResults, double?> Of)[] Measures =
    [
        ("fs", "Mean factor of safety", s => s.Statistics.Count > 0 ? s.MeanFs : s.Statistics.AtMeans?.Fs),
        ("pf", "Probability of failure, %", s => s.Pf > 0 ? 100 * s.Pf : null),
        ("beta", "Reliability index β", s => s.Beta),
        ("risk", "Risk, m³/m", s => s.Pf > 0 ? s.Estimate.Risk : null),
        ("volume", "Mean sliding volume, m³/m", s => s.Volume),
        ("mode", "Deep slides, %", s => 100 * s.Statistics.DeepShare),
    ];

    public static IEnumerable<XElement> Write(RunResults run, Gallery gallery)
    {
        var (scenarios, rows, warnings) = (run.Scenarios, Headlines.Comparison(run.Scenarios), run.Warnings.ToList());
        yield return Table(
            rows[0],
            rows.Skip(1)
                .Select(
                    (row, s) =>
                        (object?[])
                            [
                                row[0],
                                Tag("a", new XAttribute("href", Invariant($"#scenario-{s + 1}")), row[1]),
                                .. row[2..],
                            ]
                )
        );
        if (
            Warnings(
                warnings.Count > MostWarnings
                    ?
                    [
                        .. warnings.Take(MostWarnings),
                        Invariant($"{warnings.Count - MostWarnings:N0} more are in the scenarios' own sections below."),
                    ]
                    : warnings
            ) is
            { } notice
        )
            yield return notice;
        yield return Tag("h2", "Comparison");
        yield return Tag(
            "p",
            "Scenarios draw the same random numbers, so their differences are not sampling noise wherever they share a field. Where no realisation failed, Pf has only an upper bound, and is left out of the charts."
        );
        if (
            scenarios.Any(s =>
                s.Statistics.AtMeans?.Fs is not null || (s.Conclusion.IsSample && s.Statistics.Fs.Count > 0)
            )
        )
            yield return gallery.Add(
                "fs-by-scenario",
                "The factor of safety in each scenario, numbered as in the table.",
                () => SweepFigures.Distributions(scenarios),
                860,
                320
            );
        var varied = scenarios
            .SelectMany(s => s.Brief.Parameters)
            .GroupBy(p => p.Key)
            .Where(values => values.DistinctBy(p => p.Value.ToString()).Count() > 1)
            .Select(values => values.Key);
        foreach (var (p, key) in varied.Take(MostParameters).Index())
        {
            yield return Tag("h3", $"Against {key}");
            yield return Tag(
                "div.pairs",
                Measures
                    .Where(m =>
                        scenarios.Any(s => m.Of(s) is not null && s.Brief.Parameters.Any(given => given.Key == key))
                    )
                    .Select(m =>
                        gallery.Add(
                            Invariant($"{m.Name}-against-{p + 1}"),
                            $"{m.Label.Split(',')[0]} against {key}.",
                            () => SweepFigures.Against(scenarios, key, m.Label, m.Of)
                        )
                    )
                    .ToList()
            );
        }
    }
}
