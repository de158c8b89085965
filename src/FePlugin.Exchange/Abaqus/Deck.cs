using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus;

/// <summary>An ABAQUS input file as a list of cards, with its includes followed.</summary>
internal sealed class Deck
{
    public const int DeepestInclude = 16;

    // The keywords that we act on and that a deck may abbreviate.
    private static readonly string[] Known =
    [
        "ELEMENT",
        "ELSET",
        "INCLUDE",
        "INSTANCE",
        "ASSEMBLY",
        "BOUNDARY",
        "MATERIAL",
        "SOLIDSECTION",
        "HEADING",
        "DLOAD",
        "INITIALCONDITIONS",
        "AMPLITUDE",
        "TEMPERATURE",
        "ELASTIC",
        "DENSITY",
    ];

    private readonly Func<string, Place?, TextFile> read;
    private readonly string folder;
    private long bytesRead;

    /// <summary>Reads a deck.</summary>
    /// <param name="path">The main file.</param>
    /// <param name="read">
    /// Gets a file, given its path and the place that asks for it. By default, from the disk.
    /// </param>
    /// <param name="askedAt">The place that names the main file.</param>
    public Deck(string path, Func<string, Place?, TextFile>? read = null, Place? askedAt = null)
    {
        Path = path;
        this.read = read ?? TextFile.Read;
        folder = System.IO.Path.GetDirectoryName(path) ?? "";
        Include(path, askedAt, 0);
    }

    public string Path { get; }

    /// <summary>Every card but *INCLUDE, in order.</summary>
    public List<Card> Cards { get; } = [];

    /// <summary>The main file, then the included ones.</summary>
    public List<TextFile> Files { get; } = [];

    /// <summary>The cards that take their content from another file, and the path of that file.</summary>
    public List<(Card Card, string Path)> Inclusions { get; } = [];

    /// <summary>The data lines of every card with a keyword.</summary>
    public IEnumerable<DataLine> DataOf(string keyword) =>
        Cards.Where(card => card.Keyword == keyword).SelectMany(card => card.Data);

    private TextFile Open(string path, Place? askedAt, int depth)
    {
        if (depth > DeepestInclude)
            throw new InputException(
                askedAt!.Value,
                Invariant($"Files are included more than {DeepestInclude} deep."),
                "Check that no file includes itself."
            );
        if (Files.Count > Limits.Includes)
            throw Limits.Passed(
                askedAt!.Value,
                "included files",
                Limits.Includes,
                "Check that no file includes itself."
            );
        var file = read(path, askedAt);
        Files.Add(file);
        bytesRead += file.Bytes.Length;
        if (bytesRead > TextFile.MostBytes)
            throw Limits.Passed(
                askedAt!.Value,
                "bytes in the deck and its included files",
                TextFile.MostBytes,
                "Check that no file is included many times."
            );
        return file;
    }

    private void Include(string path, Place? askedAt, int depth)
    {
        var lines = Open(path, askedAt, depth)
            .Lines()
            .Select((text, i) => new DataLine(new(path, i + 1), text))
            .Where(line => !IsComment(line.Text))
            .ToList();
        for (var i = 0; i < lines.Count; i++)
        {
            if (!IsKeyword(lines[i].Text))
            {
                Cards.LastOrDefault()?.Data.Add(lines[i]);
                continue;
            }

            List<DataLine> head = [lines[i]];
            while (i + 1 < lines.Count && Continues(lines[i], lines[i + 1]))
                head.Add(lines[++i]);
            var card = Parse(head);
            if (card.Keyword != "INCLUDE")
                Cards.Add(card);
            if (card.Keyword == "INCLUDE" || card.Parameters.Any(p => p.Name == "INPUT"))
            {
                var included = System.IO.Path.Combine(folder, card.Required("INPUT").Replace('\\', '/'));
                Inclusions.Add((card, included));
                Include(included, card.Place, depth + 1);
            }
        }
    }

    private static bool IsComment(string line) => line.AsSpan().Trim().Trim('\x1a') is [] or ['*', '*', ..];

    private static bool IsKeyword(string line) => line.AsSpan().TrimStart() is ['*', ..];

    // A stray comma at the end of a keyword line is common, so the next line continues it only if it looks like
    // parameters.
    private static bool Continues(DataLine line, DataLine next) =>
        line.EndsInComma && !IsKeyword(next.Text) && IsParameters(next);

    private static bool IsParameters(DataLine line) =>
        line.Text.Contains('=', StringComparison.Ordinal)
        || (line.Items is [var only] && Card.Squeeze(only) is "GENERATE" or "GEN" or "INTERNAL" or "UNSORTED");

    private static Card Parse(List<DataLine> head)
    {
        var items = head.SelectMany(line => line.Items).ToList();
        var keyword = Card.Squeeze(items[0])[1..];
        if (
            keyword.Length >= 4
            && Known.Where(k => k.StartsWith(keyword, StringComparison.Ordinal)).ToList() is [var meant]
        )
            keyword = meant;
        var parameters = items
            .Skip(1)
            .Where(item => item.Length > 0)
            .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(pair => (Card.Squeeze(pair[0]), pair.Length > 1 ? Card.Unquote(pair[1]) : ""));
        var card = new Card(head[0].Place, keyword, [.. parameters]);
        card.Head.AddRange(head);
        return card;
    }
}
