using FePlugin.Fields;
using FePlugin.Studies.Models;
using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>Prints the table of KL expansions of docs/verification.md.</summary>
internal static class PublishedFields
{
    private static readonly (CorrelationModel Model, double Fluctuation, double Length, string Reference)[] Spectra =
    [
        (CorrelationModel.Gaussian, 10, 30, "Check 9.367234, 7.704257, 5.574676, 3.560608, 2.016793, 1.018938"),
        (CorrelationModel.Gaussian, 50, 80, "Check 41.618188, 24.209481, 10.095491, 3.138008, 0.760369, 0.149696"),
        (
            CorrelationModel.Exponential,
            2.4,
            28,
            "Closed form 2.363622, 2.260510, 2.106465, 1.921699, 1.725377, 1.532255"
        ),
    ];

    public static void Print()
    {
        static IGaussianField Field(string study, string model, string lengths, params string[] more) =>
            new SlopeModel(
                Slopes
                    .Load(
                        study,
                        [
                            "soils.a.cohesion.cov=0.3",
                            $"soils.a.correlation={{ model = '{model}', fluctuation = {lengths} }}",
                            .. more,
                        ]
                    )
                    .Scenarios[0]
            )
                .Ground
                .Fields[0]!;
        Console.WriteLine("| Case | FePlugin | Reference |\n|---|---|---|");
        foreach (var (model, fluctuation, length, reference) in Spectra)
        {
            var found = new KlBasis(model, fluctuation, 0, length, 6).Eigenvalues.Select(value =>
                Invariant($"{value:0.000000}")
            );
            Console.WriteLine(
                Invariant($"| First eigenvalues, `{model.Name}`, δ = {fluctuation} on {length} m | ")
                    + Invariant($"{string.Join(", ", found)} | {reference} |")
            );
        }

        var (bank, block) = (
            PublishedCases.Studies["Gu, dry"],
            Slopes.Section("[[0,28],[92,28]]") + "element_size = [1, 0.25]\n" + Slopes.Soil("a", 19, 80, 0)
        );
        Console.WriteLine(
            Invariant(
                $"""
                | Error of 6 terms in each direction on the bank of Gu et al. (2023) | {100
                    * Field(
                        bank,
                        "gaussian",
                        "[50, 10]",
                        "field.terms=6"
                    ).Error:0.00} % | Check 2.56 %; published 2.54 % |
                | Modes for an error of 5 % there | {Field(bank, "gaussian", "[50, 10]").Modes} | Check 20 |
                | Modes for 5 %, `exponential`, δ = 24 by 2.4 on 92 by 28 m | {Field(
                    block,
                    "exponential",
                    "[24, 2.4]"
                ).Modes:N0} | Check about 4,150 |
                """
            )
        );
    }
}
