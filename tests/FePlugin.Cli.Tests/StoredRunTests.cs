using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>
/// `StoredRuns/` holds a run folder of each format, which every later release must open. Never write them again.
/// </summary>
public sealed class StoredRunTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("format-1")]
    public void A_stored_run_opens_whole(string name)
    {
        var stored = Path.Combine(Needs.Repository, "tests", "FePlugin.Cli.Tests", "StoredRuns", name);
        foreach (
            var file in Directory
                .GetFiles(stored, "*", SearchOption.AllDirectories)
                .Where(file => Path.GetFileName(file) is not ("results.csv" or "history.csv" or "summary.json"))
        )
            scratch.Write(Path.GetRelativePath(stored, file), File.ReadAllBytes(file));
        Do("report", scratch.Folder);

        // A later release may add columns.
        foreach (var table in (string[])["results.csv", "history.csv"])
        {
            var (then, now) = (Rows(Path.Combine(stored, table)), Rows(scratch[table]));
            Assert.Equal(then.Count, now.Count);
            Assert.All(then.Zip(now), rows => Assert.Empty(rows.First.Except(rows.Second)));
        }

        Assert.All([0, 1], s =>
            Assert.Equal(
                (double)Summary(stored, s)["fs"]!["mean"]!,
                (double)Summary(scratch.Folder, s)["fs"]!["mean"]!,
                1e-12
            )
        );
    }
}
