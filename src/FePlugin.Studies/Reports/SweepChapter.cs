using System.Xml.Linq;
using FePlugin.Studies.Figures;
using FePlugin.Studies.Outputs;
using static FePlugin.Studies.Reports.Html;

namespace FePlugin.Studies.Reports;

/// <summary>The part of a report that compares its scenarios.</summary>
internal static class SweepChapter
{
    private const int MostParameters = 4;

    private static readonly (string Name, string Label, Func<ScenarioResults, double?> Of)[] Measures =
    [
        ("fs", "Mean factor of safety", s => s.MeanFs ?? s.Tally.AtMeans?.Fs),
        ("pf", "Probability of failure, %", s => s.Pf > 0 ? 100 * s.Pf : null),
        ("beta", "Reliability index β", s => s.Beta),
        ("volume", "Mean sliding volume, m³/m", s => s.Tally.Volume.Mean ?? s.Tally.AtMeans?.Mass?.Volume),
        ("mode", "Deep slides, %", s => s.Tally.Deep + s.Tally.Shallow > 0 ? 100.0 * s.Tally.Deep / (s.Tally.Deep + s.Tally.Shallow) : null),
    ];

    public static IEnumerable<XElement> Write(IReadOnlyList<ScenarioResults> scenarios, Gallery gallery)
    {
        var rows = Phrases.Comparison(scenarios).ToList();
        yield return Table(rows[0], rows.Skip(1).Select((row, s) => (object?[])[row[0], Tag("a", new XAttribute("href", Invariant($"#scenario-{s + 1}")), row[1]), .. row[2..]]));
        if (scenarios.Count(s => s.Warnings.Count > 0) is > 0 and var warned)
            yield return Tag("p.notice", Invariant($"{warned} of the {scenarios.Count} scenarios have warnings, which are in their own sections below."));
        yield return Tag("h2", "Comparison");
        yield return Tag("p", "Scenarios draw the same random numbers, so their differences are not sampling noise wherever they share a field. Where no realisation failed, Pf has only an upper bound, and is left out of the charts.");
        yield return gallery.Add("fs-by-scenario", "The distributions of the factor of safety, side by side.", () => SweepFigures.Distributions(scenarios), 860, 320);
        var varied = scenarios.SelectMany(s => s.Brief.Parameters).GroupBy(p => p.Key).Where(values => values.DistinctBy(p => p.Value.ToString()).Count() > 1).Select(values => values.Key);
        foreach (var (p, key) in varied.Take(MostParameters).Index())
        {
            yield return Tag("h3", $"Against {key}");
            yield return Tag("div.pairs", Measures.Where(m => scenarios.Any(s => m.Of(s) is not null && s.Brief.Parameters.Any(given => given.Key == key))).Select(m =>
                gallery.Add(Invariant($"{m.Name}-against-{p + 1}"), $"{m.Label.Split(',')[0]} against {key}.", () => SweepFigures.Against(scenarios, key, m.Label, m.Of))).ToList());
        }
    }
}
