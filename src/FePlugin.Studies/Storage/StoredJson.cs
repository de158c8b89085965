using System.Text.Json;
using System.Text.Json.Nodes;

namespace FePlugin.Studies.Storage;

/// <summary>Reads the JSON files of a run folder.</summary>
internal static class StoredJson
{
    /// <summary>What a function makes of a file; null if the file is missing or damaged.</summary>
    public static T? TryRead<T>(string path, Func<JsonNode, T?> read)
        where T : class
    {
        try
        {
            return File.Exists(path) ? read(JsonNode.Parse(File.ReadAllBytes(path))!) : null;
        }
        catch (Exception fault) when (fault is IOException || IsDamage(fault))
        {
            return null;
        }
    }

    /// <summary>Whether a fault is one that JSON of the wrong shape brings.</summary>
    public static bool IsDamage(Exception fault) =>
        fault
            is JsonException
                or InvalidOperationException
                or NullReferenceException
                or ArgumentException
                or FormatException
                or OverflowException
                or KeyNotFoundException
                or IndexOutOfRangeException;

    public static List<T> Each<T>(this JsonNode? list, Func<JsonNode, T> read) =>
        [.. list!.AsArray().Select(item => read(item!))];

    public static JsonArray ListOf<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);
}
