using FePlugin.Exchange;
using FePlugin.Exchange.Formats;
using FePlugin.Notices;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Storage;

/// <summary>Finds the study file in what a user names as a study, or says what that is instead.</summary>
internal static class StudyPath
{
    /// <summary>The file itself, or a folder's `study.toml`.</summary>
    public static string FileOf(string given)
    {
        if (Directory.Exists(given))
            return Path.Combine(given, Templates.StudyFile) is var file && File.Exists(file)
                ? file
                : throw NoneIn(given);
        if (
            File.Exists(given)
            && MeshFormats.AndSections.Contains(Path.GetExtension(given), StringComparer.OrdinalIgnoreCase)
        )
            throw new InputException(
                new(given),
                "This is a model or a drawing, not a study.",
                $"`feplugin init --from \"{given}\"` writes a study of it."
            );
        if (!File.Exists(given) && Templates.All.Any(template => template.Name == given))
            throw new InputException(
                new(given),
                "There is no such file or folder, but it is the name of a template.",
                $"`feplugin init {given} {given}` writes it."
            );
        return given;
    }

    private static InputException NoneIn(string folder)
    {
        if (File.Exists(Path.Combine(folder, Manifest.FileName)))
            return new(
                new(folder),
                "This is the folder of a run, not a study.",
                "Name the study; or go on with the run by `feplugin resume`."
            );

        // Notepad saves `study.toml.txt`, and Windows then hides the last part.
        List<string> near =
        [
            .. Directory
                .EnumerateFiles(folder, "*.toml*")
                .Select(file => Path.GetFileName(file))
                .Order(StringComparer.Ordinal),
        ];
        return new(
            new(folder),
            $"This folder has no {Templates.StudyFile}.",
            near.Count > 0
                ? $"Name the file itself; the folder has {Wording.List(near, most: 4)}."
                : "Name the study's file or folder; `feplugin init` lists studies to start from."
        );
    }
}
