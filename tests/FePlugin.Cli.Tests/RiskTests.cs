using FePlugin.Studies.Results;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class RiskTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Jiangs_shares_of_the_risk()
    {
        var shares = new SurfaceShares();
        for (var i = 0; i < 808; i++)
            shares.Add(
                new(i + 1, Status.Ok)
                {
                    Fs = 0.9,
                    Circle = new(new(0, 0), i < 529 ? 1 : 2),
                    Mass = new(i < 529 ? 333.68 : 781.71, 0, null, []),
                }
            );
        Assert.Equal([55.27, 44.73], shares.All().Select(share => Math.Round(100 * share.OfRisk, 2)));
    }

    [Fact]
    public void Jiangs_layers_with_one_value_each()
    {
        var summary = Summary(Solve("two-layer-single-values", "all", "sampling.samples=40000"));

        // Jiang et al. (2018), case 3. Each bound is three standard errors of 40,000 samples. That of Pf is
        // √((1 − Pf)/(N·Pf)) = 7.8 %. Their failures give the risk 3.83 % on 200,000 samples, so 8.6 % here.
        Expect.Near(4.04e-3, (double)summary["pf"]!, 23);
        Expect.Near(1.973, (double)summary["risk"]!, 25);
    }

    [Fact]
    public void Jiangs_random_layers_by_subset_simulation()
    {
        var summary = Summary(Solve("two-layer-risk", "run", "sampling.method=subset", "sampling.samples=2000"));
        Expect.Near(1.444, (double)summary["deterministic"]!["fs"]!, 1);

        // Jiang et al. (2018), case 1. A level that keeps p of N samples adds (1 + γ)(1 − p)/(pN) to the square of the
        // COV (Au & Beck 2001), where γ is 0 for the first and taken as 3 for chains. Three levels of 0.1 and one of
        // 0.54 give 0.205, and two such errors in ln Pf are a factor of 1.5. The volume adds little to the risk's.
        Expect.WithinFactor(5.4e-4, (double)summary["pf"]!, 1.5);
        Expect.WithinFactor(0.35, (double)summary["risk"]!, 1.5);
        Expect.Near(
            Rows(scratch["run/results.csv"]).Where(row => row["level"] == "1").Average(row => row.Number("fs")),
            (double)summary["fs"]!["mean"]!,
            1e-4
        );
    }

    [Fact]
    public void Representative_surfaces_stand_for_all()
    {
        string[] weaker = ["soils.upper.cohesion.mean=70", "soils.lower.cohesion.mean=100", "sampling.samples=8000"];
        var (all, few) = (
            Summary(Solve("two-layer-risk", "all", weaker)),
            Summary(Solve("two-layer-risk", "few", [.. weaker, "solver.representative={ groups = 800, pilot = 2000 }"]))
        );
        Expect.Near(1.219, (double)all["deterministic"]!["fs"]!, 1);
        Assert.All(["pf", "risk"], key => Expect.Near((double)all[key]!, (double)few[key]!, 10));
        Assert.Equal(1, few["governing_surfaces"]!.AsArray().Sum(surface => (double)surface!["risk_share"]!), 1e-9);
        Assert.InRange((int)few["surfaces"]!["representative"]!, 2, 800);
    }

    [Fact]
    public void Xiangs_embankment_in_nine_solves()
    {
        var summary = Summary(Solve("embankment-unscented", "run"));
        Assert.Equal(9, (int)summary["evaluations"]!);
        Expect.Near(1.158, (double)summary["fs"]!["mean"]!, 1);
        Expect.Near(0.197, (double)summary["fs"]!["sd"]!, 2);
        Expect.Near(0.213, (double)summary["pf"]!, 3);
        Assert.DoesNotContain("above 7 %", summary["warnings"]!.ToJsonString(), StringComparison.Ordinal);
        Expect.Says(
            Summary(Solve("embankment-unscented", "safer", "soils.fill.cohesion.mean=16"))["warnings"]!.ToJsonString(),
            "above 7 %"
        );
    }

    [Theory]
    [InlineData("sampling.method=subset")]
    [InlineData("sampling.target_cov=0.25")]
    public void A_plan_that_adapts_resumes_to_the_same_bytes(string plan)
    {
        string[] settings =
        [
            plan,
            "sampling.samples=200",
            "solver.search.surfaces=300",
            "soils.upper.cohesion.cov=0.4",
        ];
        var whole = File.ReadAllBytes(Path.Combine(Solve("two-layer-single-values", "run", settings), "results.csv"));
        Assert.True((int)Summary(scratch["run"])["evaluations"]! > 200);
        foreach (
            var chunk in Directory
                .GetFiles(scratch["run/scenarios/001"])
                .Where(file => !file.EndsWith(".json", StringComparison.Ordinal))
                .Order()
                .Skip(2)
                .Where((_, i) => i % 2 == 0)
        )
            File.Delete(chunk);
        Assert.Equal(
            whole,
            File.ReadAllBytes(Path.Combine(Solve("two-layer-single-values", "run", settings), "results.csv"))
        );
    }

    private string Solve(string template, string folder, params string[] settings)
    {
        Do([
            "run",
            Path.Combine(Needs.Repository, "templates", template),
            "--out",
            scratch[folder],
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);
        return scratch[folder];
    }
}
