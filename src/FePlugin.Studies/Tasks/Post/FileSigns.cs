using System.Text.RegularExpressions;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Programs.GeoStudio;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>What a file that was come upon seems to be, by its name and its first lines.</summary>
internal static partial class FileSigns
{
    private const int HeadBytes = 2000;

    // A .txt file is a table if more than one character in so many is a digit, and otherwise prose.
    private const int CharactersPerDigit = 5;

    public static bool Has(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static bool IsProject(string path) =>
        Has(path, ".gsz") || (Has(path, ".xml") && Head(path).Contains(ProjectFile.XmlMark, StringComparison.Ordinal));

    /// <summary>Whether ABAQUS or CalculiX has been at work on a job.</summary>
    public static bool WasStarted(JobFiles job)
    {
        if (
            job.Paths.Any(p => Has(p, ".sta", ".msg", JobFiles.Printed, ".fil", ".fin", ".frd", ".odb", ".dat", ".rpt"))
        )
            return true;
        if (job[".log"] is not { } log)
            return false;
        return job[".inp"] is not null || Head(log).Contains("Abaqus", StringComparison.Ordinal);
    }

    /// <summary>
    /// A table with a damaged header is still counted, as unreadable; only notes and other programs' summaries are not
    /// jobs.
    /// </summary>
    public static bool MayHoldDisplacements(string table)
    {
        var head = Head(table);
        if (head.StartsWith("scenario,realisation", StringComparison.Ordinal))
            return false;
        return !Has(table, ".txt")
            || head.Length == 0
            || head.Count(char.IsAsciiDigit) > head.Length / CharactersPerDigit;
    }

    /// <summary>Whether a deck has something to solve, and is not only a mesh.</summary>
    public static bool HasStep(string deck) => Step().IsMatch(TextFile.Read(deck).Text);

    private static string Head(string path)
    {
        using var stream = TextFile.Open(path);
        var bytes = new byte[Math.Min(stream.Length, HeadBytes)];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return new TextFile(path, bytes[..length]).Text;
    }

    [GeneratedRegex(@"^\s*\*STEP\b", RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Step();
}
