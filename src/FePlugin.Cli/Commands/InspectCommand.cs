using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using FePlugin.Exchange;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

internal static class InspectCommand
{
    private const int MostListed = 30;

    public static Command Define(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = $"A file that ends in {string.Join(", ", Inspection.Extensions)}." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("inspect", "Say what a file holds, in its own units.") { file, json };
        command.SetAction(line =>
        {
            var facts = Inspection.Of(line.GetRequiredValue(file));
            if (!line.GetValue(json))
            {
                terminal.Rows(Rows(facts, ""));
                return;
            }

            using var text = new MemoryStream();
            AtomicFile.WriteJson(text, facts);
            terminal.Out.Write(Encoding.UTF8.GetString(text.ToArray()));
        });
        return command;
    }

    private static IEnumerable<string[]> Rows(JsonObject facts, string indent) => facts.Take(MostListed).SelectMany(fact => fact.Value switch
    {
        JsonObject inner => Rows(inner, indent + "  ").Prepend([indent + fact.Key, inner.Count == 0 ? "none" : ""]),
        JsonArray list when list.All(item => item is JsonValue value && value.TryGetValue(out double _)) && list.Count > 0 => [[indent + fact.Key, string.Join(", ", list.Select(Shown))]],
        JsonArray list => list.Take(MostListed).SelectMany((item, i) => item is JsonObject entry ? Rows(entry, indent + "  ").Prepend([indent + fact.Key, ""]) : [[i == 0 ? indent + fact.Key : "", Shown(item)]]),
        var value => [[indent + fact.Key, Shown(value)]],
    }).Concat(facts.Count > MostListed ? [[indent + "…", Invariant($"{facts.Count - MostListed} more; --json lists all")]] : []);

    private static string Shown(JsonNode? node) => node is JsonValue value && value.TryGetValue(out double number) ? Invariant($"{number:G7}") : node?.ToString() ?? "none";
}
