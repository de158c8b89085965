using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// One of GeoStudio's CSV files. Its columns differ between releases, and rows may be shorter than the header.
/// </summary>
internal sealed class ResultTable
{
    private readonly string path;
    private readonly string name;
    private readonly string[] header;
    private readonly string[] lines;

    private ResultTable(string path, string name, byte[] bytes)
    {
        (this.path, this.name) = (path, name);
        lines = new TextFile(path, bytes).Text.Split(
            ['\r', '\n'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        header = lines.FirstOrDefault()?.Split(',') ?? [];
    }

    public IEnumerable<int> Rows => Enumerable.Range(1, Math.Max(0, lines.Length - 1));

    public static ResultTable? Read(ProjectArchive archive, string name) =>
        archive.Read(name) is { } bytes ? new(archive.Path, name, bytes) : null;

    /// <summary>The table itself, if it has a column.</summary>
    public ResultTable With(string heading) =>
        header.Contains(heading)
            ? this
            : throw new InputException(new(path), $"{name} has no column {heading}.", "Solve the analysis again.");

    /// <summary>A row's value in the first of these columns that the table has; null if it is empty.</summary>
    public double? Find(int row, params ReadOnlySpan<string> names)
    {
        var column = -1;
        foreach (var heading in names)
            column = column < 0 ? Array.IndexOf(header, heading) : column;
        var line = lines[row].AsSpan();
        foreach (var cell in line.Split(','))
        {
            if (column-- == 0)
                return Numbers.TryParse(line[cell], out double value) && double.IsFinite(value) ? value : null;
        }

        return null;
    }

    public double Number(int row, params ReadOnlySpan<string> names) =>
        Find(row, names)
        ?? throw new InputException(
            new(path),
            Invariant($"Line {row + 1} of {name} has no number for {names[0]}."),
            "Solve the analysis again."
        );
}
