using FePlugin.Studies.Presentation.Figures;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class ReportPageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ReportPageTests() => Needs.Program("chromium");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("layered-slope", "sampling.samples=30")]
    [InlineData(
        "rising-reservoir",
        "sampling.samples=8",
        "section.element_size=2.5",
        "sweep={ 'water.reservoir.to' = [25, 28] }"
    )]
    [InlineData("rising-flood", "sampling.samples=0", "section.element_size=2")]
    [InlineData("rain", "sampling.samples=4", "section.element_size=2")]
    [InlineData("two-layer-representative", "sampling.samples=4000", "solver.search.surfaces=600")]
    [InlineData(
        "two-layer-single-values",
        "sampling.method=subset",
        "sampling.samples=500",
        "solver.search.surfaces=600"
    )]
    [InlineData("embankment-unscented")]
    [InlineData("river-bank", "sampling.method=monte-carlo", "sampling.samples=8", "section.element_size=3")]
    public void A_run(string template, params string[] settings) =>
        Open([
            "run",
            Path.Combine(Needs.Repository, "templates", template),
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);

    [Fact]
    public void Results_from_GeoStudio() =>
        Open(
            "post",
            Directory.GetFiles(Needs.Shared("samples/geostudio"), "Rapid drawdown.gsz", SearchOption.AllDirectories)[0]
        );

    [Fact]
    public void A_very_flat_section_with_long_names_and_its_drawings()
    {
        var name = string.Concat(Enumerable.Repeat("淤泥质粉质黏土 with shells ", 7)).Trim();
        var study = scratch.Write(
            "study.toml",
            $$"""
            title = "{{name}}"
            section = { surface = [[35500000, 1012], [35500300, 1012], [35500420, 1004], [35500900, 1004]], base = 1000, element_size = [20, 3] }
            soils."{{name}}" = { unit_weight = 18, cohesion = { mean = 11, cov = 0.4 }, friction = 0, correlation = { model = "gaussian", fluctuation = [200, 6] } }
            solver.mesh_check = false
            sampling.samples = 8
            """
        );
        Do("check", study, "--out", scratch["out"]);
        Do("run", study, "--out", scratch["out"]);
        Do("show", scratch["out"], "1");
        Do("crosscheck", scratch["out"], "--solver", "bishop", "--worst", "2");
        Inspect("out/report.html", "out/section.svg", "out/realisation-1.svg", "out/crosscheck-bishop/crosscheck.svg");
        Expect.Says(File.ReadAllText(scratch["out/section.svg"]), "heights are exaggerated 10 times");
    }

    [Fact]
    public void A_very_tall_section_in_a_sweep_over_long_values() =>
        Open(
            "run",
            scratch.Write(
                "study.toml",
                """
                section = { surface = [[0, 120], [12, 120], [22, 10], [30, 10]], base = 0, element_size = 6 }
                soils.rock = { unit_weight = 24, cohesion = { mean = 400, cov = 0.4 }, friction = 35 }
                solver.mesh_check = false
                sampling.samples = 4
                [sweep]
                "soils.rock.correlation" = [
                    { model = "gaussian", fluctuation = [30.5, 20.5] }, { model = "second-order", fluctuation = [100.5, 50.5] }, { model = "triangular", fluctuation = [200.5, 100.5] }]
                """
            )
        );

    [Fact]
    public void Tables_of_displacements_and_jobs_with_no_result()
    {
        scratch.Write("tables/工况 1.csv", SummaryTests.Displacements(28));
        scratch.Write("tables/工况 2.csv", SummaryTests.Displacements(25));
        Do("post", scratch["tables"], "--out", scratch["moved"]);
        Assert.Equal(3, Run("post", Needs.Shared("samples/abaqus/runs"), "--out", scratch["none"]).ExitCode);
        Inspect("moved/report.html", "none/report.html?bare");
    }

    [Fact]
    public void A_run_by_CalculiX_and_its_jobs_with_one_unsolved()
    {
        Needs.Program("ccx");
        Do(
            "run",
            scratch.Write("study.toml", ShardTests.Bank),
            "--out",
            scratch["run"],
            "--keep",
            "--set",
            "solver.kind=calculix",
            "--set",
            "sampling.samples=3"
        );
        File.Delete(
            Directory.GetFiles(Directory.GetDirectories(scratch["run/jobs/001"], "realisation-000002*")[0], "*.sta")[0]
        );
        Assert.Equal(3, Run("post", scratch["run/jobs"], "--out", scratch["post"]).ExitCode);
        Inspect("run/report.html", "post/report.html");
    }

    [Fact]
    public void A_run_that_has_hardly_begun()
    {
        Do(
            "run",
            scratch.Write("study.toml", ShardTests.Bank),
            "--out",
            scratch["out"],
            "--shard",
            "2/50",
            "--set",
            "sweep={ 'soils.clay.cohesion.mean' = [40, 50] }"
        );
        Do("report", scratch["out"]);
        Inspect("out/report.html");
    }

    [Fact]
    public void A_retention_curve() =>
        Open("swcc", Path.Combine(Needs.Repository, "templates", "river-bank", "retention.csv"));

    [Fact]
    public void A_variogram() =>
        Open(
            "variogram",
            scratch.Write(
                "site.csv",
                "x,y,su\n"
                    + string.Join(
                        '\n',
                        Enumerable
                            .Range(0, 200)
                            .Select(i =>
                                Invariant($"{i / 20 * 5},{i % 20 * 0.5},")
                                + Invariant($"{30 + 5 * Math.Sin(i % 20 * 0.7 + i / 20 * 0.5) + Math.Sin(i * i)}")
                            )
                    )
            )
        );

    [Fact]
    public void The_browser_sees_each_kind_of_fault()
    {
        scratch.Write("out/style.css", "");
        var chart = new Chart("x", "y");
        chart.Rule(50, upright: true);
        scratch.Write(
            "out/report.html",
            $"""
            <link rel="stylesheet" href="style.css"><img src="missing.png"><script>console.error('broken')</script><figure id="bare"></figure>
            <figure id="crowded"><svg width="99" height="99"><path/><text y="20">first</text><text y="21">second</text><text x="90" y="60">too long</text></svg></figure>
            <figure id="axes">{chart.Finish(
                "axes"
            ).Root}</figure><details><summary>folded</summary><p>text</p></details><hr style="width: 2000px">
            """
        );
        Expect.Says(
            string.Join('\n', Browser.FaultsOf(scratch["out"], "report.html")),
            "broken",
            "empty: bare",
            "empty: axes",
            "overlap: second and first",
            "clipped: too long",
            "request: ",
            "not printed: folded",
            "wider than the window",
            "wider than the paper"
        );
    }

    private void Open(params string[] command)
    {
        Do([.. command, "--out", scratch["out"]]);
        Inspect("out/report.html");
    }

    private void Inspect(params string[] pages)
    {
        var faults = Browser.FaultsOf(scratch.Folder, pages);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
