using System.Globalization;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

public sealed class PostTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Tables_give_volume_and_mode_with_no_FS_and_a_bad_one_does_not_stop_the_others()
    {
        // A wedge from the toe to 10 m behind the crest, and a block down to 5 m under the toe.
        scratch.Write("in/job10.csv", Table((x, y) => x < 40 && y > 9.92 + (40 - x) / 3 ? 1 : 0));
        scratch.Write("in/job2.txt", Table((x, y) => x is > 10.25 and < 50.25 && y > 5.25 ? 1 : 0).Replace(',', ';').Replace('.', ','));
        scratch.Write("in/notes.txt", "Solved on the office machine.");
        Do("post", scratch["in"], "--out", scratch["out"]);
        var rows = Rows(scratch["out/results.csv"]);
        Assert.Equal([("ok", "", "deep"), ("ok", "", "shallow")], rows.Select(row => (row["status"], row["fs"], row["mode"])));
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
            scratch.Write(Invariant($"in/{i}.csv"), Table((x, y) => 0.1 * random.NextDouble() + 1 / (1 + Math.Exp(double.Hypot(x - 27 - i, y - 28) - 18 - i))));
        var theirs = Needs.Run(python, Path.Combine(Needs.Repository, "scripts", "benchmarks", "python_post.py"), scratch["in"], "--exact").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Do("post", scratch["in"], "--out", scratch["out"], "--unweighted");
        Assert.Equal(6, theirs.Length);
        Assert.All(theirs.Zip(Rows(scratch["out/results.csv"])), pair => Expect.Near(double.Parse(pair.First, CultureInfo.InvariantCulture), pair.Second.Number("hull_volume"), 1e-5));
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
        Assert.Equal(3, Run("post", Needs.Shared("samples/abaqus/runs"), "--out", scratch["out"], "--ramp", "1:3:1").ExitCode);
        var rows = Rows(scratch["out/results.csv"]);
        Expect.Near(1 + 2 * 0.053396, rows[1].Number("fs"), 1e-4);
        Assert.Equal(["above-range", "ok", "ok", "above-range", "input-error", "interrupted"], rows.Take(6).Select(row => row["status"]));
        Assert.Equal(2, rows.Count(row => row["fs"].Length > 0));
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
        scratch.Write("abaqus/odbAccess.py", """
            from types import SimpleNamespace as Of
            nodes = [Of(label=10 * i + j + 1, coordinates=(i, j, 0)) for i in range(9) for j in range(5)]
            part = Of(name="PART-1-1", nodes=nodes)
            def frame(number, slide):
                moves = [Of(instance=part, nodeLabel=n.label, precision="SINGLE_PRECISION", data=(slide * (n.label > 60), -n.coordinates[1])) for n in nodes]
                return Of(incrementNumber=number, frameValue=number / 2, fieldOutputs={"U": Of(values=moves)})
            steps = {"Load, all": Of(name="Load, all", frames=[frame(2, 0)]), "Reduce": Of(name="Reduce", frames=[frame(0, 0), frame(1, 1)])}
            def isUpgradeRequiredForOdb(path): return False
            def openOdb(path, readOnly): return Of(rootAssembly=Of(instances={part.name: part}), steps=steps, close=lambda: None)
            """);
        var program = scratch.Write("abaqus/run.sh", $"shift; PYTHONPATH='{scratch["abaqus"]}' exec {Needs.Python()} \"$@\"\n");
        Do("post", scratch.Write("in/Job-1.odb", "opaque"), "--out", scratch["out"], "--command", $"sh \"{program}\"");
        Expect.Near(2.5 * 4, Rows(scratch["out/results.csv"]).Single().Number("volume"), 1e-6);
        Assert.Single(Directory.GetFiles(scratch["in"]));
    }

    /// <summary>The nodes of a 2:1 slope on a foundation, half a metre apart, with a movement at each.</summary>
    private static string Table(Func<double, double, double> movement) => "node,x,y,u1,u2\n" + string.Concat(
        (from i in Enumerable.Range(0, 121) from j in Enumerable.Range(0, 41) where j <= Math.Max(20, (120 - i) / 2.0) select (X: i / 2.0, Y: j / 2.0))
        .Select((p, n) => movement(p.X, p.Y) is var move ? Invariant($"{n + 1},{p.X},{p.Y},{0.8 * move},{-0.6 * move}\n") : ""));
}
