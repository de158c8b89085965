namespace FePlugin.Exchange.Results;

/// <summary>The files of one job: those in a folder that share its name.</summary>
internal sealed record JobFiles(string Folder, string Name, IReadOnlyList<string> Paths)
{
    /// <summary>The extension under which the launcher keeps what a solver printed.</summary>
    public const string Printed = ".stdout";

    /// <summary>The files that say how a job ended.</summary>
    public static IReadOnlyList<string> Records { get; } = [".sta", ".msg", ".log", Printed];

    /// <summary>A CAE report among its files that holds other jobs' results too.</summary>
    public string? SharedReport { get; init; }

    /// <summary>The file with an extension, in any letter case; null if there is none.</summary>
    public string? this[string extension] =>
        Paths.FirstOrDefault(path =>
            Text.TextFile.SplitSheet(path).File.EndsWith(extension, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The job that a file belongs to, whether or not that file exists.</summary>
    public static JobFiles Around(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var name = Path.GetFileNameWithoutExtension(path);
        var namesakes = Directory
            .EnumerateFiles(folder)
            .Where(file => Path.GetFileNameWithoutExtension(file).Equals(name, StringComparison.OrdinalIgnoreCase));
        return new(folder, name, [.. namesakes.Order(StringComparer.Ordinal)]);
    }
}
