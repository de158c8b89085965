using System.Text.Json;
using System.Text.Json.Nodes;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;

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
/// What the outputs say about a scenario's model. It is stored, since a later release may mesh the same study
/// differently.
/// </summary>
internal sealed record ModelFacts(int Elements, IReadOnlyList<FieldFacts> Fields, IReadOnlyList<Notice> Warnings)
{
    private const string FileName = "model.json";

    /// <summary>How many trial surfaces the solver had, by kind.</summary>
    public Dictionary<string, int>? Surfaces { get; init; }

    public static ModelFacts Of(SlopeModel model) =>
        new(
            model.Mesh.Count,
            [
                .. model
                    .Soils.Zip(model.Ground.Fields)
                    .Where(s => s.Second is not null)
                    .Select(s => new FieldFacts(s.First.Name, s.Second!.Method, s.Second.Modes, s.Second.Error)),
            ],
            model.Warnings
        );

    public ModelFacts With(IEnumerable<Notice> warnings) => this with { Warnings = [.. warnings, .. Warnings] };

    /// <summary>Null if the scenario has not been started, or the file is damaged.</summary>
    public static ModelFacts? Read(ChunkStore store)
    {
        try
        {
            var json = JsonNode.Parse(File.ReadAllBytes(Path.Combine(store.Folder, FileName)))!;
            return new(
                (int)json["elements"]!,
                [
                    .. json["field"]!
                        .AsObject()
                        .Select(f => new FieldFacts(
                            f.Key,
                            (string)f.Value!["method"]!,
                            (int)f.Value["modes"]!,
                            (double)f.Value["error"]!
                        )),
                ],
                [.. json["warnings"]!.AsArray().Select(w => (string)w!)]
            )
            {
                Surfaces = json["surfaces"]?.AsObject().ToDictionary(kind => kind.Key, kind => (int)kind.Value!),
            };
        }
        catch (Exception fault)
            when (fault
                    is IOException
                        or JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or ArgumentException
            )
        {
            return null;
        }
    }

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
                ["warnings"] = new JsonArray([.. Warnings.Select(w => JsonValue.Create(w.ToString()))]),
            }
        );
}
