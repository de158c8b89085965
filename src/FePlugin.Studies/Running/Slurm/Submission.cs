using System.Text.Json;
using System.Text.Json.Nodes;
using FePlugin.Exchange;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running.Slurm;

/// <summary>
/// `slurm/submission.json`: how a run was dealt into tasks. It is written before they are submitted, so none can go
/// astray.
/// </summary>
/// <param name="Name">Starts the name of each of the run's jobs, and of no others.</param>
/// <param name="Shards">How many tasks the run has.</param>
/// <param name="Chunks">How many chunks were dealt to them.</param>
/// <param name="ArraySize">How many tasks go in one array.</param>
internal sealed record Submission(string Name, int Shards, long Chunks, int ArraySize)
{
    public const string Folder = "slurm";

    public string ReportName => $"{Name}-report";

    /// <summary>Null if the run has never been submitted.</summary>
    public static Submission? Read(string run)
    {
        var path = PathIn(run);
        try
        {
            if (!File.Exists(path))
                return null;
            var json = JsonNode.Parse(File.ReadAllBytes(path))!;
            return
                new Submission(
                    (string)json["name"]!,
                    (int)json["shards"]!,
                    (long)json["chunks"]!,
                    (int)json["array_size"]!
                )
                    is { Shards: > 0 and <= Shard.Most, ArraySize: > 0 } found
                && found.Name.StartsWith("feplugin-", StringComparison.Ordinal)
                && found.Name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-')
                ? found
                : throw new JsonException();
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or ArgumentException
                        or FormatException
            )
        {
            throw new InputException(
                new(path),
                "This record of the run's Slurm jobs is damaged.",
                "Delete it once `squeue` shows none of them; no results are lost with it."
            );
        }
    }

    public static string PathIn(string run) => Path.Combine(run, Folder, "submission.json");

    /// <summary>The name of the array whose index 0 is this shard.</summary>
    public string ArrayName(int firstShard) => Invariant($"{Name}-{firstShard}");

    /// <summary>The shard at index 0 of the array that a shard goes in.</summary>
    public int FirstWith(int shard) => (shard - 1) / ArraySize * ArraySize + 1;

    /// <summary>The run's jobs that are queued or running, each task with its shard.</summary>
    public List<(QueueEntry Entry, int? Shard)> Queue()
    {
        var arrays = Enumerable.Range(1, Shards).Select(FirstWith).Distinct().ToDictionary(ArrayName);
        return Scheduler
            .Queue([.. arrays.Keys, ReportName])
            .ConvertAll(entry => (entry, arrays.TryGetValue(entry.Name, out var first) ? first + entry.Index : null));
    }

    public void Write(string run) =>
        AtomicFile.Write(
            PathIn(run),
            new JsonObject
            {
                ["name"] = Name,
                ["shards"] = Shards,
                ["chunks"] = Chunks,
                ["array_size"] = ArraySize,
            }
        );
}
