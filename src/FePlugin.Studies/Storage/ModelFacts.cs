using System.Text.Json.Nodes;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;
using FePlugin.Studies.Sampling;

namespace FePlugin.Studies.Storage;

/// <summary>How one soil's fields were generated.</summary>
internal sealed record FieldFacts(string Soil, string Method, int Modes, double Error)
{
    public JsonObject ToJson() =>
        new()
        {
            ["method"] = Method,
            ["modes"] = Modes,
            ["error"] = Error,
        };
}

/// <summary>
/// `model.json`: what the outputs say about a scenario's model. A later release may model the same study differently.
/// </summary>
/// <param name="Elements">Null if the file is lost, and the study no longer gives the model.</param>
/// <param name="Fields">Of each soil that has any.</param>
/// <param name="Warnings">About the model and its solver.</param>
internal sealed record ModelFacts(int? Elements, IReadOnlyList<FieldFacts> Fields, IReadOnlyList<Notice> Warnings)
{
    private const string FileName = "model.json";

    /// <summary>How many trial surfaces the solver had, by kind.</summary>
    public Dictionary<string, int>? Surfaces { get; init; }

    /// <summary>What was sampled. Release 0.1.0 did not store it.</summary>
    public RandomSpace? Space { get; init; }

    public static ModelFacts Of(SlopeModel model)
    {
        List<FieldFacts> fields = [];
        foreach (var (soil, field) in model.Soils.Zip(model.Ground.Fields))
        {
            if (field is not null)
                fields.Add(new(soil.Name, field.Method, field.Modes, field.Error));
        }

        return new(model.Mesh.Count, fields, model.Warnings);
    }

    /// <summary>Null if the scenario has not been started, or the file is damaged.</summary>
    public static ModelFacts? Read(ChunkStore store) => StoredJson.TryRead(Path.Combine(store.Folder, FileName), Read);

    public ModelFacts With(IEnumerable<Notice> warnings) => this with { Warnings = [.. warnings, .. Warnings] };

    /// <summary>Whether another model has as many elements, and fields of the same kinds and sizes.</summary>
    public bool Resembles(ModelFacts other) =>
        Elements == other.Elements && Fields.Select(Kind).SequenceEqual(other.Fields.Select(Kind));

    public JsonObject FieldsToJson() =>
        new(Fields.Select(f => KeyValuePair.Create<string, JsonNode?>(f.Soil, f.ToJson())));

    public JsonObject? SurfacesToJson() =>
        Surfaces is null
            ? null
            : new(Surfaces.Select(kind => KeyValuePair.Create<string, JsonNode?>(kind.Key, kind.Value)));

    public void Write(ChunkStore store) =>
        AtomicFile.Write(
            Path.Combine(store.Folder, FileName),
            new JsonObject
            {
                ["elements"] = Elements,
                ["field"] = FieldsToJson(),
                ["surfaces"] = SurfacesToJson(),
                ["warnings"] = StoredJson.ListOf(Warnings, warning => warning.ToString()),
                ["notices"] = NoticeJson.Of(Warnings),
                ["sampled"] = Space is null ? null : RandomSpaceJson.Of(Space),
            }
        );

    private static FieldFacts Kind(FieldFacts field) => field with { Error = 0 };

    private static FieldFacts ReadField(string soil, JsonNode json) =>
        new(soil, (string)json["method"]!, (int)json["modes"]!, (double)json["error"]!);

    private static ModelFacts Read(JsonNode json)
    {
        var fields = json["field"]!.AsObject().Select(field => ReadField(field.Key, field.Value!));
        var warnings = json["notices"] is { } notices
            ? NoticeJson.ReadAll(notices)
            : json["warnings"].Each(text => Notice.Quoted(text.GetValue<string>()));
        return new((int)json["elements"]!, [.. fields], warnings)
        {
            Surfaces = json["surfaces"]?.AsObject().ToDictionary(kind => kind.Key, kind => (int)kind.Value!),
            Space = json["sampled"] is { } space ? RandomSpaceJson.Read(space) : null,
        };
    }
}
