using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.CalculiX;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Formats;

/// <summary>The kinds of file that displacements can be read from.</summary>
internal static class ResultFormats
{
    // The most exact come first. `.dat` and `.rpt` each name several formats, which are told apart by what they hold.
    private static readonly Format[] All =
    [
        new([".fil", ".fin"], (file, _) => FilReader.Read(file)),
        new([".frd"], FrdReader.Read),
        new([".dat", ".rpt", ".csv", ".tsv", ".txt"], (file, _) => ReportReader.Read(file), ReportReader.Recognises),
        new([".dat"], (file, _) => DatReader.Read(file), DatReader.Recognises),
        new([".dat"], PrintReader.Read, PrintReader.Recognises),
        new([".dat", ".rpt", ".csv", ".tsv", ".txt", ".xlsx"], (file, _) => DisplacementTable.Read(file)),
    ];

    /// <summary>Their extensions, the most exact first.</summary>
    public static IReadOnlyList<string> Extensions { get; } =
    [.. All.SelectMany(format => format.Extensions).Distinct()];

    public static bool Reads(string path) => Extensions.Contains(ExtensionOf(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a file that has one of those extensions.</summary>
    /// <param name="path">The file.</param>
    /// <param name="status">The job's increments, without which CalculiX's files do not give their steps.</param>
    public static NodalResults Read(string path, StatusFile? status = null)
    {
        var file = TextFile.Read(path);
        var extension = ExtensionOf(path);
        var candidates = All.Where(format => format.Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase));
        return candidates.First(format => format.Recognises?.Invoke(file) != false).Read(file, status);
    }

    private static string ExtensionOf(string path) => Path.GetExtension(TextFile.SplitSheet(path).File);

    private sealed record Format(
        string[] Extensions,
        Func<TextFile, StatusFile?, NodalResults> Read,
        Func<TextFile, bool>? Recognises = null
    );
}
