using System.Xml.Linq;
using FePlugin.Calibration;
using FePlugin.Notices;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Reports;
using FePlugin.Studies.Reading;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>The report on a calibration of retention curves.</summary>
internal static class SwccReport
{
    /// <summary>A header, then a row for each model. The terminal shows the same.</summary>
    public static IEnumerable<string[]> Models(SwccRun run) =>
        run
            .Calibration.Models.Select(m =>
                (string[])
                    [
                        m.Model.Key,
                        Numerals.Weight(run.Calibration.Probability(m)),
                        Invariant($"{m.LogEvidence:0.00}"),
                        Spread(m, RetentionModel.A),
                        Spread(m, RetentionModel.N),
                        Spread(m, RetentionModel.M),
                        Invariant($"{Math.Min(m.RHat, 99):0.000}"),
                        Numerals.Digits(m.Ess, 2),
                    ]
            )
            .Prepend(["Model", "Probability", "ln evidence", "a, kPa", "n", "m", "R-hat", "Effective samples"]);

    public static void Write(SwccRun run, string folder)
    {
        var page = new ReportPage(folder, $"Retention curves from {run.Source}");
        var (gallery, models) = (page.Gallery, Models(run).ToList());
        page.Write([
            Tag(
                "p.lead",
                $"{run.Data.Label} at {Wording.Count(run.Data.Points.Count, "point")}. The likeliest model is {run.Calibration.Likeliest.Model.Title}."
            ),
            Table(models[0], models.Skip(1)),
            Tag("p", $"Parameters are posterior means ± standard deviations. The priors are {run.PriorsInWords}."),
            Warnings([.. run.Warnings]),
            Tag("h2", "Curves"),
            Tag(
                "div.pairs",
                run.Calibration.Models.Select(m =>
                        gallery.Add(
                            $"curve-{m.Model.Key}",
                            $"{m.Model.Title}: the best fit, and the 95 % credible band of the curve.",
                            () => Curve(run.Data, m)
                        )
                    )
                    .ToList()
            ),
            Tag("h2", "Priors and posteriors"),
            Tag("p", "In the figures, a dashed line is a bound of the prior."),
            run.Calibration.Models.SelectMany(m => Parameters(m, gallery)).ToList(),
            Tag("h2", "In a study"),
            Tag("p", "Add this to the soil, with the path as seen from the study:"),
            Tag("pre", run.StudyLine(folder)),
            Tag("h2", "Assumptions"),
            List("ul", [.. run.Data.Notes, .. Assumptions(run)]),
        ]);
    }

    private static string[] Assumptions(SwccRun run) =>
        [
            "Errors are independent and Gaussian, with one standard deviation, whose prior is uniform from 0 to 1. All columns are taken as the same soil, so a band shows the doubt about its mean curve, not the scatter between specimens.",
            "The four models are equally likely beforehand. A model's probability depends on the width of its priors, and says nothing of whether any of the four is right.",
            Invariant(
                $"Each model has {MarkovChains.Chains} Metropolis-Hastings chains of at least {run.Options.Steps:N0} steps after their warm-up, with seed {run.Options.Seed}. Its evidence comes from importance sampling."
            ),
        ];

    private static string Spread(Posterior posterior, int parameter) =>
        posterior.Sample(parameter) is var sample && sample.Min() == sample.Max()
            ? Numerals.Digits(sample[0])
            : $"{Numerals.Digits(sample.Mean())} ± {Numerals.Digits(sample.StandardDeviation(), 2)}";

    private static string Label(int parameter) =>
        parameter == RetentionModel.A ? "a, kPa" : RetentionModel.Parameters[parameter];

    private static IEnumerable<XElement> Parameters(Posterior posterior, Gallery gallery)
    {
        var (model, problem) = (posterior.Model, posterior.Problem);
        static string Between(double low, double high) => $"{Numerals.Digits(low)} to {Numerals.Digits(high)}";
        yield return Tag("h3", $"{model.Title} ({model.Key})");
        yield return Table(
            ["Parameter", "Prior", "Best fit", "Posterior", "95 % interval"],
            Enumerable
                .Range(0, problem.Priors.Count)
                .Select(p =>
                    (object?[])
                        [
                            Label(p),
                            problem.Free.Contains(p)
                                ? $"{(problem.Priors[p].Logarithmic ? "log-uniform" : "uniform")}, {Between(problem.Priors[p].Low, problem.Priors[p].High)}"
                            : p == RetentionModel.M && model.TiesM ? "from n"
                            : "fixed",
                            Numerals.Digits(posterior.Best[p]),
                            Spread(posterior, p),
                            posterior.IntervalOf(p) is var (low, high) && low < high ? Between(low, high) : "–",
                        ]
                )
        );
        yield return Tag(
            "div.pairs",
            problem
                .Free.Select(p =>
                    gallery.Add(
                        $"posterior-{model.Key}-{RetentionModel.Parameters[p]}",
                        $"The posterior of {RetentionModel.Parameters[p]} in {model.Key}.",
                        () => Density(posterior, p),
                        height: 210
                    )
                )
                .ToList()
        );
    }

    private static Chart Curve(RetentionData data, Posterior posterior)
    {
        // A suction of 0 has no place on a logarithmic axis, and is drawn at its left end.
        var measured = data.Points.Select(p => p.Suction).Where(s => s > 0).ToList();
        var suctions = Generate.LogSpaced(70, Math.Log10(measured.Min() / 2), Math.Log10(2 * measured.Max()));
        var (chart, best) = (
            new Chart("Suction, kPa", data.Label, logX: true),
            posterior.Model.Predict(posterior.Best)
        );
        chart.Band(
            suctions.Select(s => posterior.BandAt(s) is var (low, high) ? (s, low, high) : default),
            Palette.Safe
        );
        chart.Line(suctions.Select(s => (s, best(s))), Palette.Safe);
        foreach (var (i, (name, points)) in data.Series.Index())
            chart.Dots(
                points.Select(p => (Math.Max(p.Suction, suctions[0]), p.Value)),
                Palette.Line(i + 1),
                data.Series.Count is > 1 and < 5 ? name : null,
                size: 3
            );
        return chart;
    }

    private static Chart Density(Posterior posterior, int parameter)
    {
        var (sample, chart) = (posterior.Sample(parameter), new Chart(Label(parameter), "Density"));
        var (low, high) = (sample.Quantile(0.001), sample.Quantile(0.999));
        var width = Math.Max(high - low, 1e-12) / 36;
        chart.Bars(
            sample
                .Where(v => v >= low && v < high)
                .CountBy(v => (int)((v - low) / width))
                .OrderBy(bin => bin.Key)
                .Select(bin =>
                    (low + bin.Key * width, low + (bin.Key + 1) * width, 0.0, bin.Value / width / sample.Length)
                ),
            Palette.Safe
        );
        chart.Rule(posterior.Problem.Priors[parameter].Low, upright: true);
        chart.Rule(posterior.Problem.Priors[parameter].High, upright: true);
        return chart;
    }
}
