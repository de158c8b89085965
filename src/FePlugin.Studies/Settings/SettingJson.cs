using System.Text.Json;
using System.Text.Json.Nodes;
using FePlugin.Notices;

namespace FePlugin.Studies.Settings;

/// <summary>Settings as JSON, and back.</summary>
internal static class SettingJson
{
    public static JsonObject Of(IEnumerable<KeyValuePair<string, Setting>> table) =>
        new(table.Select(entry => KeyValuePair.Create(entry.Key, Of(entry.Value))));

    /// <summary>Null if it holds a null, which no setting can.</summary>
    public static Setting? Read(JsonNode? json, Place place) =>
        json?.GetValueKind() switch
        {
            JsonValueKind.Object => ReadTable(json.AsObject(), place),
            JsonValueKind.Array => ReadList(json.AsArray(), place),
            JsonValueKind.String => new TextSetting(place, (string)json!),
            JsonValueKind.Number => new NumberSetting(
                place,
                (double)json,
                json.AsValue().TryGetValue(out long whole) ? whole : null
            ),
            JsonValueKind.True or JsonValueKind.False => new FlagSetting(place, (bool)json),
            _ => null,
        };

    public static TableSetting? ReadTable(JsonObject json, Place place)
    {
        var table = new TableSetting(place, []);
        foreach (var (key, value) in json)
        {
            if (Read(value, place) is not { } setting)
                return null;
            table.Entries[key] = setting;
        }

        return table;
    }

    private static ListSetting? ReadList(JsonArray json, Place place)
    {
        List<Setting> items = [.. json.Select(item => Read(item, place)).OfType<Setting>()];
        return items.Count == json.Count ? new(place, items) : null;
    }

    private static JsonNode? Of(Setting setting) =>
        setting switch
        {
            NumberSetting { Whole: { } whole } => JsonValue.Create(whole),
            NumberSetting number => JsonValue.Create(number.Value),
            TextSetting text => JsonValue.Create(text.Value),
            FlagSetting flag => JsonValue.Create(flag.Value),
            ListSetting list => new JsonArray([.. list.Items.Select(Of)]),
            _ => Of(((TableSetting)setting).Entries),
        };
}
