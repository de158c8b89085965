using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class ReportPageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ReportPageTests() => Needs.Program("chromium");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("layered-slope", "sampling.samples=30")]
    [InlineData("rising-reservoir", "sampling.samples=8", "section.element_size=2.5", "sweep={ 'water.reservoir.to' = [25, 28] }")]
    [InlineData("rain", "sampling.samples=4", "section.element_size=2")]
    [InlineData("two-layer-representative", "sampling.samples=4000", "solver.search.surfaces=600")]
    [InlineData("two-layer-single-values", "sampling.method=subset", "sampling.samples=500", "solver.search.surfaces=600")]
    [InlineData("embankment-unscented")]
    [InlineData("river-bank", "sampling.method=monte-carlo", "sampling.samples=8", "section.element_size=3")]
    public void A_run(string template, params string[] settings) =>
        Open(["run", Path.Combine(Needs.Repository, "templates", template), .. settings.SelectMany(setting => new[] { "--set", setting })]);

    [Fact]
    public void Results_from_GeoStudio() => Open("post", Directory.GetFiles(Needs.Shared("samples/geostudio"), "Rapid drawdown.gsz", SearchOption.AllDirectories)[0]);

    [Fact]
    public void A_retention_curve() => Open("swcc", Path.Combine(Needs.Repository, "templates", "river-bank", "retention.csv"));

    [Fact]
    public void A_variogram() =>
        Open("variogram", scratch.Write("site.csv", "x,y,su\n" + string.Join('\n', Enumerable.Range(0, 200).Select(i => Invariant($"{i / 20 * 5},{i % 20 * 0.5},{30 + 5 * Math.Sin(i % 20 * 0.7 + i / 20 * 0.5) + Math.Sin(i * i)}")))));

    [Fact]
    public void The_browser_sees_each_kind_of_fault()
    {
        scratch.Write("out/style.css", "");
        scratch.Write("out/report.html", """
            <link rel="stylesheet" href="style.css"><img src="missing.png"><script>console.error('broken')</script><figure id="bare"></figure>
            <figure id="crowded"><svg width="99" height="99"><rect/><rect/><rect/><text y="20">first</text><text y="21">second</text><text x="90" y="60">too long</text></svg></figure>
            """);
        Expect.Says(string.Join('\n', Browser.FaultsOf(scratch["out"])), "broken", "empty: bare", "overlap: second and first", "clipped: too long", "request: ");
    }

    private void Open(params string[] command)
    {
        Do([.. command, "--out", scratch["out"]]);
        var faults = Browser.FaultsOf(scratch["out"]);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
