using FePlugin.Calibration;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Reports;
using MathNet.Numerics;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>The report on a variogram.</summary>
internal static class VariogramReport
{
    private static readonly string[] Assumptions =
    [
        "The values are taken as one stationary field, once any trend is removed. Removing a trend also takes some of the long waves with it, and shortens the range.",
        "The model is fitted to four directions at once: the two shown, and the two between them. Each takes the pairs within 22.5° of it, after lags are scaled by the ranges.",
        "The nugget holds measurement error as well as variation over short distances. A study takes all of it for real variation from one element to the next.",
    ];

    public static void Write(VariogramRun run, string folder)
    {
        var page = new ReportPage(folder, $"Variogram of {run.Variable} in {run.Source}");
        var gallery = page.Gallery;
        page.Write([
            Table(null, run.Findings()),
            Warnings([.. run.Warnings]),
            Tag("h2", "Variograms"),
            Tag(
                "div.pairs",
                run.Directions.Where(d => run.Fit.Experimental(d).Count > 0)
                    .Select(d =>
                        gallery.Add(
                            d == ExperimentalVariogram.Along ? "variogram-along" : "variogram-across",
                            $"The {run.NameOf(d)} variogram. Level dashes mark the sill, and upright ones the range.",
                            () => Variogram(run, d)
                        )
                    )
                    .ToList()
            ),
            Tag("h2", "Data"),
            gallery.Add(
                "data",
                $"The values{(run.Options.Trend == Trend.None ? "" : ", and the trend through their centre")}.",
                () => Values(run)
            ),
            Tag("h2", "In a study"),
            Tag("pre", string.Join('\n', run.StudyLines())),
            Tag("h2", "Assumptions"),
            List("ul", Assumptions),
        ]);
    }

    private static Chart Variogram(VariogramRun run, int direction)
    {
        var (chart, range) = (new Chart("Lag, m", "Semivariance"), run.Range(direction));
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
        var (upright, trend, samples) = (
            run.Directions.Contains(ExperimentalVariogram.Across),
            run.Trend,
            run.Data.Samples
        );
        var chart = upright ? new Chart(run.Variable, "y, m") : new Chart("x, m", run.Variable);
        chart.Dots(
            samples
                .Where((_, i) => i % (1 + samples.Count / 3000) == 0)
                .Select(s => upright ? (s.Value, s.Position.Y) : (s.Position.X, s.Value)),
            Palette.Safe
        );
        List<double> along = [.. samples.Select(s => upright ? s.Position.Y : s.Position.X).Order()];
        if (run.Options.Trend != Trend.None)
            chart.Line(
                ((double[])[along[0], along[^1]]).Select(at =>
                    upright
                        ? (trend.Mean + trend.Slope.Y * (at - trend.Centre.Y), at)
                        : (at, trend.Mean + trend.Slope.X * (at - trend.Centre.X))
                ),
                Palette.Failed
            );
        return chart;
    }
}
