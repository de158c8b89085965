using System.Text.Json.Nodes;
using FePlugin.Calibration;
using FePlugin.Probability;
using FePlugin.Studies.Sampling;

namespace FePlugin.Studies.Storage;

/// <summary>The stored form of what a scenario sampled.</summary>
internal static class RandomSpaceJson
{
    public static JsonObject Of(RandomSpace space) =>
        new()
        {
            ["streams"] = StoredJson.ListOf(space.Streams, stream => new JsonObject
            {
                ["name"] = stream.Name,
                ["count"] = stream.Count,
            }),
            ["has_fields"] = space.HasFields,
            ["alpha"] = space.Alpha,
            ["retention"] = new JsonObject(
                space.Retention.Select(choice => KeyValuePair.Create<string, JsonNode?>(choice.Soil, Of(choice)))
            ),
        };

    public static RandomSpace Read(JsonNode json) =>
        new(json["streams"].Each(stream => new NormalStream((string)stream["name"]!, (int)stream["count"]!)))
        {
            HasFields = (bool)json["has_fields"]!,
            Alpha = (double?)json["alpha"],
            Retention = ReadRetention(json["retention"]),
        };

    /// <summary>By soil, as `summary.json` has it too.</summary>
    public static List<RetentionChoice> ReadRetention(JsonNode? json) =>
        [
            .. (json?.AsObject() ?? []).Select(soil => new RetentionChoice(
                soil.Key,
                [.. soil.Value!["models"]!.AsObject().Select(ReadModel)]
            )),
        ];

    private static LikelyModel ReadModel(KeyValuePair<string, JsonNode?> entry) =>
        new(RetentionModel.All.First(model => model.Key == entry.Key), (double)entry.Value!["probability"]!);

    private static JsonObject Of(RetentionChoice choice)
    {
        var models = new JsonObject();
        foreach (var (model, probability) in choice.Models)
            models[model.Key] = new JsonObject { ["probability"] = probability };
        return new() { ["models"] = models };
    }
}
