using System.Text.Json.Nodes;
using FePlugin.Studies;
using FePlugin.Studies.Storage;
using FePlugin.Studies.Tests;
using FePlugin.Tests.Reliability;

namespace FePlugin.Benchmarks;

/// <summary>Prints the probabilities and risks of docs/verification.md.</summary>
internal static class PublishedProbabilities
{
    private const string Exponent = "0.00e0";

    private static readonly (double? Cross, string Label, string Check, string Published)[] Cho =
    [
        (null, "Cho (2010), undrained, by `bishop` on 10,000 samples", "9.1 ± 0.3", "7.9"),
        (0, "c-φ, uncorrelated", "7.3 ± 0.3", "6.37"),
        (-0.5, "c-φ, correlated by −0.5", "2.1 ± 0.14", "1.71"),
        (-0.7, "c-φ, correlated by −0.7", "0.6 ± 0.08", "about 0.4"),
    ];

    public static void Print(string templates)
    {
        SlopeStudy Template(string name) => SlopeStudy.Load(Path.Combine(templates, name));
        Console.WriteLine("| Case | Quantity | FePlugin | Check | Published |\n|---|---|---|---|---|");
        var all = Solve(Template("two-layer-risk"));
        Row("Jiang et al. (2018) 1, `two-layer-risk`", "FS at the means", Fs(all), "1.444", "1.448");
        PfAndRisk("", all, ("5.9e-4", "5.4e-4"), ("0.385", "0.35"));
        PfAndRisk(
            "The same samples on representative surfaces",
            Solve(Template("two-layer-risk").With("solver.representative", "true")),
            ("", "5.13e-4"),
            ("", "0.344")
        );
        PfAndRisk(
            "By subset simulation, 10,000 a level",
            Solve(Template("two-layer-risk").With("sampling.method", "subset").With("sampling.samples", 10_000)),
            ("5.9e-4", "5.4e-4"),
            ("0.385", "0.35")
        );
        Row(
            "Their case 2, `two-layer-representative`",
            "FS at the means",
            Fs(
                Solve(
                    Template("two-layer-representative")
                        .With("solver.representative", "false")
                        .With("sampling.samples", 0)
                )
            ),
            "1.219",
            "1.221"
        );
        PfAndRisk(
            "Their case 3, `two-layer-single-values`",
            Solve(Template("two-layer-single-values")),
            ("3.8e-3", "4.04e-3"),
            ("1.96", "1.973")
        );

        var xiang = Solve(Template("embankment-unscented"));
        Row(
            "Xiang et al. (2021) 1, `embankment-unscented`",
            "Mean FS",
            Invariant($"{(double)xiang["fs"]!["mean"]!:0.000}"),
            "1.158",
            "1.165 at the means"
        );
        Row("", "Its sd", Invariant($"{(double)xiang["fs"]!["sd"]!:0.000}"), "0.197", "0.196 from their nine solves");
        Row("", "Pf, %", Invariant($"{100 * (double)xiang["pf"]!:0.0}"), "21.3", "19.66; by Monte Carlo 20.9");
        foreach (var (cross, label, check, published) in Cho)
        {
            var cho = Solve(
                SlopeStudy
                    .Parse(PublishedCases.Cho(cross))
                    .With("solver.kind", "bishop")
                    .With("solver.search.surfaces", 1500)
                    .With("sampling.samples", 10_000)
            );
            Row(label, "Pf, %", WithError(100 * (double)cho["pf"]!, (double)cho["pf_cov"]!, "0.00"), check, published);
        }

        const int Seeds = 50;
        var linear = new LinearProblem(3.719);
        var (pfs, _, covered, evaluations) = linear.Repeat(Seeds, 2000);
        Row(
            "Subset simulation on a linear problem, 50 seeds",
            "Mean Pf",
            WithError(pfs.Mean!.Value, pfs.Sd!.Value / pfs.Mean.Value / Math.Sqrt(Seeds), Exponent),
            Invariant($"{linear.Pf:0.00e0}, exact"),
            ""
        );
        Row("", "95 % intervals that cover it", Invariant($"{covered} of {Seeds}"), "", "");
        Row("", "Most evaluations", Invariant($"{evaluations:N0}"), "", "");
    }

    /// <summary>Runs a study, and returns its summary.</summary>
    private static JsonNode Solve(SlopeStudy study)
    {
        var folder = Directory.CreateTempSubdirectory("feplugin-published-");
        study.Run(folder.FullName);
        var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.FullName, RunFolder.Summary)))!["scenarios"]![
            0
        ]!;
        folder.Delete(recursive: true);
        return (int)summary["unsolved"]! == 0
            ? summary
            : throw new InvalidOperationException($"{study.Title} has realisations with no result.");
    }

    private static void PfAndRisk(
        string label,
        JsonNode summary,
        (string Check, string Published) pf,
        (string Check, string Published) risk
    )
    {
        Row(
            label,
            "Pf",
            WithError((double)summary["pf"]!, (double)summary["pf_cov"]!, Exponent),
            pf.Check,
            pf.Published
        );
        Row(
            "",
            "Risk",
            WithError((double)summary["risk"]!, (double)summary["risk_cov"]!, "0.000"),
            risk.Check,
            risk.Published
        );
    }

    private static string Fs(JsonNode summary) => Invariant($"{(double)summary["deterministic"]!["fs"]!:0.000}");

    private static string WithError(double value, double cov, string format) =>
        string.Format(
            System.Globalization.CultureInfo.InvariantCulture,
            $"{{0:{format}}} ± {{1:{(format == Exponent ? "0e0" : format)}}}",
            value,
            value * cov
        );

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
