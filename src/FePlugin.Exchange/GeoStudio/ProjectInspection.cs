using System.Text.Json.Nodes;
using FePlugin.Sliding;
using static FePlugin.Exchange.Text.JsonLists;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>What `inspect` says of a project, in its own units.</summary>
internal static class ProjectInspection
{
    public static JsonObject Of(string path)
    {
        using var archive = ProjectArchive.Open(path);
        var project = archive.Model();
        var stored = new StoredResults(archive, project);
        var drawing = project.Geometry(1);
        var results = project.Analyses.Select(stored.Of).ToList();
        var mesh = PlyMesh.Of(archive, drawing);
        return new()
        {
            ["kind"] = "geostudio",
            ["version"] = project.Version,
            ["units"] = project.Units.Name,
            ["points"] = drawing.Points.Count,
            ["lines"] = drawing.Lines.Count,
            ["regions"] = drawing.Regions.Count,
            ["materials"] = Texts(
                project.Root.Items("Materials").Select(material => material.Text("Name")).OfType<string>()
            ),
            ["boundary_conditions"] = project.Root.Items("BCs").Count(condition => condition.Text("Name") is not null),
            ["mesh"] = mesh is null
                ? null
                : new JsonObject
                {
                    ["nodes"] = mesh.Nodes.Length,
                    ["triangles"] = mesh.Cells.Count(cell => cell.Corners.Length == 3),
                    ["quadrilaterals"] = mesh.Cells.Count(cell => cell.Corners.Length == 4),
                    ["area"] = mesh.Cells.Sum(cell => Math.Abs(mesh.Area(cell.Corners))),
                },
            ["warnings"] = Texts(
                results.SelectMany(one => one.Problems).Select(problem => problem.ToString()).Distinct()
            ),
            ["analyses"] = new JsonArray([.. results.Select(one => Of(one, stored, project.Units.Length))]),
        };
    }

    private static JsonObject Of(AnalysisResults results, StoredResults stored, double length) =>
        new()
        {
            ["name"] = results.Analysis.Name,
            ["kind"] = results.Analysis.Kind,
            ["method"] = results.Analysis.Method,
            ["parent"] = results.Analysis.Parent?.Name,
            ["solved"] = results is { Folder: not null, Unfinished: null },
            ["stale"] = results.Stale is not null,
            ["misses_steps"] = results.MissedSteps is not null,
            ["lowest_fs"] = results.Steps.Min(step => step.Critical?.Fs),
            ["steps"] = StepsOf(results, stored, length),
            ["steps_without_valid_slip"] = results.Analysis.IsStability
                ? results.Steps.Count(step => step.Critical is null)
                : null,
        };

    private static JsonArray StepsOf(AnalysisResults results, StoredResults stored, double length)
    {
        JsonObject Facts(StoredStep step) =>
            step.Critical is { } slip ? Of(step, slip, length) : Of(step, stored.Pressures(results, step.Number));
        var shown = results.Steps.Where(step => !results.Analysis.IsStability || step.Critical is not null);
        return new([.. shown.Select(Facts)]);
    }

    private static JsonObject Of(StoredStep step, CriticalSlip slip, double length) =>
        new()
        {
            ["step"] = step.Number,
            ["time"] = step.Time,
            ["fs"] = slip.Fs,
            ["volume"] = slip.Mass.Volume / (length * length),
            ["mode"] = slip.Mass.Mode?.Word(),
            ["slip"] = slip.Number,
            ["centre"] = slip.Circle?.Centre is var (x, y) ? new JsonArray(x / length, y / length) : null,
            ["radius"] = slip.Circle?.Radius / length,
            ["lambda"] = slip.Lambda,
            ["slices"] = slip.Slices.Length,
            ["trials"] = step.Trials,
            ["error_codes"] = new JsonObject(
                step.Errors.Select(error =>
                    KeyValuePair.Create<string, JsonNode?>(Invariant($"{error.Key}"), error.Value)
                )
            ),
        };

    private static JsonObject Of(StoredStep step, Dictionary<int, double> pressures) =>
        new()
        {
            ["step"] = step.Number,
            ["time"] = step.Time,
            ["fs"] = null,
            ["volume"] = null,
            ["pore_pressure"] =
                pressures.Count > 0 ? new JsonArray(pressures.Values.Min(), pressures.Values.Max()) : null,
        };
}
