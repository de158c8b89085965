using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void From_a_template_to_a_report_and_a_picture_of_one_realisation()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        Expect.Says(Do("init"), "clay-bank", "layered-slope");
        Do("init", "clay-bank", scratch.Folder);
        Expect.Says(Refused("init", "wet-slope", scratch.Folder), "already there");
        Expect.Says(
            Do("check", scratch["study.toml"], "--out", scratch["run"], "--set", "field.terms=6"),
            "36 modes",
            "1,000 realisations"
        );
        Assert.NotEmpty(XDocument.Load(scratch["run/section.svg"]).Descendants());

        var output = Do(
            "run",
            scratch["study.toml"],
            "--out",
            scratch["run"],
            "--set",
            "sampling.samples=40",
            "--set",
            "field.terms=6"
        );
        Expect.Says(output, "deep slide", "below 8.8 %", "FS of at least 1.3", "undecided");
        var summary = Summary(scratch["run"]);
        Expect.Near(1.60, (double)summary["deterministic"]!["fs"]!, 1.5);
        Expect.Near(405, (double)summary["deterministic"]!["volume"]!, 5);
        Assert.Equal(0.0255, (double)summary["field"]!["clay"]!["error"]!, 0.002);
        Assert.Equal(
            ("deep", 40, 0, null),
            (
                (string?)summary["deterministic"]!["mode"],
                (int)summary["samples"]!,
                (int)summary["unsolved"]!,
                summary["beta"]
            )
        );
        var rows = Rows(scratch["run/results.csv"]);
        Assert.Equal(Enumerable.Range(1, 40), rows.Select(row => (int)row.Number("realisation")));
        Expect.Near(rows.Average(row => row.Number("fs")), (double)summary["fs"]!["mean"]!, 1e-6);
        Assert.All(rows, row => Expect.Near(13 * row.Number("volume"), row.Number("weight"), 1e-5));

        // The folder stands alone.
        var report = File.ReadAllText(scratch["run/report.html"]);
        File.Delete(scratch["study.toml"]);
        Directory.Move(scratch["run"], scratch["moved"]);
        Do("report", scratch["moved"]);
        Assert.Equal(report, File.ReadAllText(scratch["moved/report.html"]));
        Expect.Says(Do("status", scratch["moved"]), "finished", "40 of 40");
        Expect.Says(
            Do("show", scratch["moved"], "7"),
            rows[6].Number("fs").ToString("0.000", CultureInfo.InvariantCulture)
        );
        var arrays = XDocument
            .Load(scratch["moved/realisation-7.vtu"])
            .Descendants("DataArray")
            .ToDictionary(a => (string)a.Attribute("Name")!, a => a.Value.Trim().Split('\n'));
        Assert.Equal((int)summary["elements"]!, arrays["cohesion"].Length);
        Assert.Equal(arrays["position"].Length, arrays["displacement"].Length);
        Expect.Says(Refused("show", scratch["moved"], "41"), "up to 40");
    }

    [Fact]
    public void Fields_are_written_with_their_eigenvalues()
    {
        Do("init", "clay-bank", scratch.Folder);
        Do(
            "fields",
            scratch.Folder,
            "--out",
            scratch["out"],
            "--set",
            "sampling.samples=3",
            "--set",
            "section.element_size=4"
        );
        var rows = Rows(scratch["out/fields.csv"]);
        Assert.Equal(["realisation", "element", "x", "y", "cohesion", "friction"], rows[0].Keys);
        Assert.Equal(3 * rows[^1].Number("element"), rows.Count);
        Expect.Near(
            41.618188 * 9.367234,
            (double)JsonNode.Parse(File.ReadAllText(scratch["out/fields.json"]))!["clay"]!["eigenvalues"]![0]!,
            1e-4
        );
    }

    [Fact]
    public void A_users_text_stays_text_in_the_report_and_figures()
    {
        const string Name = "</svg><script>黏土&\\\"x";
        Do(
            "run",
            scratch.Write(
                "study.toml",
                $$"""
                title = "{{Name}}\u0007"
                [section]
                surface = [[0, 15], [12, 15], [32, 5], [52, 5]]
                base = 0
                element_size = 2
                [soils."{{Name}}"]
                unit_weight = 20
                cohesion = { mean = 10, cov = 0.3 }
                friction = 20
                correlation = { model = "gaussian", fluctuation = [20, 4] }
                """
            ),
            "--out",
            scratch["run"],
            "--set",
            "sampling.samples=5"
        );
        foreach (var file in new[] { "report.html", "figures/section.svg", "figures/kl-spectrum.svg" })
        {
            var page = XDocument.Load(scratch[$"run/{file}"]);
            Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName == "script");
            Expect.Says(page.Root!.Value, "</svg><script>黏土&\"x");
        }
    }

    [Theory]
    [InlineData("--set", "soils.clay.cohesion=-5", "0 or more")]
    [InlineData("--set", "section.element_size=1e-4", "limit")]
    [InlineData("--set", "nonsense", "KEY=VALUE")]
    [InlineData("--jobs", "0", "--jobs")]
    [InlineData("--job", "2", "--help")]
    public void Bad_input_gets_exit_code_2_and_one_line_and_writes_nothing(string flag, string value, string says)
    {
        Do("init", "clay-bank", scratch.Folder);
        Expect.Says(Refused("run", scratch.Folder, "--out", scratch["run"], flag, value), says);
        Assert.False(Path.Exists(scratch["run"]));
    }

    [Theory]
    [InlineData("dam_cpe8.inp", "along −x")]
    [InlineData("triaxial_mc_cax4p.inp", "axisymmetric")]
    public void A_deck_that_is_no_slope_can_be_inspected_but_not_run(string file, string why)
    {
        var deck = Needs.Shared($"samples/abaqus/inp/{file}");
        Assert.Equal("mesh", (string?)JsonNode.Parse(Do("inspect", deck, "--json"))!["kind"]);
        Expect.Says(Do("inspect", deck), why);
        Expect.Says(
            Refused(
                "run",
                scratch.Write(
                    "study.toml",
                    $"[section]\nfile = '{deck}'\n[soils.a]\nunit_weight = 20\ncohesion = 50\nfriction = 0\n"
                ),
                "--out",
                scratch["run"]
            ),
            why
        );
    }

    [Fact]
    public void The_job_runs_on_a_deck_that_CalculiX_has_solved()
    {
        Needs.Program("ccx");
        Assert.Equal(
            0,
            Needs.Run(Needs.Python(), Needs.Shared("benchmarks/yardstick.py"), scratch.Folder, "16", "4").ExitCode
        );
        Do("run", scratch["study.toml"], "--out", scratch["run"], "--set", "sampling.samples=20");
        var summary = Summary(scratch["run"]);
        Assert.Equal((160, 20, 0), ((int)summary["elements"]!, (int)summary["samples"]!, (int)summary["unsolved"]!));
        Expect.Near(1.47, (double)summary["deterministic"]!["fs"]!, 2);
        Assert.DoesNotContain(summary["warnings"]!.AsArray(), warning =>
            ((string)warning!).Contains("supports", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_killed_process_is_resumed_to_the_same_bytes()
    {
        Do("init", "clay-bank", scratch.Folder);
        string[] Command(string folder) =>
            [
                "run",
                scratch.Folder,
                "--out",
                scratch[folder],
                "--set",
                "sampling.samples=400",
                "--set",
                "section.element_size=3",
            ];
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. Command("killed")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using (var process = Process.Start(start)!)
        {
            while (!process.HasExited && !File.Exists(scratch["killed/scenarios/001/000000026-000000050.jsonl"]))
                Thread.Sleep(5);
            process.Kill();
            process.WaitForExit();
        }

        Expect.Says(Run(Command("killed")).Error, "Taking up an earlier run");
        Do(Command("whole"));
        Assert.Equal(File.ReadAllBytes(scratch["whole/results.csv"]), File.ReadAllBytes(scratch["killed/results.csv"]));
    }
}
