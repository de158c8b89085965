using System.Xml.Linq;
using FePlugin.Calibration;
using FePlugin.Notices;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Reports;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Settings;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>The report on a calibration of retention curves.</summary>
internal static class SwccReport
{
    /// <summary>A header, then a row for each model. The terminal shows the same.</summary>
    public static IEnumerable<string[]> Models(SwccRun run)
    {
        yield return ["Model", "Probability", "ln evidence", "a, kPa", "n", "m", "R-hat", "Effective samples"];
        foreach (var posterior in run.Calibration.Models)
            yield return
            [
                posterior.Model.Key,
                Numerals.Weight(run.Calibration.Probability(posterior)),
                Invariant($"{posterior.LogEvidence:0.00}"),
                Spread(posterior, RetentionModel.A),
                Spread(posterior, RetentionModel.N),
                Spread(posterior, RetentionModel.M),
                Invariant($"{Math.Min(posterior.RHat, 99):0.000}"),
                Numerals.Digits(posterior.Ess, 2),
            ];
    }

    /// <summary>Which priors were taken, and why.</summary>
    public static string Priors(SwccRun run)
    {
        var arePapers = run.Calibration.Priors.Name == PriorSet.PaperName;
        var which = arePapers ? "those of Liu et al. (2024)" : "wide ones, scaled to the data";
        var where = arePapers ? "inside them" : "outside those of Liu et al. (2024)";
        var why = run.Options.PriorSet is null ? $"since the best vgm fit lies {where}" : "as asked";
        var own = run.Options.Priors.Count > 0 ? $"; and your own: {string.Join(", ", run.Options.Priors)}" : "";
        return $"{which}, {why}{own}";
    }

    /// <summary>The line that a soil needs, given the folder as the study will name it.</summary>
    public static string StudyLine(SwccRun run, string folder)
    {
        var file = new TextSetting(default, Path.Combine(folder, CalibrationFile.Name).Replace('\\', '/'));
        return run.Data.Measure == RetentionData.Volumetric
            ? $"retention = {{ file = {file} }}"
            : $"retention = {{ file = {file}, theta_s = 0.4 }}   # give the soil's own porosity as theta_s";
    }

    public static void Write(SwccRun run, string folder)
    {
        var page = new ReportPage(folder, $"Retention curves from {run.Source}");
        var gallery = page.Gallery;
        var models = Models(run).ToList();
        var points = Wording.Count(run.Data.Points.Count, "point");
        page.Write([
            Tag(
                "p.lead",
                $"{run.Data.Label} at {points}. The likeliest model is {run.Calibration.Likeliest.Model.Title}."
            ),
            Table(models[0], models.Skip(1)),
            Tag("p", $"Parameters are posterior means ± standard deviations. The priors are {Priors(run)}."),
            Warnings([.. run.Warnings]),
            Tag("h2", "Curves"),
            Tag("div.pairs", run.Calibration.Models.Select(m => CurveFigure(run.Data, m, gallery)).ToList()),
            Tag("h2", "Priors and posteriors"),
            Tag("p", "In the figures, a dashed line is a bound of the prior."),
            run.Calibration.Models.SelectMany(m => Parameters(m, gallery)).ToList(),
            Tag("h2", "In a study"),
            Tag("p", "Add this to the soil, with the path as seen from the study:"),
            Tag("pre", StudyLine(run, folder)),
            Tag("h2", "Assumptions"),
            List("ul", [.. run.Data.Notes.Select(note => note.ToString()), .. Assumptions(run)]),
        ]);
    }

    private static string[] Assumptions(SwccRun run) =>
        [
            "Errors are independent and Gaussian, with one standard deviation, whose prior is uniform from 0 "
                + "to 1. All columns are taken as the same soil, so a band shows the doubt about its mean curve, "
                + "not the scatter between specimens.",
            "The four models are equally likely beforehand. A model's probability depends on the width of its "
                + "priors, and says nothing of whether any of the four is right.",
            Invariant(
                $"Each model has {MarkovChains.Chains} Metropolis-Hastings chains of at least {run.Options.Steps:N0} "
            )
                + Invariant($"steps after their warm-up, with seed {run.Options.Seed}. ")
                + "Its evidence comes from importance sampling.",
        ];

    private static string Spread(Posterior posterior, int parameter)
    {
        var sample = posterior.Sample(parameter);
        return sample.Min() == sample.Max()
            ? Numerals.Digits(sample[0])
            : $"{Numerals.Digits(sample.Mean())} ± {Numerals.Digits(sample.StandardDeviation(), 2)}";
    }

    private static string Between(double low, double high) => $"{Numerals.Digits(low)} to {Numerals.Digits(high)}";

    private static string Label(int parameter) =>
        parameter == RetentionModel.A ? "a, kPa" : RetentionModel.Parameters[parameter];

    private static IEnumerable<XElement> Parameters(Posterior posterior, Gallery gallery)
    {
        var rows = Enumerable.Range(0, posterior.Problem.Priors.Count).Select(p => Row(posterior, p));
        yield return Tag("h3", $"{posterior.Model.Title} ({posterior.Model.Key})");
        yield return Table(["Parameter", "Prior", "Best fit", "Posterior", "95 % interval"], rows);
        yield return Tag(
            "div.pairs",
            posterior.Problem.Free.Select(p => DensityFigure(posterior, p, gallery)).ToList()
        );
    }

    private static object?[] Row(Posterior posterior, int parameter)
    {
        var (low, high) = posterior.IntervalOf(parameter);
        return
        [
            Label(parameter),
            PriorOf(posterior, parameter),
            Numerals.Digits(posterior.Best[parameter]),
            Spread(posterior, parameter),
            low < high ? Between(low, high) : "–",
        ];
    }

    private static string PriorOf(Posterior posterior, int parameter)
    {
        if (!posterior.Problem.Free.Contains(parameter))
            return parameter == RetentionModel.M && posterior.Model.TiesM ? "from n" : "fixed";
        var prior = posterior.Problem.Priors[parameter];
        return $"{(prior.Logarithmic ? "log-uniform" : "uniform")}, {Between(prior.Low, prior.High)}";
    }

    private static XElement CurveFigure(RetentionData data, Posterior posterior, Gallery gallery) =>
        gallery.Add(
            $"curve-{posterior.Model.Key}",
            $"{posterior.Model.Title}: the best fit, and the 95 % credible band of the curve.",
            () => Curve(data, posterior)
        );

    private static XElement DensityFigure(Posterior posterior, int parameter, Gallery gallery)
    {
        var name = RetentionModel.Parameters[parameter];
        return gallery.Add(
            $"posterior-{posterior.Model.Key}-{name}",
            $"The posterior of {name} in {posterior.Model.Key}.",
            () => Density(posterior, parameter),
            height: 210
        );
    }

    private static Chart Curve(RetentionData data, Posterior posterior)
    {
        // A suction of 0 has no place on a logarithmic axis, and is drawn at its left end.
        var measured = data.Points.Select(p => p.Suction).Where(s => s > 0).ToList();
        var suctions = Generate.LogSpaced(70, Math.Log10(measured.Min() / 2), Math.Log10(2 * measured.Max()));
        var chart = new Chart("Suction, kPa", data.Label, logX: true);
        var best = posterior.Model.Predict(posterior.Best);
        var bands = suctions.Select(posterior.BandAt);
        chart.Band(suctions.Zip(bands, (suction, band) => (suction, band.Low, band.High)), Palette.Safe);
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
        var sample = posterior.Sample(parameter);
        var (low, high) = (sample.Quantile(0.001), sample.Quantile(0.999));
        var width = Math.Max(high - low, 1e-12) / 36;
        var counts = sample.Where(v => v >= low && v < high).CountBy(v => (int)((v - low) / width));
        var bars = counts
            .OrderBy(bin => bin.Key)
            .Select(bin =>
                (low + bin.Key * width, low + (bin.Key + 1) * width, 0.0, bin.Value / width / sample.Length)
            );
        var chart = new Chart(Label(parameter), "Density");
        chart.Bars(bars, Palette.Safe);
        chart.Rule(posterior.Problem.Priors[parameter].Low, upright: true);
        chart.Rule(posterior.Problem.Priors[parameter].High, upright: true);
        return chart;
    }
}
