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
        facts
            .Take(MostListed)
            .SelectMany(fact =>
                fact.Value switch
                {
                    JsonObject inner => Rows(inner, indent + "  ")
                        .Prepend([indent + fact.Key, inner.Count == 0 ? None : ""]),
                    JsonArray list when !IsPlain(list) => Rows(fact.Key, list, indent)
                        .Concat(Rest(list.Count, indent + "  ")),
                    var value =>
                    [
                        [indent + fact.Key, Shown(value)],
                    ],
                }
            )
            .Concat(Rest(facts.Count, indent));

    private static IEnumerable<string[]> Rows(string key, JsonArray list, string indent)
    {
        var items = list.Take(MostListed).ToList();
        if (
            !items.TrueForAll(item =>
                item is JsonObject record
                && record.All(field =>
                    IsPlain(field.Value)
                    || (field.Value is JsonObject counts && counts.All(count => count.Value is JsonValue))
                )
            )
        )
            return items.SelectMany(
                (item, i) =>
                    item is JsonObject entry
                        ? Rows(entry, indent + "  ").Prepend([indent + key, ""])
                        :
                        [
                            [i == 0 ? indent + key : "", Shown(item)],
                        ]
            );
        var columns = items
            .SelectMany(item => item!.AsObject())
            .Where(field => field.Value is not null)
            .Select(field => field.Key)
            .Distinct()
            .ToList();
        return items
            .Select(item => (string[])["", .. columns.Select(column => Shown(item![column]))])
            .Prepend([indent + key, .. columns]);
    }

    private static string[][] Rest(int count, string indent) =>
        count > MostListed
            ?
            [
                [indent + "…", Invariant($"{count - MostListed} more; --json lists all")],
            ]
            : [];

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
