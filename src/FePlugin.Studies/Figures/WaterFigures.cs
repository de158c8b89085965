using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Seepage;
using FePlugin.Studies.Hydrology;
using FePlugin.Studies.Models;
using FePlugin.Studies.Outputs;
using FePlugin.Water;

namespace FePlugin.Studies.Figures;

/// <summary>The figures of seepage, and of stability through time.</summary>
internal static class WaterFigures
{
    /// <summary>The water table at mean properties on a few days.</summary>
    public static Svg PhreaticLines(SlopeModel model)
    {
        var times = model.Scenario.Water.Times;
        double[] days = times.Length > 3 ? [.. Enumerable.Range(0, 6).Select(i => times[(int)Math.Round(i * (times.Length - 1) / 5.0)]).Distinct()] : [.. Enumerable.Range(0, 6).Select(i => times[^1] * i / 5).Distinct()];
        var drawing = SectionFigures.Begin(model.View, null);
        drawing.Fill([SectionFigures.Outline(model.View)], "#f6f7f8");
        SectionFigures.Finish(drawing, model.View);
        foreach (var (i, water) in model.Water.AtMeansOn(days).Index())
            drawing.Stroke(water.PhreaticLine.Concat(Ponds(model.View, water).Select(pond => pond[2..])), Palette.Scale(0.88 * i / Math.Max(1, days.Length - 1)), 1.8, $"day {Phrases.Digits(days[i], 4)}");
        return drawing.Finish();
    }

    public static Svg PorePressure(SlopeModel model, HeadWater water, string title)
    {
        var (view, mesh) = (model.View with { Water = water }, model.Mesh);
        var drawing = SectionFigures.Begin(view, title);
        drawing.Shade(Enumerable.Range(0, mesh.Count).Select(e => (mesh.Outline(e), model.Scenario.Water.UnitWeight * water.Head(e, mesh.Centroids[e]))), "Pore pressure, kPa");
        return SectionFigures.Finish(drawing, view).Finish();
    }

    /// <summary>FS with its percentile band, against the day or the reservoir's level.</summary>
    public static Chart Stability(ScenarioResults results, WaterSpec water, bool againstLevel)
    {
        var (chart, tally) = (new Chart(againstLevel ? "Reservoir level, m" : "Day", "Factor of safety"), results.Tally);
        double[] stations = [.. water.Times.Select(day => againstLevel ? water.LevelOn(day)!.Value : day)];
        var sampled = stations.Zip(tally.Times).Where(t => t.Second.Fs.Count > 1).Select(t => (X: t.First, Low: t.Second.Percentile(0.05)!.Value, Median: t.Second.Percentile(0.5)!.Value, High: t.Second.Percentile(0.95)!.Value)).ToList();
        if (sampled.Count > 0)
        {
            chart.Band(sampled.Select(t => (t.X, t.Low, t.High)), Palette.Safe, "5 to 95 %");
            chart.Line(sampled.Select(t => (t.X, t.Median)), Palette.Safe, "median", markers: true);
        }

        chart.Line(stations.Zip(tally.AtMeans?.History ?? []).Where(t => t.Second.Fs is not null).Select(t => (t.First, t.Second.Fs!.Value)), Palette.Ink, "mean properties", dashed: true, markers: sampled.Count == 0);
        chart.Rule(1, upright: false);
        return chart;
    }

    public static Chart Failures(ScenarioResults results, WaterSpec water)
    {
        var chart = new Chart("Day", "Probability of failure, %");
        var known = water.Times.Zip(results.Tally.Times, (day, tally) => (Day: day, tally.Failures)).Where(t => t.Failures.Solved > 0).ToList();
        chart.Band(known.Select(t => (t.Day, 100 * t.Failures.PfInterval!.Value.Low, 100 * t.Failures.PfInterval!.Value.High)), Palette.Failed, "95 % interval");
        chart.Line(known.Select(t => (t.Day, 100 * t.Failures.Pf!.Value)), Palette.Failed, "estimate", markers: true);
        chart.Y.Minimum = 0;
        return chart;
    }

    /// <summary>A level or a rain intensity against the day.</summary>
    public static Chart Loading(Series series, double end, string label, double scale)
    {
        var chart = new Chart("Day", label);
        var days = series.Points.Select(p => p.X).Where(day => day > 0 && day < end).Prepend(0).Distinct();
        chart.Line(days.SelectMany(day => new[] { (day, scale * series.At(day)), (day, scale * series.At(day + 1e-9 * end)) }).Append((end, scale * series.At(end))), Palette.Water);
        return chart;
    }

    /// <summary>The standing water over each side of the ground: its two ends on the ground, then the two above them.</summary>
    public static IEnumerable<Point[]> Ponds(SectionView view, HeadWater water)
    {
        foreach (var side in view.Boundary.Sides.Where(s => s.Kind == SideKind.Ground))
        {
            Point a = view.Mesh.Nodes[side.From], b = view.Mesh.Nodes[side.To];
            (a, b) = water.Head(side.Element, a) >= water.Head(side.Element, b) ? (a, b) : (b, a);
            var (deep, shallow) = (water.Head(side.Element, a), water.Head(side.Element, b));
            if (deep < 1e-6)
                continue;
            b = shallow < 1e-6 && b.Y > a.Y + deep ? Point.Between(a, b, deep / (b.Y - a.Y)) : b;
            yield return [a, b, b with { Y = b.Y + Math.Max(0, shallow) }, a with { Y = a.Y + deep }];
        }
    }
}
