using System.Xml.Linq;
using FePlugin.Calibration;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Reports;
using MathNet.Numerics;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>The report on a variogram.</summary>
internal static class VariogramReport
{
    private const int MostDots = 3000;

    private static readonly string[] Assumptions =
    [
        "The values are taken as one stationary field, once any trend is removed. "
            + "Removing a trend also takes some of the long waves with it, and shortens the range.",
        "The model is fitted to four directions at once: the two shown, and the two between them. "
            + "Each takes the pairs within 22.5° of it, after lags are scaled by the ranges.",
        "The nugget holds measurement error as well as variation over short distances. "
            + "A study takes all of it for real variation from one element to the next.",
    ];

    public static void Write(VariogramRun run, string folder)
    {
        var page = new ReportPage(folder, $"Variogram of {run.Variable} in {run.Source}");
        var gallery = page.Gallery;
        var measured = run.Directions.Where(direction => run.Fit.Experimental(direction).Count > 0);
        page.Write([
            Table(null, VariogramText.Rows(run)),
            Warnings([.. run.Warnings]),
            Tag("h2", "Variograms"),
            Tag("div.pairs", measured.Select(direction => Figure(run, direction, gallery)).ToList()),
            Tag("h2", "Data"),
            gallery.Add(
                "data",
                $"The values{(run.Options.Trend == Trend.None ? "" : ", and the trend through their centre")}.",
                () => Values(run)
            ),
            Tag("h2", "In a study"),
            Tag("pre", string.Join('\n', VariogramText.StudyLines(run))),
            Tag("h2", "Assumptions"),
            List("ul", Assumptions),
        ]);
    }

    private static XElement Figure(VariogramRun run, int direction, Gallery gallery) =>
        gallery.Add(
            direction == ExperimentalVariogram.Along ? "variogram-along" : "variogram-across",
            $"The {run.NameOf(direction)} variogram. Level dashes mark the sill, and upright ones the range.",
            () => Variogram(run, direction)
        );

    private static Chart Variogram(VariogramRun run, int direction)
    {
        var chart = new Chart("Lag, m", "Semivariance");
        var range = run.Range(direction);
        var shown = run.Fit.Experimental(direction).Where((e, i) => i < 6 || !(e.Lag > 4 * range)).ToList();
        chart.Dots(shown.Select(e => (e.Lag, e.Class.Semivariance)), Palette.Failed, "measured", size: 3.5);
        chart.Line(
            Generate.LinearSpaced(100, 0, shown[^1].Lag).Select(lag => (lag, run.Fit.At(direction, lag))),
            Palette.Safe,
            run.Fit.Correlation.Model.Name + (range is null ? ", range not fixed" : ""),
            dashed: range is null
        );
        chart.Rule(run.Sill, upright: false);
        if (range is { } at)
            chart.Rule(at, upright: true);
        chart.X.Minimum = chart.Y.Minimum = 0;
        return chart;
    }

    private static Chart Values(VariogramRun run)
    {
        var upright = run.Directions.Contains(ExperimentalVariogram.Across);
        var samples = run.Data.Samples;
        var chart = upright ? new Chart(run.Variable, "y, m") : new Chart("x, m", run.Variable);
        var shown = samples.Where((_, i) => i % (1 + samples.Count / MostDots) == 0);
        chart.Dots(shown.Select(s => upright ? (s.Value, s.Position.Y) : (s.Position.X, s.Value)), Palette.Safe);
        if (run.Options.Trend == Trend.None)
            return chart;

        var trend = run.Trend;
        (double, double) OnTrend(double at) =>
            upright
                ? (trend.Mean + trend.Slope.Y * (at - trend.Centre.Y), at)
                : (at, trend.Mean + trend.Slope.X * (at - trend.Centre.X));
        List<double> along = [.. samples.Select(s => upright ? s.Position.Y : s.Position.X).Order()];
        chart.Line([OnTrend(along[0]), OnTrend(along[^1])], Palette.Failed);
        return chart;
    }
}
