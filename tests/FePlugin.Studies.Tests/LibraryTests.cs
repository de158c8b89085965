using System.Globalization;
using System.Text.Json.Nodes;
using FePlugin.Exchange;

namespace FePlugin.Studies.Tests;

/// <summary>The public types, as a user's program calls them.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Bank = """
        section = { surface = [[0, 20], [20, 20], [40, 10], [60, 10]], base = 0, element_size = 5 }
        soils.clay = { unit_weight = 20, cohesion = { mean = 45, cov = 0.35 }, friction = 0 }
        sampling.samples = 60
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_is_built_stopped_finished_and_read_in_a_decimal_comma_culture()
    {
        CultureInfo.CurrentCulture = new("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        var study = SlopeStudy.Parse(Bank).With("soils.clay.cohesion.mean", 40.5);
        Expect.Says(Assert.Throws<InputException>(() => study.With("soils.clay.cohesoin", 1)).Message, "cohesion");
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            study.Run(
                scratch["run"],
                progress =>
                {
                    if (progress.Done == 45)
                        stop.Cancel();
                },
                jobs: 1,
                stop.Token
            )
        );
        var partial = StudyRun.Open(scratch["run"]).Scenarios[0];
        Assert.Equal(25, partial.Samples);
        Expect.Says(partial.Warnings[0], "not finished");
        Assert.False(File.Exists(scratch["run/results.csv"]));

        var found = study.Run(scratch["run"], cancellation: Expect.Token).Scenarios[0];
        var summary = JsonNode.Parse(File.ReadAllText(scratch["run/summary.json"]))!["scenarios"]![0]!;
        Assert.Equal(
            (
                (double?)summary["pf"],
                (double?)summary["pf_interval"]![1],
                (double?)summary["risk"],
                (double?)summary["fs"]!["sd"]
            ),
            (found.Pf, found.PfHigh, found.Risk, found.SdFs)
        );
        Assert.Equal(Enumerable.Range(1, 60), found.Realisations().Select(r => r.Number));
        Assert.Equal(found.Pf, found.Realisations().Count(r => r.Failed == true) / 60.0);

        SlopeStudy
            .Load(scratch.Write("file/study.toml", Bank.Replace("45", "40.5", StringComparison.Ordinal)))
            .Run(scratch["loaded"], cancellation: Expect.Token);
        Assert.Equal(File.ReadAllBytes(scratch["loaded/results.csv"]), File.ReadAllBytes(scratch["run/results.csv"]));
    }

    [Theory]
    [InlineData("gaussian", 0, 0.4559)] // exp(−π/4)
    [InlineData("exponential", 0, 0.3679)] // exp(−1)
    [InlineData("spherical", 0, 0.4639)] // 1 − 1.5h + 0.5h³, at h = 0.375
    [InlineData("gaussian", 90, 0.9691)] // exp(−π/100)
    public void A_field_down_a_borehole_has_its_statistics(string model, double angle, double correlation)
    {
        const int Samples = 6000;
        var field = new RandomField(
            new double[21],
            [.. Enumerable.Range(0, 21).Select(i => 0.5 * i)],
            model,
            along: 20,
            across: 4,
            angle,
            tolerance: 0.01
        );
        var drawn = Enumerable.Range(1, Samples).Select(i => field.Normal(7, i)).ToList();
        Assert.Equal(1, drawn.Average(z => z[8] * z[8]), 0.06);
        Assert.Equal(correlation, drawn.Average(z => z[8] * z[12]), 0.06);
        Expect.Near(50, Enumerable.Range(1, Samples).Average(i => field.Lognormal(7, i, 50, 0.3)[3]), 1.5);
        Assert.Equal(drawn[4], field.Normal(7, 5));
        Assert.Throws<ArgumentOutOfRangeException>(() => field.Lognormal(7, 1, 50, 30));
        Assert.Throws<ArgumentException>(() => new RandomField([0, 1], [0], model, 1, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_circular_slide_has_the_area_of_its_segment(bool withElements)
    {
        // Ground falls at 1 in 2, and the circle's centre is 10 m from it: a segment of area R²(θ − sin θ)/2, with θ =
        // 120°.
        const int Across = 121,
            Up = 61;
        var nodes = Enumerable
            .Range(0, Across * Up)
            .Select(n => (X: n / Up * 0.5, Y: n % Up / (Up - 1.0) * (45 - n / Up * 0.25)))
            .ToList();
        var (cx, cy) = (30 + 10 / Math.Sqrt(5), 30 + 20 / Math.Sqrt(5));
        var moves = nodes.ConvertAll(p => double.Hypot(p.X - cx, p.Y - cy) < 20 ? 1.0 : 0);
        int[][]? clockwise = withElements
            ?
            [
                .. Enumerable
                    .Range(0, (Across - 1) * Up)
                    .Where(n => n % Up < Up - 1)
                    .Select(n => new[] { n, n + 1, n + Up + 1, n + Up }),
            ]
            : null;
        var (x, y) = (nodes.ConvertAll(p => p.X), nodes.ConvertAll(p => p.Y));
        var slide = Landslide.Find(x, y, moves, moves, clockwise)!;
        Expect.Near(200 * (2 * Math.PI / 3 - Math.Sqrt(0.75)), slide.Volume, 1);
        Assert.Equal("shallow", slide.Mode);
        Assert.All(slide.Slip, p => Assert.Equal(20, double.Hypot(p.X - cx, p.Y - cy), 0.6));
        Assert.Null(Landslide.Find(x, y, new double[x.Count], new double[x.Count]));
        Assert.Throws<ArgumentException>(() => Landslide.Find(x, y, [1], [1]));
    }
}
