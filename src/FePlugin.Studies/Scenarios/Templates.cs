using System.Text;
using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Notices;

namespace FePlugin.Studies.Scenarios;

/// <summary>
/// The ready studies that `init` writes. Each is a folder of `templates/`, with a `study.toml` and any data files.
/// </summary>
internal static class Templates
{
    public const string StudyFile = "study.toml";

    private static readonly ILookup<string, (string File, string Resource)> Files = typeof(Templates)
        .Assembly.GetManifestResourceNames()
        .Select(resource => (Parts: resource.Split('/', '\\'), Resource: resource))
        .Where(r => r.Parts is ["templates", _, _])
        .OrderBy(r => r.Parts[1], StringComparer.Ordinal)
        .ToLookup(r => r.Parts[1], r => (r.Parts[2], r.Resource));

    /// <summary>Each template's name, and the first line of its study, which says what it is.</summary>
    public static IEnumerable<(string Name, string About)> All =>
        Files.Select(t =>
            (
                t.Key,
                Encoding
                    .UTF8.GetString(Content(t.First(f => f.File == StudyFile).Resource))
                    .Split('\n')[0]
                    .Trim('#', ' ', '\r')
            )
        );

    /// <summary>Writes a template's files and returns their paths.</summary>
    public static List<string> Write(string name, string folder)
    {
        if (!Files.Contains(name))
            throw new InputException(
                new(name),
                "There is no such template.",
                Wording.Suggest(name, [.. Files.Select(t => t.Key)])
            );
        return WriteNew(
            folder,
            Files[name].OrderBy(f => f.File != StudyFile).Select(f => (f.File, Content(f.Resource)))
        );
    }

    /// <summary>Writes files into a folder and returns their paths. If any is already there, none is written.</summary>
    public static List<string> WriteNew(string folder, IEnumerable<(string Name, byte[] Content)> contents)
    {
        var files = contents.Select(f => (Path: Path.Combine(folder, f.Name), f.Content)).ToList();
        if (files.Select(f => f.Path).Append(folder).FirstOrDefault(File.Exists) is { } taken)
            throw new InputException(
                new(taken),
                "This file is already there, and is left as it is.",
                "Name another folder."
            );
        Directory.CreateDirectory(folder);
        files.ForEach(f => File.WriteAllBytes(f.Path, f.Content));
        return files.ConvertAll(f => f.Path);
    }

    private static byte[] Content(string resource)
    {
        using var stream = typeof(Templates).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
