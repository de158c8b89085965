using System.Text.Json.Nodes;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Programs.Python;

/// <summary>The Python script of a study, with what it was found to define.</summary>
/// <param name="File">Its text.</param>
/// <param name="Functions">Those of `scenarios`, `adjust` and `columns` that it has.</param>
/// <param name="Scenarios">What the first returned, in the form of [[scenario]].</param>
internal sealed record StudyScript(TextFile File, IReadOnlyList<string> Functions, JsonArray? Scenarios)
{
    public const string Adjust = "adjust",
        Columns = "columns";

    /// <summary>
    /// Null for a script known only from a run's record. A run folder is data, so only a flag ever has a script run.
    /// </summary>
    public PythonBridge? Bridge { get; private init; }

    /// <summary>Whether it changed the realisations of a run, and is not running to do so again.</summary>
    public bool LacksAdjust => Bridge is null && Functions.Contains(Adjust);

    public string Name => Path.GetFileName(File.Path);

    /// <summary>Runs the script's top level, and its `scenarios`.</summary>
    public static StudyScript Run(TextFile file)
    {
        var bridge = new PythonBridge(file.Path);
        var request = new JsonObject
        {
            ["text"] = string.Join('\n', file.Lines()) + "\n",
            ["search"] = new JsonArray([.. PythonBridge.Interpreter.SearchPath.Select(path => JsonValue.Create(path))]),
        };
        return FromJson(file, bridge.Call("load", "as it was loaded", request, Array.Empty<double>())!) with
        {
            Bridge = bridge,
        };
    }

    public static StudyScript FromJson(TextFile file, JsonNode json) =>
        new(file, [.. json["functions"]!.AsArray().Select(name => (string)name!)], json["scenarios"]?.AsArray());

    public JsonObject ToJson() =>
        new()
        {
            ["functions"] = new JsonArray([.. Functions.Select(name => JsonValue.Create(name))]),
            ["scenarios"] = Scenarios?.DeepClone(),
        };

    /// <summary>A study's settings with the script's scenarios after its own.</summary>
    public TableSetting AddScenarios(TableSetting settings)
    {
        if (Scenarios is null)
            return settings;
        var own = settings.Entries.GetValueOrDefault("scenario");
        if (own is null)
            return settings.With(["scenario"], SettingOf(Scenarios));
        if (own is not ListSetting list)
            return settings;
        var joined = list with { Items = [.. list.Items, .. Scenarios.Select(SettingOf)] };
        return settings.With(["scenario"], joined);
    }

    private Setting SettingOf(JsonNode? json) =>
        SettingJson.Read(json, new(File.Path))
        ?? throw new InputException(new(File.Path), "`scenarios` gave None as a value.", "Leave that key out.");
}
