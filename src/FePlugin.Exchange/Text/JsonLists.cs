using System.Text.Json.Nodes;

namespace FePlugin.Exchange.Text;

internal static class JsonLists
{
    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
}
