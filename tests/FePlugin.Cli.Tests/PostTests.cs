using System.Globalization;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class PostTests : IDisposable
{
    private const string Clay = """
        section = { surface = [[0, 20], [20, 20], [40, 10], [60, 10]], base = 0, element_size = 4 }
        soils.clay = { unit_weight = 20, cohesion = { mean = 40, cov = 0.2 }, friction = 0 }
        solver = { kind = "abaqus", reduction = [0.5, 2.5] }
        sampling.samples = 4
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Tables_give_volume_and_mode_with_no_FS_and_a_bad_one_does_not_stop_the_others()
    {
        // A wedge from the toe to 10 m behind the crest, and a block down to 5 m under the toe.
        scratch.Write("in/job10.csv", Table((x, y) => x < 40 && y > 9.92 + (40 - x) / 3 ? 1 : 0));
        scratch.Write(
            "in/job2.txt",
            Table((x, y) => x is > 10.25 and < 50.25 && y > 5.25 ? 1 : 0).Replace(',', ';').Replace('.', ',')
        );
        scratch.Write("in/notes.txt", "Solved on the office machine.");
        Do("post", scratch["in"], "--out", scratch["out"]);
        var rows = Rows(scratch["out/results.csv"]);
        Assert.Equal(
            [("ok", "", "deep"), ("ok", "", "shallow")],
            rows.Select(row => (row["status"], row["fs"], row["mode"]))
        );
        Expect.Near(40 * 4.75 + 197.5, rows[0].Number("volume"), 1);
        Expect.Near(50, rows[1].Number("volume"), 8);
        Assert.Equal((0, null), ((int)Summary(scratch["out"])["unsolved"]!, Summary(scratch["out"])["pf"]));

        scratch.Write("in/job3.csv", "node,x,y,u1,u2\n1,0,0,0,0\n2,1,0,oops,0\n3,1,1,0,0\n");
        var (code, _, error) = Run("post", scratch["in"], "--out", scratch["out"]);
        Assert.Equal((3, 3), (code, Rows(scratch["out/results.csv"]).Count));
        Expect.Says(error, "job3.csv:3", "notes.txt");
    }

    [Fact]
    public void Unweighted_clusters_and_hulls_agree_with_scikit_learn_and_scipy()
    {
        var python = Needs.Python("sklearn, scipy, pandas");
        var random = new Random(5);
        foreach (var i in Enumerable.Range(1, 6))
            scratch.Write(
                Invariant($"in/{i}.csv"),
                Table(
                    (x, y) => 0.1 * random.NextDouble() + 1 / (1 + Math.Exp(double.Hypot(x - 27 - i, y - 28) - 18 - i))
                )
            );
        var theirs = Needs
            .Run(
                python,
                Path.Combine(Needs.Repository, "scripts", "benchmarks", "python_post.py"),
                scratch["in"],
                "--exact"
            )
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Do("post", scratch["in"], "--out", scratch["out"], "--unweighted");
        Assert.Equal(6, theirs.Length);
        Assert.All(theirs.Zip(Rows(scratch["out/results.csv"])), pair =>
            Expect.Near(double.Parse(pair.First, CultureInfo.InvariantCulture), pair.Second.Number("hull_volume"), 1e-5)
        );
    }

    [Theory]
    [InlineData("runs/nodeprint_2d.dat", "--mesh")]
    [InlineData("runs/diverged.sta", "--ramp")]
    [InlineData("fil/binary.fil", "ascfil")]
    public void What_a_file_lacks_is_asked_for(string file, string says)
    {
        Expect.Says(Refused("post", Needs.Shared($"samples/abaqus/{file}"), "--out", scratch["out"]), says);
        Assert.False(Path.Exists(scratch["out"]));
    }

    [Fact]
    public void Of_real_jobs_only_the_diverged_give_a_factor()
    {
        Assert.Equal(
            3,
            Run("post", Needs.Shared("samples/abaqus/runs"), "--out", scratch["out"], "--ramp", "1:3:1").ExitCode
        );
        var rows = Rows(scratch["out/results.csv"]);
        Expect.Near(1 + 2 * 0.053396, rows[1].Number("fs"), 1e-4);
        Assert.Equal(
            ["above-range", "ok", "ok", "above-range", "input-error", "interrupted"],
            rows.Take(6).Select(row => row["status"])
        );
        Assert.Equal(2, rows.Count(row => row["fs"].Length > 0));
    }

    [Fact]
    public void The_points_of_the_unscented_transform_are_weighed_and_not_counted()
    {
        var study = scratch.Write("study.toml", Clay + "\nsampling.method = \"unscented\"");
        Expect.Says(Run("decks", study, "--out", scratch["in"]).Error, "not random samples");
        Diverge(1.2, 1.4, 1.0);
        Do("post", scratch["in"], "--study", study, "--out", scratch["out"]);

        // One variable has two points √3 standard deviations out, each of weight 1/6. So FS is 1.2 ± 0.2/√3, and Pf is
        // Φ(−√3).
        Expect.Near(0.041632, (double)Summary(scratch["out"])["pf"]!, 0.01);
    }

    [Fact]
    public void Jobs_that_are_missing_doubled_or_left_over_are_told()
    {
        var study = scratch.Write("study.toml", Clay);
        Do("decks", study, "--out", scratch["in"]);
        Expect.Says(
            Refused("decks", study, "--out", scratch["in"], "--set", "sampling.samples=3"),
            "realisation-000004.inp"
        );
        Diverge(1.2, 0.9, 1.1);
        File.Delete(scratch["in/realisation-000004.inp"]);
        Expect.Says(
            Run("post", scratch["in"], "--study", study, "--out", scratch["out"]).Error,
            "no files for 1 realisation of the first 4"
        );
        Expect.Says(
            Refused(
                "post",
                scratch["in"],
                "--study",
                study,
                "--set",
                "sampling.method=unscented",
                "--out",
                scratch["out"],
                Again()
            ),
            "unscented"
        );
        Expect.Says(Run("post", scratch["in"], scratch["again"], "--out", scratch["out"]).Error, "more than once");

        string Again() =>
            Path.GetDirectoryName(
                scratch.Write("again/realisation-000001.sta", File.ReadAllText(scratch["in/realisation-000001.sta"]))
            )!;
    }

    [Fact]
    public void Jobs_of_different_slopes_are_not_pooled_in_silence()
    {
        scratch.Write("in/a.csv", "node,x,y,u\n1,0,0,0\n2,9,0,0\n3,0,5,1\n4,4,5,1\n");
        scratch.Write("in/b.csv", "node,x,y,u\n1,0,0,0\n2,19,0,0\n3,0,5,1\n4,4,5,1\n");
        Expect.Says(Run("post", scratch["in"], "--out", scratch["out"]).Error, "not all of one section");
        Expect.Says(
            Run("post", Needs.Shared("samples/geostudio"), "--out", scratch["out"]).Error,
            "not all of one section"
        );
    }

    [Fact]
    public void A_report_under_the_default_name_goes_with_its_job()
    {
        Do("decks", scratch.Write("study.toml", Clay), "--out", scratch["in"], "--set", "sampling.samples=1");
        Diverge(1.2);
        var nodes = File.ReadLines(scratch["in/realisation-000001.inp"])
            .SkipWhile(line => !line.StartsWith("*NODE", StringComparison.Ordinal))
            .Skip(1)
            .TakeWhile(line => line[0] != '*')
            .Select(line => line.Split(','));
        scratch.Write(
            "in/abaqus.rpt",
            "Field Output Report, written today\nODB: C:/Temp/realisation-000001.odb\nStep: REDUCE\n"
                + "Node Label  U.Magnitude\n"
                + string.Concat(nodes.Select(node => $"{node[0]}  {node[2]}\n"))
        );
        Do("post", scratch["in"], "--out", scratch["out"]);
        var row = Rows(scratch["out/results.csv"]).Single();
        Assert.Equal((1.2, true), (row.Number("fs"), row.Number("volume") > 0));
    }

    [Fact]
    public void The_tables_of_a_run_are_no_jobs()
    {
        Array.ForEach(["run/run.json", "run/history.csv", "run/crosscheck-spencer/crosscheck.csv"], name =>
            scratch.Write(name, "a,b\n1,2\n")
        );
        Expect.Says(Refused("post", scratch["run"], "--out", scratch["out"]), "feplugin report");
    }

    [Fact]
    public void A_run_folder_is_not_overwritten()
    {
        scratch.Write("out/results.csv", "mine");
        Expect.Says(Refused("post", scratch.Write("a.csv", Table((x, _) => x)), "--out", scratch["out"]), "overwrite");
    }

    [Fact]
    public void An_odb_is_exported_by_the_users_ABAQUS_from_a_copy()
    {
        // A stand-in for odbAccess, with the members that its documentation lists.
        scratch.Write(
            "abaqus/odbAccess.py",
            """
            from types import SimpleNamespace as Of
            nodes = [Of(label=10 * i + j + 1, coordinates=(i, j, 0)) for i in range(9) for j in range(5)]
            part = Of(name="PART-1-1", nodes=nodes)
            def frame(number, slide):
                moves = [Of(instance=part, nodeLabel=n.label, precision="SINGLE_PRECISION", data=(slide * (n.label > 60), -n.coordinates[1])) for n in nodes]
                return Of(incrementNumber=number, frameValue=number / 2, fieldOutputs={"U": Of(values=moves)})
            steps = {"Load, all": Of(name="Load, all", frames=[frame(2, 0)]), "Reduce": Of(name="Reduce", frames=[frame(0, 0), frame(1, 1)])}
            def isUpgradeRequiredForOdb(path): return False
            def openOdb(path, readOnly): return Of(rootAssembly=Of(instances={part.name: part}), steps=steps, close=lambda: None)
            """
        );
        var program = scratch.Write(
            "abaqus/run.sh",
            $"shift; PYTHONPATH='{scratch["abaqus"]}' exec {Needs.Python()} \"$@\"\n"
        );
        Do("post", scratch.Write("in/Job-1.odb", "opaque"), "--out", scratch["out"], "--command", $"sh \"{program}\"");
        Expect.Near(2.5 * 4, Rows(scratch["out/results.csv"]).Single().Number("volume"), 1e-6);
        Assert.Single(Directory.GetFiles(scratch["in"]));
    }

    /// <summary>Leaves the records of jobs that diverged at these factors, on a ramp from 0.5 to 2.5.</summary>
    private void Diverge(params double[] factors)
    {
        foreach (var (i, time) in factors.Select(fs => (fs - 0.5) / 2).Index())
        {
            scratch.Write(
                Invariant($"in/realisation-{i + 1:D6}.sta"),
                Invariant($"2 1 1 0 2 2 {1 + time} {time} {time}\n2 2 1U 0 9 9 {1 + time} {time} 1e-5\n")
                    + " THE ANALYSIS HAS NOT BEEN COMPLETED\n"
            );
            scratch.Write(
                Invariant($"in/realisation-{i + 1:D6}.msg"),
                " ***ERROR: TOO MANY ATTEMPTS MADE FOR THIS INCREMENT\n"
            );
        }
    }

    /// <summary>The nodes of a 2:1 slope on a foundation, half a metre apart, with a movement at each.</summary>
    private static string Table(Func<double, double, double> movement) =>
        "node,x,y,u1,u2\n"
        + string.Concat(
            (
                from i in Enumerable.Range(0, 121)
                from j in Enumerable.Range(0, 41)
                where j <= Math.Max(20, (120 - i) / 2.0)
                select (X: i / 2.0, Y: j / 2.0)
            ).Select(
                (p, n) =>
                    movement(p.X, p.Y) is var move ? Invariant($"{n + 1},{p.X},{p.Y},{0.8 * move},{-0.6 * move}\n") : ""
            )
        );
}
