using System.Text.Json.Nodes;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange;

/// <summary>What a readable file holds, as the object that `inspect --json` prints. Values are in the file's own units.</summary>
internal static class Inspection
{
    public static IEnumerable<string> Extensions => MeshFormats.Extensions;

    public static JsonObject Of(string path)
    {
        TextFile.Open(path).Dispose();
        return MeshFormats.Reads(path)
            ? Of(MeshFormats.Read(path))
            : throw new InputException(new(path), "FePlugin cannot inspect this kind of file.", $"Give one that ends in {Wording.List(Extensions, "or")}; for a study, use `feplugin check`.");
    }

    private static JsonObject Of(ImportedMesh imported)
    {
        var (mesh, area) = (imported.Mesh, imported.Mesh.Areas.Sum());
        var centroid = mesh.Centroids.Zip(mesh.Areas, (c, a) => a / area * c).Aggregate((a, b) => a + b);
        return new()
        {
            ["kind"] = "mesh",
            ["nodes"] = mesh.Nodes.Length,
            ["elements"] = mesh.Count,
            ["area"] = area,
            ["x"] = new JsonArray(mesh.Bounds.Left, mesh.Bounds.Right),
            ["y"] = new JsonArray(mesh.Bounds.Bottom, mesh.Bounds.Top),
            ["centroid"] = area > 0 ? new JsonArray(centroid.X, centroid.Y) : null,
            ["element_types"] = new JsonObject(imported.ElementTypes.Select(type => KeyValuePair.Create<string, JsonNode?>(type.Key, type.Value))),
            ["regions"] = new JsonObject(imported.Regions.Select(region => KeyValuePair.Create<string, JsonNode?>(region.Key, imported.AreaOf(region.Value)))),
            ["materials"] = Texts(imported.Materials),
            ["left_out"] = Texts(imported.LeftOut),
            ["cannot_run"] = Texts(imported.Objections.Select(fault => fault.Problem)),
        };
    }

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
}
