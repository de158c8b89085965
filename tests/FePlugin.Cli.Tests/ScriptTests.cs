using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using static FePlugin.Cli.Tests.Tool;
using static FePlugin.Cli.Tests.ToolProcess;

namespace FePlugin.Cli.Tests;

/// <summary>`--python`, in a real Python.</summary>
public sealed partial class ScriptTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("fem")]
    [InlineData("bishop")]
    public void A_change_by_script_gives_what_the_same_change_to_the_study_gives(string solver)
    {
        // Doubling is exact in binary, and a lognormal field is proportional to its mean.
        Do([
            .. Command(
                "def adjust(ground):\n    ground.cohesion *= 2\n    ground.unit_weight = 30\n"
                    + "    ground.friction[:] = 5\n"
            ),
            "--set",
            $"solver.kind={solver}",
        ]);
        Do(
            "run",
            scratch["study.toml"],
            "--out",
            scratch["plain"],
            "--set",
            $"solver.kind={solver}",
            "--set",
            "soils.clay.cohesion.mean=90",
            "--set",
            "soils.clay.unit_weight=30",
            "--set",
            "soils.clay.friction=5"
        );
        Assert.All(Rows(scratch["plain/results.csv"]).Zip(Rows(scratch["run/results.csv"])), pair =>
            Expect.Near(pair.First.Number("fs"), pair.Second.Number("fs"), 1e-4)
        );
        Expect.Near(
            (double)Summary(scratch["plain"])["deterministic"]!["fs"]!,
            (double)Summary(scratch["run"])["deterministic"]!["fs"]!,
            1e-4
        );
    }

    [Fact]
    public void Strength_that_grows_with_depth_matches_Gibson_and_Morgenstern()
    {
        // Géotechnique 12(3), 1962: with su = k·z below the crest, FS = N·k/γ whatever the height, and N is 2 for a
        // vertical cut.
        Do([
            .. Command("def adjust(ground):\n    ground.cohesion = 10 * (10 - ground.y)\n"),
            "--set",
            "section={surface=[[0,10],[15,10],[15.01,0],[20,0]], base=-1, element_size=0.3}",
            "--set",
            "solver.kind=bishop",
            "--set",
            "sampling.samples=0",
        ]);
        Expect.Near(2 * 10 / 20.0, (double)Summary(scratch["run"])["deterministic"]!["fs"]!, 5);
    }

    [Fact]
    public void The_manuals_script_builds_scenarios_and_columns_and_shards_agree()
    {
        var script = Example()
            .Match(File.ReadAllText(Path.Combine(Needs.Repository, "docs", "scripting.md")))
            .Groups[1]
            .Value;
        var run = Command(script);
        Do(run);
        var rows = Rows(scratch["run/results.csv"]);
        Assert.Equal(["level 12", "level 16"], rows.Select(row => row["scenario"]).Distinct());
        Assert.All(rows, row => Assert.Equal(row.Number("fs") < 1 ? row.Number("volume") : 0, row.Number("lost")));
        Assert.All(rows.Take(60).Zip(rows.Skip(60)), pair =>
            Assert.Equal(pair.First["mean_cohesion"], pair.Second["mean_cohesion"])
        );
        Expect.Says(
            File.ReadAllText(scratch["run/run.json"]),
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(script)))
        );

        Do([.. run[..^1], scratch["shards"], "--shard", "2/2"]);
        Expect.Says(Run("resume", scratch["shards"], "--shard", "1/2").Error, "needs its script");
        Do(
            "resume",
            scratch["shards"],
            "--shard",
            "1/2",
            "--python",
            Directory.GetFiles(scratch["shards/inputs"], "*.py").Single()
        );
        Do("report", scratch["shards"]);
        SameResults(scratch["run"], scratch["shards"]);
        Expect.Says(Run("show", scratch["run"], "1").Error, "only the stored slip", "--python");
        var grid = Directory.GetFiles(scratch["run"], "*realisation-1.vtu").Single();
        Assert.DoesNotContain("cohesion", File.ReadAllText(grid), StringComparison.Ordinal);
        Do("show", scratch["run"], "1", "--python", scratch["hook.py"]);
        Expect.Says(Refused(Command(script + "# changed\n")), "hook.py has changed");
        Expect.Says(Refused("run", scratch["study.toml"], "--out", scratch["run"]), "it had the script hook.py");
    }

    [Fact]
    public void A_run_folder_never_runs_its_script_unasked()
    {
        Do(
            Command(
                $"open({System.Text.Json.JsonSerializer.Serialize(scratch["ran"])}, 'w').close()\ndef "
                    + "adjust(ground):\n    ground.cohesion += ground.depth\n"
            )
        );
        File.Delete(scratch["ran"]);
        var table = File.ReadAllBytes(scratch["run/results.csv"]);
        Do("report", scratch["run"]);
        Do("status", scratch["run"]);
        Assert.False(File.Exists(scratch["ran"]));
        Assert.Equal(table, File.ReadAllBytes(scratch["run/results.csv"]));
    }

    [Fact]
    public void An_exception_shows_its_traceback_and_the_mended_script_keeps_the_finished_work()
    {
        const string Broken =
            "def adjust(ground):\n    ground.cohesion += 1\ndef columns(ground, result):\n"
            + "    return {'ratio': 1 / (ground.number - 40)}\n";
        var (code, _, error) = Run([.. Command(Broken), "--jobs", "1"]);
        Assert.Equal(2, code);
        Expect.Says(
            error,
            "hook.py:4:",
            "realisation 40",
            "Traceback",
            "1 / (ground.number - 40)",
            "ZeroDivisionError"
        );
        var kept = Studies.StudyRun.Open(scratch["run"]).Scenarios[0].Realisations().Select(r => r.Number).ToList();
        Assert.Contains(40, kept);

        var mended = Broken.Replace("- 40", "+ 40", StringComparison.Ordinal);
        Expect.Says(Refused(Command(mended.Replace("+= 1", "+= 2", StringComparison.Ordinal))), "other properties");
        Expect.Says(Run(Command(mended)).Error, Invariant($"{kept.Count + 1} of 61 solved"));
        Do([.. Command(mended)[..^1], scratch["fresh"]]);
        SameResults(scratch["fresh"], scratch["run"]);
    }

    [Theory]
    [InlineData("def adjust(ground:\n", "hook.py:1:", "SyntaxError")]
    [InlineData("def adjsut(ground): pass\n", "defines no function", "adjust(ground)")]
    [InlineData("import sys\ndef adjust(ground): sys.exit(0)\n", "hook.py:2:", "SystemExit")]
    [InlineData("def adjust(ground): ground.cohesoin = 5\n", "cannot be set", "cohesion")]
    [InlineData("def adjust(ground): ground.cohesion -= 100\n", "cohesion -55", "at least 0")]
    [InlineData("def adjust(ground): ground.friction[3] = float('nan')\n", "friction NaN", "at most 85")]
    [InlineData("def adjust(ground): return ground.cohesion * 2\n", "would be ignored", "+=")]
    [InlineData(
        "import random\ndef adjust(ground): ground.cohesion += random.random()\n",
        "two different answers",
        "ground.seed"
    )]
    [InlineData("def columns(ground, result): return {'FS': 1}\n", "has that column already", "another name")]
    [InlineData("def columns(ground, result): return {'all': ground.cohesion}\n", "gave a list", "one number")]
    [InlineData("def scenarios(): return [1]\n", "must return names", "water.line")]
    [InlineData("def scenarios(): return {'a': {'water.lnie': 5}}\n", "hook.py", "line")]
    public void A_mistake_is_named(string script, string cause, string mend)
    {
        var (code, _, error) = Run(Command(script));
        Assert.True(code == 2, error);
        Expect.Says(error, cause, mend);
    }

    [Fact]
    public void Python_is_found_on_the_path_in_a_virtual_environment_and_is_needed_only_for_a_script()
    {
        var run = Command(
            "import sys, own\ndef adjust(ground):\n"
                + "    ground.cohesion = [c + own.STEP for c in ground.cohesion]\ndef columns(ground, result):\n"
                + "    return {'prefix': sys.prefix, 'kind': type(ground.cohesion).__name__, '备注': '=边坡'}\n"
        );
        Assert.Equal(0, Needs.Run(Needs.Python(), "-m", "venv", "--without-pip", scratch["venv"]).ExitCode);
        File.WriteAllText(
            Path.Combine(Directory.GetDirectories(scratch["venv/lib"]).Single(), "site-packages", "own.py"),
            "STEP = 1\n"
        );
        var dotnet = Path.IsPathRooted(ToolProcess.Command[0]) ? ToolProcess.Command[0] : Needs.Program("dotnet");
        (int ExitCode, string Output, string Error) With(string path, string[] arguments) =>
            Needs.Run(
                "/usr/bin/env",
                [
                    "FEPLUGIN_PYTHON=",
                    $"PATH={path}",
                    dotnet,
                    ToolProcess.Command[1],
                    .. arguments,
                    "--set",
                    "sampling.samples=1",
                ]
            );

        Expect.Says(With(scratch["empty"], run).Error, "No Python was found", "FEPLUGIN_PYTHON");
        Assert.Equal(0, With(scratch["empty"], ["run", scratch["study.toml"], "--out", scratch["plain"]]).ExitCode);
        var found = With(scratch["venv/bin"], run);
        Assert.True(found.ExitCode == 0, found.Error);
        var row = Rows(scratch["run/results.csv"]).Single();
        Assert.Equal((scratch["venv"], "memoryview", "'=边坡"), (row["prefix"], row["kind"], row["备注"]));
    }

    [GeneratedRegex("```python\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    private string[] Command(string script)
    {
        Environment.SetEnvironmentVariable("FEPLUGIN_PYTHON", Needs.Python("numpy"));
        return
        [
            "run",
            scratch.Write("study.toml", ShardTests.Bank),
            "--python",
            scratch.Write("hook.py", script),
            "--out",
            scratch["run"],
        ];
    }
}
