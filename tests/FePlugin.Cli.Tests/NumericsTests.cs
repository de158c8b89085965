using System.Globalization;
using System.Text.Json.Nodes;
using FePlugin.Studies.Storage;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>
/// A regression test, which ties <see cref="Manifest.CurrentNumerics"/> to the results of the studies in
/// `Promises/Numerics/`. Each number has its own record, with a line for each case: its name, then `quantity=value`.
/// </summary>
/// <remarks>To reach more code, add a scenario or a study and record it. Do not edit those that are pinned.</remarks>
public sealed class NumericsTests : IDisposable
{
    // On x64, DOTNET_EnableAVX2=0 and DOTNET_EnableHWIntrinsic=0 each moved one FS by 1e-6 (after rain), other values
    // by under 1e-8, and no count of passes. This relative tolerance is ten times the largest.
    private const double Tolerance = 1e-5;

    // A change in the passes that moves no result does no harm.
    private const double PassesTolerance = 0.1;

    private static readonly string[] OfScenario = ["elements", "evaluations", "pf", "risk"];

    private static readonly string[] AtMeans =
    [
        "status",
        "fs",
        "finer_mesh_fs",
        "mode",
        "volume",
        "hull_volume",
        "time",
        "flow",
    ];

    private static readonly string[] OfRealisation =
    [
        "status",
        "fs",
        "mode",
        "volume",
        "hull_volume",
        "time",
        "passes",
    ];

    private static readonly string[] OfDay = ["time", "fs"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_are_those_pinned_for_the_current_numerics()
    {
        var studies = Directory.GetFiles(Path.Combine(PromiseRecord.Folder, "Numerics"), "*.toml");
        var cases = studies.Order(StringComparer.Ordinal).SelectMany(Solve);
        Compare(PromiseRecord.Named(Invariant($"numerics-{Manifest.CurrentNumerics}")), [.. cases]);
    }

    [Theory]
    [InlineData("a/1 status=ok fs=1.501 passes=100")]
    [InlineData("a/1 status=not-converged fs=1.5 passes=100")]
    [InlineData("a/1 status=ok fs=1.5 passes=200")]
    [InlineData("a/1 status=ok fs=NaN passes=100")]
    [InlineData("a/1 status=ok passes=100")]
    [InlineData("a/2 status=ok fs=1.5 passes=100")]
    public void Recording_cannot_move_a_pinned_result(string now)
    {
        const string Pinned = "a/1 status=ok fs=1.5 passes=100";
        var record = new PromiseRecord(scratch.Write("numerics.txt", Pinned), IsRecording: true);
        var failure = Record.Exception(() => Compare(record, [now, "b/1 fs=2"]));
        Expect.Says(failure?.Message ?? "", "raise Manifest.CurrentNumerics", "a/1");
        Assert.Equal([Pinned], record.Lines);
    }

    [Fact]
    public void Recording_starts_the_record_of_a_new_number_and_adds_cases()
    {
        var record = new PromiseRecord(scratch["numerics.txt"], IsRecording: true);
        Assert.NotNull(Record.Exception(() => Compare(record with { IsRecording = false }, ["a/1 fs=1.5"])));
        Compare(record, ["a/1 fs=1.5"]);
        Compare(record, ["a/1 fs=1.50000001", "a/2 fs=2"]);
        Assert.Equal(["a/1 fs=1.5", "a/2 fs=2"], record.Lines);
    }

    private static void Compare(PromiseRecord record, List<string> cases)
    {
        var pinned = record.Lines;
        var now = cases.ToDictionary(NameOf);
        var moved = pinned.SelectMany(line => Moves(line, now.GetValueOrDefault(NameOf(line), ""))).ToList();
        Assert.True(
            moved.Count == 0,
            "Results have moved, so old runs must not be extended with new rows. If that is meant, raise "
                + "Manifest.CurrentNumerics, and run this test with FEPLUGIN_RECORD=1 to record the new number.\n"
                + string.Join('\n', moved)
        );
        record.Admit([.. cases.ExceptBy(pinned.Select(NameOf), NameOf)]);
    }

    private static string NameOf(string line) => line.Split(' ')[0];

    private static Dictionary<string, string> ValuesOf(string line) =>
        line.Split(' ').Skip(1).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

    private static IEnumerable<string> Moves(string pinned, string now)
    {
        var values = ValuesOf(now);
        return from pin in ValuesOf(pinned)
            let value = values.GetValueOrDefault(pin.Key, "missing")
            where !Agree(pin.Value, value, pin.Key == "passes" ? PassesTolerance : Tolerance)
            select $"{NameOf(pinned)}: {pin.Key} was {pin.Value}, and is {value}.";
    }

    private static bool Agree(string pinned, string now, double tolerance) =>
        double.TryParse(pinned, CultureInfo.InvariantCulture, out var before)
        && double.TryParse(now, CultureInfo.InvariantCulture, out var after)
            ? Math.Abs(after - before) <= tolerance * Math.Abs(before)
            : pinned == now;

    private static string Line(string name, string[] quantities, Func<string, string> valueOf)
    {
        var given = quantities.Where(quantity => valueOf(quantity).Length > 0);
        return string.Join(' ', given.Select(quantity => $"{quantity}={valueOf(quantity)}").Prepend(name));
    }

    // With the nine digits of the tables.
    private static string Text(JsonNode? value) =>
        value is JsonValue number && number.TryGetValue(out double real) ? Invariant($"{real:g9}") : $"{value}";

    private IEnumerable<string> Solve(string path)
    {
        var study = Path.GetFileNameWithoutExtension(path);
        Do("run", path, "--out", scratch[study]);
        var summary = JsonNode.Parse(File.ReadAllText(scratch[$"{study}/summary.json"]))!;
        foreach (var scenario in summary["scenarios"]!.AsArray())
        {
            var name = $"{study}/{scenario!["name"]}";
            yield return Line($"{name}/all", OfScenario, key => Text(scenario[key]));
            yield return Line($"{name}/means", AtMeans, key => Text(scenario["deterministic"]![key]));
        }

        string NameOfRow(Dictionary<string, string> row) => $"{study}/{row["scenario"]}/{row["realisation"]}";
        foreach (var row in StoredRun.ReadTable(scratch[$"{study}/results.csv"]))
            yield return Line(NameOfRow(row), OfRealisation, column => row[column]);

        var history = scratch[$"{study}/history.csv"];
        if (!File.Exists(history))
            yield break;
        foreach (var days in StoredRun.ReadTable(history).GroupBy(NameOfRow))
        {
            foreach (var (i, day) in days.Index())
                yield return Line(Invariant($"{days.Key}/{i + 1}"), OfDay, column => day[column]);
        }
    }
}
