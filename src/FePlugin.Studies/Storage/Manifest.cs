using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Storage;

/// <summary>A file that a run read: its path at the time, and the hash of its content.</summary>
internal sealed record StoredInput(string Path, string Sha256)
{
    /// <summary>The name of its copy in the run's `inputs` folder.</summary>
    public string Copy => $"{Sha256[..8]}-{System.IO.Path.GetFileName(TextFile.SplitSheet(Path).File)}";

    public static StoredInput Of(TextFile file) =>
        new(file.Path.Replace('\\', '/'), Convert.ToHexStringLower(SHA256.HashData(file.Bytes)));
}

/// <summary>`run.json`: what a run folder holds, and what made it.</summary>
/// <param name="Numerics">The version of the numerics that solved it.</param>
/// <param name="Overrides">The `--set` flags.</param>
/// <param name="Inputs">The study file, then the files that it names.</param>
internal sealed record Manifest(int Numerics, IReadOnlyList<string> Overrides, IReadOnlyList<StoredInput> Inputs)
{
    public const string FileName = "run.json";

    /// <summary>The version of the run folder's layout.</summary>
    public const int Format = 1;

    /// <summary>
    /// Raise this with any change that can move a mesh, a field or a result: runs of different numerics are never
    /// mixed.
    /// </summary>
    public const int CurrentNumerics = 2;

    /// <summary>What the script of `--python` defined, if there was one. The script is then the second input.</summary>
    public JsonNode? Python { get; init; }

    /// <summary>
    /// The scenarios as they were solved, each with its sampling method. Only a record that has been read has them.
    /// </summary>
    public IReadOnlyList<(string? Name, string? Method)> Scenarios { get; private init; } = [];

    public static Manifest Of(Study study) =>
        new(CurrentNumerics, study.Overrides, [.. study.Files.All.Select(StoredInput.Of)])
        {
            Python = study.Script?.ToJson(),
        };

    public static Manifest Read(string path)
    {
        try
        {
            var json = JsonNode.Parse(TextFile.Read(path).Text)!;
            if ((int)json["format"]! > Format)
                throw new InputException(
                    new(path),
                    Invariant(
                        $"This run is in format {json["format"]}, and this FePlugin reads up to format {Format}."
                    ),
                    "Install a newer FePlugin."
                );
            List<StoredInput> inputs =
            [
                .. json["inputs"]!
                    .AsArray()
                    .Select(input => new StoredInput((string)input!["path"]!, (string)input["sha256"]!)),
            ];
            var python = json["python"];
            List<(string?, string?)> scenarios =
            [
                .. json["scenarios"]!
                    .AsArray()
                    .Select(scenario =>
                        ((string?)scenario!["name"], (string?)scenario["resolved"]!["sampling.method"])
                    ),
            ];
            return
                inputs.Count > (python is null ? 0 : 1)
                && (python is null || python["functions"] is JsonArray)
                && inputs.All(input =>
                    input is { Path: not null, Sha256.Length: 64 } && input.Sha256.All(char.IsAsciiHexDigit)
                )
                ? new((int)json["numerics"]!, [.. json["set"]!.AsArray().Select(item => (string)item!)], inputs)
                {
                    Python = python,
                    Scenarios = scenarios,
                }
                : throw new JsonException();
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or ArgumentException
                        or FormatException
            )
        {
            throw new InputException(
                new(path),
                "This is not the record of a FePlugin run, or it is damaged.",
                "Restore it from a backup, or run the study into another folder."
            );
        }
    }

    /// <summary>Writes it with the resolved study, which is there for people and scripts to read.</summary>
    public void Write(string path, Study study) =>
        AtomicFile.Write(
            path,
            new JsonObject
            {
                ["format"] = Format,
                ["numerics"] = Numerics,
                ["feplugin"] = Product.Version,
                ["set"] = new JsonArray([.. Overrides.Select(text => JsonValue.Create(text))]),
                ["inputs"] = new JsonArray([
                    .. Inputs.Select(input => new JsonObject
                    {
                        ["path"] = input.Path,
                        ["sha256"] = input.Sha256,
                        ["copy"] = $"inputs/{input.Copy}",
                    }),
                ]),
                ["python"] = Python?.DeepClone(),
                ["scenarios"] = new JsonArray([
                    .. study.Scenarios.Select(scenario => new JsonObject
                    {
                        ["name"] = scenario.Name,
                        ["resolved"] = new JsonObject(
                            scenario.Resolved.Select(pair =>
                                KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value)
                            )
                        ),
                    }),
                ]),
            }
        );
}
