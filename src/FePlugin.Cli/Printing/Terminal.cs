using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Cli.Printing;

/// <summary>
/// Where a command talks to its user: results on <paramref name="Out"/>; errors, warnings and progress on
/// <paramref name="Error"/>.
/// </summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Interactive">Whether a person is watching standard error.</param>
/// <param name="Cancellation">Set by Ctrl-C.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Interactive, CancellationToken Cancellation)
{
    public int Say(string text)
    {
        Out.WriteLine(Printable(text));
        return ExitCode.Done;
    }

    /// <summary>Prints rows with their columns lined up.</summary>
    public void Rows(IEnumerable<string[]> rows)
    {
        static int Cells(string text) => text.Sum(c => c >= 0x2E80 ? 2 : 1);
        var all = rows.ToList();

        // The last cell of a row sets no width, so one long sentence does not push the other rows apart.
        var widths = all.SelectMany(row => row[..^1].Index())
            .GroupBy(cell => cell.Index, cell => Cells(cell.Item))
            .ToDictionary(column => column.Key, column => column.Max());
        string Padded(string cell, int column) => cell + new string(' ', widths[column] - Cells(cell));
        foreach (var row in all)
        {
            var cells = row[..^1].Select(Padded).Append(row[^1]);
            Say($"  {string.Join("  ", cells)}".TrimEnd());
        }
    }

    public void Note(string text) => Error.WriteLine(Printable(text));

    public void Fail(string text) => Note($"error: {text}");

    public void Warn(IEnumerable<Notice> warnings)
    {
        foreach (var warning in warnings)
            Note($"warning: {warning}");
    }

    /// <summary>Says how a file was decoded, where that was a guess.</summary>
    public void NoteEncodings(IEnumerable<TextFile> files)
    {
        foreach (var file in files.Where(f => f.EncodingName is "GBK" or "Windows-1252"))
            Note($"note: {file.Path} is not UTF-8, and is read as {file.EncodingName}.");
    }

    // Control characters in a title or a file would otherwise drive the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\r' or '\t') ? '\uFFFD' : c));
}
