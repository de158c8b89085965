using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>Prints the factors of safety of docs/verification.md.</summary>
internal static class PublishedFactors
{
    private static readonly string[] Slices =
    [
        "solver.kind=bishop",
        "solver.kind=spencer",
        "solver.kind=morgenstern-price",
    ];

    private static readonly (string Case, string Label, string Reference)[] Searched =
    [
        ("G&L 1", "Griffiths & Lane (1999) 1: homogeneous", "Bishop 1.378; P6.4 1.340"),
        ("G&L 2", "2: on a foundation", "Bishop 1.369; P6.4 1.348"),
        ("G&L 3, 0.6", "3: thin layer at 0.6 of the strength", "XSLOPE's elements 1.37"),
        ("G&L 3, 0.2", "3: at 0.2, where no circle fits the slip", "XSLOPE's elements 0.45 to 0.49"),
        ("G&L 4, 1", "4: undrained; deep", "Bishop 1.472; P6.4 1.449"),
        ("G&L 4, 2", "4: foundation twice as strong", "Bishop 2.023; P6.4 2.035"),
        ("G&L 5, 0", "5: submerged", "Published 1.85"),
        ("G&L 5, 0.7", "5: drawn down by 0.7 of the height", "Published 1.3"),
        ("G&L 6, empty", "6: dam, empty", "Bishop 2.450"),
        ("G&L 6, full", "6: dam, full", "Bishop 1.908"),
        ("ACADS 1(a)", "ACADS 1(a)", "Bishop 0.985"),
        ("ACADS 1(c)", "ACADS 1(c)", "Bishop 1.401; Spencer in Slide2 1.375; Morgenstern-Price in SLOPE/W 1.382"),
        ("Cho, undrained", "Cho (2010), undrained", "Bishop 1.354; P6.4 1.332"),
        ("Cho, c-phi", "Cho (2010), c-φ", "Bishop 1.204; P6.4 1.137"),
        ("Gu, dry", "Gu et al. (2023), dry", "Bishop 1.599"),
    ];

    private static readonly (bool Seam, double Ru, string Published)[] Given =
    [
        (false, 0, "2.080, 2.073, 2.076"),
        (false, 0.25, "1.766, 1.761, 1.764"),
        (true, 0, "1.377, 1.373, 1.370"),
        (true, 0.25, "1.124, 1.118, 1.118"),
    ];

    public static void Print()
    {
        static string Cells(string study, string[] settings) =>
            string.Join(
                " | ",
                settings
                    .AsParallel()
                    .AsOrdered()
                    .Select(setting => Invariant($"{Slopes.AtMeans(study, setting).Fs:0.000}"))
            );
        Console.WriteLine(
            "| Slope | `fem` | Non-associated | `bishop` | `spencer` | `morgenstern-price` | Reference |\n"
                + "|---|---|---|---|---|---|---|"
        );
        string[] solvers = ["solver.kind=fem", "solver.flow=non-associated", .. Slices];
        foreach (var (name, label, reference) in Searched)
            Console.WriteLine($"| {label} | {Cells(PublishedCases.Studies[name], solvers)} | {reference} |");
        Console.WriteLine(
            "\n| Fredlund & Krahn's (1977) circle | `bishop` | `spencer` | `morgenstern-price` | Published |\n"
                + "|---|---|---|---|---|"
        );
        foreach (var (seam, ru, published) in Given)
            Console.WriteLine(
                Invariant($"| {(seam ? "Weak seam" : "One soil")}, ru {ru} | ")
                    + Invariant($"{Cells(PublishedCases.FredlundKrahn(seam, ru), Slices)} | {published} |")
            );
    }
}
