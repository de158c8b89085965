using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.CalculiX;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Results;

/// <summary>The kinds of file that displacements can be read from.</summary>
internal static class ResultFormats
{
    /// <summary>Their extensions, the most exact first.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [".fil", ".fin", ".frd", ".dat", ".rpt", ".csv", ".tsv", ".txt", ".xlsx"];

    public static bool Reads(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a file by what it holds, since `.dat` and `.rpt` each name several formats.</summary>
    /// <param name="path">The file.</param>
    /// <param name="status">The job's increments, without which CalculiX's files do not give their steps.</param>
    public static NodalResults Read(string path, StatusFile? status = null)
    {
        var bytes = TextFile.ReadBytes(path);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".fil" or ".fin")
            return FilReader.Read(path, bytes);
        if (extension == ".frd")
            return FrdReader.Read(new(path, bytes), status);
        if (extension == ".xlsx")
            return DisplacementTable.Read(path, bytes);
        var head = new TextFile(path, bytes[..Math.Min(bytes.Length, 4000)]).Text;
        return head.Contains("Field Output Report", StringComparison.Ordinal) ? ReportReader.Read(new(path, bytes))
            : extension != ".dat" ? DisplacementTable.Read(path, bytes)
            : head.Contains("Abaqus", StringComparison.OrdinalIgnoreCase) || bytes.AsSpan().IndexOf("N O D E   O U T P U T"u8) >= 0 ? DatReader.Read(new(path, bytes))
            : bytes.AsSpan().IndexOf(" for set "u8) >= 0 || string.IsNullOrWhiteSpace(head) ? PrintReader.Read(new(path, bytes), status)
            : DisplacementTable.Read(path, bytes);
    }
}
