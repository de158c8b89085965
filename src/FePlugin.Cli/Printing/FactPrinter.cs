using System.Text.Json.Nodes;

namespace FePlugin.Cli.Printing;

/// <summary>
/// Prints what `inspect` has found, for a person: nested facts are indented, and like records make a table.
/// </summary>
internal static class FactPrinter
{
    private const int MostListed = 30;
    private const string None = "none";

    public static void Print(Terminal terminal, JsonObject facts) => terminal.Rows(Rows(facts, ""));

    private static IEnumerable<string[]> Rows(JsonObject facts, string indent) =>
        facts.Take(MostListed).SelectMany(fact => Fact(fact.Key, fact.Value, indent)).Concat(Rest(facts.Count, indent));

    private static IEnumerable<string[]> Fact(string key, JsonNode? value, string indent)
    {
        if (value is JsonObject inner)
            return Rows(inner, indent + "  ").Prepend([indent + key, inner.Count == 0 ? None : ""]);
        if (value is not JsonArray list || IsPlain(list))
            return
            [
                [indent + key, Shown(value)],
            ];
        var items = list.Take(MostListed).ToList();
        var rows = items.TrueForAll(FitsRow) ? Table(key, items, indent) : OneByOne(key, items, indent);
        return rows.Concat(Rest(list.Count, indent + "  "));
    }

    private static IEnumerable<string[]> Table(string key, List<JsonNode?> records, string indent)
    {
        var fields = records.SelectMany(record => record!.AsObject()).Where(field => field.Value is not null);
        var columns = fields.Select(field => field.Key).Distinct().ToList();
        yield return [indent + key, .. columns];
        foreach (var record in records)
            yield return ["", .. columns.Select(column => Shown(record![column]))];
    }

    private static List<string[]> OneByOne(string key, List<JsonNode?> items, string indent)
    {
        List<string[]> rows = [];
        foreach (var (i, item) in items.Index())
        {
            if (item is JsonObject entry)
                rows.AddRange(Rows(entry, indent + "  ").Prepend([indent + key, ""]));
            else
                rows.Add([i == 0 ? indent + key : "", Shown(item)]);
        }

        return rows;
    }

    private static IEnumerable<string[]> Rest(int count, string indent)
    {
        if (count > MostListed)
            yield return [indent + "…", Invariant($"{count - MostListed} more; --json lists all")];
    }

    private static bool FitsRow(JsonNode? item) =>
        item is JsonObject record && record.All(field => IsPlain(field.Value) || IsCounts(field.Value));

    private static bool IsCounts(JsonNode? node) =>
        node is JsonObject counts && counts.All(count => count.Value is JsonValue);

    /// <summary>Whether it fits one cell: a value, or a list of numbers.</summary>
    private static bool IsPlain(JsonNode? node) =>
        node is null or JsonValue
        || (node is JsonArray list && list.All(item => item is JsonValue value && value.TryGetValue(out double _)));

    private static string Shown(JsonNode? node) =>
        node switch
        {
            null or JsonArray { Count: 0 } or JsonObject { Count: 0 } => None,
            JsonObject counts => string.Join(", ", counts.Select(count => $"{count.Key}: {Shown(count.Value)}")),
            JsonArray list => string.Join(", ", list.Select(Shown)),
            JsonValue value when value.TryGetValue(out double number) => Invariant($"{number:G7}"),
            _ => node.ToString(),
        };
}
