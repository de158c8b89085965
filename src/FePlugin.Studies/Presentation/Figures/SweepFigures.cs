using FePlugin.Studies.Answers;
using FePlugin.Studies.Results;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Presentation.Figures;

/// <summary>The figures that compare scenarios.</summary>
internal static class SweepFigures
{
    /// <summary>A box for each scenario: the quartiles, with whiskers to 5 and 95 %.</summary>
    public static Chart Distributions(IReadOnlyList<ScenarioResults> scenarios)
    {
        var chart = new Chart("Scenario", "Factor of safety");
        var boxes = scenarios
            .Select((s, i) => (X: i + 1.0, Values: s.Conclusion.IsSample ? s.Statistics.FsValues.ToList() : []))
            .Where(s => s.Values.Count > 0)
            .Select(s =>
                (
                    s.X,
                    At: Array.ConvertAll<double, double>([0, 0.05, 0.25, 0.5, 0.75, 0.95], fraction =>
                        DayStatistics.Percentile(s.Values, fraction)!.Value
                    )
                )
            )
            .ToList();
        boxes.ForEach(box => chart.Line([(box.X, box.At[1]), (box.X, box.At[5])], Palette.Safe));
        chart.Bars(
            boxes.SelectMany(box =>
                new[]
                {
                    (box.X - 0.28, box.X + 0.28, box.At[2], box.At[3]),
                    (box.X - 0.28, box.X + 0.28, box.At[3], box.At[4]),
                }
            ),
            Palette.Pale,
            "quartiles; line from 5 to 95 %"
        );
        chart.Dots(boxes.Select(box => (box.X, box.At[0])), Palette.Failed, "lowest", 3);
        chart.Dots(
            scenarios
                .Index()
                .Where(s => s.Item.Statistics.AtMeans?.Fs is not null)
                .Select(s => (s.Index + 1.0, s.Item.Statistics.AtMeans!.Fs!.Value)),
            Palette.Ink,
            "mean properties",
            3.5
        );
        chart.Rule(1, upright: false);
        (chart.X.Minimum, chart.X.Maximum, chart.X.MinimumMajorStep, chart.X.IntervalLength) = (
            0.4,
            scenarios.Count + 0.6,
            1,
            24
        );
        return chart;
    }

    /// <summary>
    /// A result against one parameter, with a line for each combination of the others. A parameter that is no number
    /// goes by its place in the list.
    /// </summary>
    public static Chart Against(
        IReadOnlyList<ScenarioResults> scenarios,
        string key,
        string label,
        Func<ScenarioResults, double?> result
    )
    {
        Setting? ValueIn(ScenarioResults s) => s.Brief.Parameters.FirstOrDefault(p => p.Key == key).Value;
        var having = scenarios.Where(s => ValueIn(s) is not null).ToList();
        var names = having.All(s => ValueIn(s) is NumberSetting)
            ? null
            : having.Select(s => Phrases.Value(ValueIn(s)!)).Distinct().ToList();
        var chart = new Chart(key, label);
        var lines = having
            .GroupBy(s =>
                string.Join(
                    ", ",
                    s.Brief.Parameters.Where(p => p.Key != key)
                        .Select(p => $"{p.Key.Split('.')[^1]} {Phrases.Value(p.Value)}")
                )
            )
            .ToList();
        foreach (var (i, line) in lines.Index())
        {
            var points = line.Where(s => result(s) is not null)
                .Select(s =>
                    (names?.IndexOf(Phrases.Value(ValueIn(s)!)) ?? ((NumberSetting)ValueIn(s)!).Value, result(s)!.Value)
                )
                .Order();
            chart.Line(points, Palette.Line(i), lines.Count is > 1 and <= 7 ? line.Key : null, markers: true);
        }

        if (label.EndsWith('%'))
            (chart.Y.Minimum, chart.Y.Maximum) = (
                0,
                having.Any(s => result(s) > 0) ? 1.05 * having.Max(result)!.Value : 100
            );
        if (names is not null)
            chart.Categories(names);
        return chart;
    }
}
