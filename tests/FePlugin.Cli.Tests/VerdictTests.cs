using FePlugin.Probability;
using FePlugin.Reliability;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Presentation;
using FePlugin.Studies.Results;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tests;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>No criterion is met without grounds, and no distribution is lost or absurd in silence.</summary>
public sealed class VerdictTests : IDisposable
{
    private const string Bank = """
        [section]
        surface = [[0, 20], [18, 20], [38, 10], [55, 10]]
        base = 0
        [soils.clay]
        unit_weight = 19
        cohesion = 7.13
        friction = 21

        """;

    private const string Random = """
        section = { surface = [[0, 20], [18, 20], [38, 10], [55, 10]], base = 0 }
        soils.clay = { unit_weight = 19, cohesion = { mean = 8, cov = 0.2 }, friction = 20 }

        """;

    private const string Replaced = "distribution-replaced";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_factor_that_circles_reach_and_the_elements_miss_is_undecided()
    {
        // Circles give about 1.5 on this slope, and the slip along its seam about 1.26.
        var study = scratch.Write("study.toml", SearchCases.Seam);
        string[] run = ["run", study, "--out", scratch["run"], "--set", "solver.kind=spencer", "--set"];

        Expect.Says(Do([.. run, "criteria.fs=1.4"]), "undecided", "by finite elements");
        Do("report", scratch["run"]);
        Assert.Equal("undecided", VerdictOn("fs"));
        Do([.. run, "criteria.fs=1.2"]);
        Assert.Equal("met", VerdictOn("fs"));
    }

    [Fact]
    public void A_factor_that_the_finer_mesh_misses_is_undecided()
    {
        var study = scratch.Write("study.toml", Bank);
        string Judged(double fs) => Do("run", study, "--out", scratch["run"], "--set", Invariant($"criteria.fs={fs}"));

        Expect.Says(Judged(1.3), "undecided", "on the finer mesh");
        Assert.Equal("undecided", VerdictOn("fs"));
        Judged(1.25);
        Assert.Equal("met", VerdictOn("fs"));
        Judged(1.35);
        Assert.Equal("missed", VerdictOn("fs"));
    }

    // FS is normal with mean 1.3 and sd 0.1, so β is 3; lowered by 5 % it is 2.47, and by 0.5 % it is 2.95.
    [Theory]
    [InlineData(1.0, "Met")]
    [InlineData(0.995, "Met")]
    [InlineData(0.95, "Undecided")]
    public void Beta_allows_for_the_fall_on_the_finer_mesh(double finerShare, string verdict)
    {
        const int Count = 20_000;
        var factors = Enumerable.Range(0, Count).Select(i => 1.3 + 0.1 * StandardNormal.Quantile((i + 0.5) / Count));
        var results = Results(factors, finerShare, beta: 2.7);
        Assert.Equal(verdict, $"{results.BetaVerdict}");
        var reason = Headlines.Verdicts(results).Single().Reason;
        Assert.Equal(verdict != "Met", reason.Contains("finer mesh", StringComparison.Ordinal));
    }

    // With mean 1.4, Pf is 3.2e-5; lowered by 5 % it is Φ((1/0.95 − 1.4)/0.1) = 2.57e-4.
    [Fact]
    public void Subset_simulation_allows_for_it_from_its_levels()
    {
        var pf = StandardNormal.Cdf(-4);
        double[] probabilities = [0.1, 0.01, 1e-3, 1e-4];
        var estimate = new FailureEstimate { Pf = pf, Widest = new(pf, pf) };
        var results = Results([1.3, 1.5], finerShare: 0.95, beta: 3.8) with
        {
            Conclusion = new(estimate, new("evidence-none"))
            {
                Levels = [.. probabilities.Select(p => (1.4 + 0.1 * StandardNormal.Quantile(p), p))],
            },
        };
        Expect.Near(2.57e-4, FinerMesh.HighestPf(results.Statistics, results.Conclusion), percent: 6);
        Assert.Equal(Verdict.Undecided, results.BetaVerdict);
    }

    [Theory]
    [InlineData("soils.clay.permeability", "{ mean = 1e-6, cov = 0.5 }", "solver.kind=bishop")]
    [InlineData("soils.clay.youngs_modulus", "{ mean = 5e4, cov = 0.3 }", "sampling.method=latin-hypercube")]
    [InlineData("soils.clay.dilation", "{ mean = 5, cov = 0.2 }", "sampling.method=unscented")]
    [InlineData("soils.rock.cohesion", "{ mean = 500, cov = 0.2 }", "soils.clay.bottom=3")]
    public void A_random_property_that_plays_no_part_is_named_and_gives_no_pf(string key, string value, string more)
    {
        const string Rest = "[sampling]\nsamples = 8\n[criteria]\nfs = 1.1\nbeta = 0.2\n";
        var rock = key.Contains("rock", StringComparison.Ordinal)
            ? "[soils.rock]\nunit_weight = 22\nfriction = 40\n"
            : "";
        var study = scratch.Write("study.toml", Bank + rock + Rest);
        string[] settings = [$"{key}={value}", more, "section.element_size=3"];
        var output = Do([
            "run",
            study,
            "--out",
            scratch["run"],
            .. settings.SelectMany(set => (string[])["--set", set]),
        ]);

        var summary = Summary(scratch["run"]);
        Assert.All((string[])["pf", "pf_interval", "beta", "risk"], name => Assert.Null(summary[name]));
        Assert.Equal(("undecided", "undecided"), (VerdictOn("fs"), VerdictOn("beta")));
        Expect.Says(string.Join('\n', summary["warnings"]!.AsArray()), $"`{key}` plays no part");
        Assert.DoesNotContain("below", output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_slope_that_always_fails_misses_and_one_rare_mechanism_is_variation()
    {
        Assert.Equal(Verdict.Missed, Results(Enumerable.Repeat(0.9, 50), finerShare: 1, beta: 1).BetaVerdict);
        Assert.Equal(Verdict.Met, Results([.. Enumerable.Repeat(1.5, 5000), 1.45], finerShare: 1, beta: 1).BetaVerdict);
    }

    [Theory]
    [InlineData("unit_weight={ mean = 19, cov = 5 }", "cov-too-large")]
    [InlineData("unit_weight={ mean = 19, sd = 10 }", "cov-too-large")]
    [InlineData("unit_weight={ distribution = 'uniform', min = 2, max = 36 }", "cov-too-large")]
    [InlineData("friction={ mean = 30, cov = 2 }", "cov-too-large")]
    [InlineData("cohesion={ mean = 10, cov = 3 }", "cov-too-large")]
    [InlineData("cohesion={ mean = 50, sd = 0.3 }", "cov-too-small")]
    [InlineData("poisson={ mean = 0.3, cov = 2 }", "spread-impossible")]
    [InlineData("permeability={ mean = '0.1 m/d', sd = 0.05 }", "spread-impossible")]
    [InlineData("unit_weight={ mean = 19, cov = 0.1 }", null)]
    [InlineData("cohesion={ mean = 7.13, cov = 1 }", null)]
    [InlineData("friction={ mean = 21, cov = 0.01 }", null)]
    [InlineData("permeability={ mean = 1e-6, cov = 2.4 }", null)]
    public void An_absurd_spread_is_doubted(string setting, string? code)
    {
        var scenario = Load(Bank, $"soils.clay.{setting}").Scenarios[0];
        var doubts = scenario
            .Warnings.Select(warning => warning.Code)
            .Except(["key-needs-seepage", "elastic-spread-unused"]);
        Assert.Equal(code, doubts.SingleOrDefault());
    }

    [Theory]
    [InlineData(true, "sweep = { 'soils.clay.cohesion' = [6, 8] }")]
    [InlineData(true, "", "soils.clay.cohesion=6")]
    [InlineData(true, "", "soils.clay.cohesion=6 kPa")]
    [InlineData(true, "[[scenario]]\nset = { soils = { clay = { cohesion = 6 } } }")]
    [InlineData(true, "[[scenario]]\nset = { 'soils.clay' = { unit_weight = 19, cohesion = 6, friction = 20 } }")]
    [InlineData(true, "[[scenario]]\nset = { 'soils.clay.friction.cov' = 0.1 }\n[sweep]\n'soils.clay.friction' = [18]")]
    [InlineData(true, "[[scenario]]\nset = { 'soils.clay.friction.cov' = 0.1 }", "soils.clay.friction=18")]
    [InlineData(true, "sweep = { 'soils.clay.friction.cov' = [0.1, 0.2] }", "soils.clay.friction=18")]
    [InlineData(true, "", "soils.clay.unit_weight.cov=0.05", "soils.clay.dry_unit_weight=15")]
    [InlineData(false, "sweep = { 'soils.clay.cohesion.mean' = [6, 8] }")]
    [InlineData(false, "sweep = { 'soils.clay.friction' = [18, 20] }")]
    [InlineData(false, "sweep = { 'soils.clay.cohesion' = [6, 8] }", "soils.clay.cohesion.cov=0.3")]
    [InlineData(false, "", "soils.clay.cohesion.cov=0")]
    public void A_distribution_that_is_wiped_out_is_warned_of(bool warns, string more, params string[] settings) =>
        Assert.All(Load(Random + more, settings).Scenarios, scenario =>
            Assert.Equal(warns, scenario.Warnings.Any(warning => warning.Code == Replaced))
        );

    [Fact]
    public void That_warning_names_its_line_and_its_mend()
    {
        const string More = """
            [[scenario]]
            set = { "soils.clay.cohesion.cov" = 0.6 }
            [sweep]
            "soils.clay.cohesion" = [6, 8]
            """;
        var warning = Assert.Single(Load(Random + More).Scenarios[0].Warnings);
        Expect.Says(warning, "`soils.clay.cohesion.mean`");
        Assert.Equal(6, warning.Place?.Line);
    }

    private static ScenarioResults Results(IEnumerable<double> factors, double finerShare, double beta)
    {
        var sample = factors.ToList();
        var statistics = new SampleStatistics();
        statistics.Add(new(0, Status.Ok) { Fs = sample.Average(), FinerFs = finerShare * sample.Average() });
        foreach (var (i, fs) in sample.Index())
            statistics.Add(new(i + 1, Status.Ok) { Fs = fs });
        var brief = new ScenarioBrief("base", [], "", sample.Count, new(Fs: null, beta));
        return new(brief, new(0, [], []), statistics, new(statistics));
    }

    private string? VerdictOn(string criterion) => (string?)Summary(scratch["run"])["verdicts"]![criterion];

    private Study Load(string text, params string[] settings) =>
        Study.Load(scratch.Write("study.toml", text), settings);
}
