using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for the characters and lines of a deck's files.</summary>
internal sealed class TextRules(DeckOutline outline, FaultList faults)
{
    public void Check()
    {
        foreach (var file in outline.Deck.Files.DistinctBy(file => file.Path))
            CheckFile(file);
        foreach (var card in outline.Cards)
        {
            card.Head.ForEach(line => CheckLine(card, line));
            if (!IsFreeText(card))
                card.Data.ForEach(line => CheckLine(card, line));
        }

        // CalculiX skips blank lines.
        if (!outline.Calculix)
            CheckBlankLines();
    }

    private static bool IsFreeText(Card card) => card.Keyword is "HEADING" or "STEP" or "PARAMETER";

    private static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['*', '*', ..];

    private void CheckFile(TextFile file)
    {
        if (file.PreambleLength > 0 || file.IsWide)
        {
            var problem = file.PreambleLength > 0 ? "starts with a byte-order mark" : $"is in {file.EncodingName}";
            faults.Fatal(
                DeckRule.Encoding,
                new(file.Path, 1),
                $"The file {problem}, so {outline.Solver} cannot read its first keyword.",
                "Save it as ASCII, or as UTF-8 without a byte-order mark."
            );
        }

        // Only the main file is fatal: an included one is the user's own, and the rule is not known to be enforced
        // there.
        var last = file.Text.AsSpan(file.Text.LastIndexOf('\n') + 1).Trim().Trim('\x1a');
        if (!outline.Calculix && last.Length > 0 && !IsComment(last))
            faults.Add(
                DeckRule.FinalLineFeed,
                file.Path == outline.Deck.Path,
                new(file.Path, file.Text.AsSpan().Count('\n') + 1),
                "The last line has no line feed, so ABAQUS may not read it.",
                "End every line with one."
            );
    }

    private void CheckLine(Card card, DataLine line)
    {
        var most = outline.Calculix ? 1320 : 256;
        if (line.Text.AsSpan().TrimEnd().Length is var length && length > most)
            faults.Fatal(
                DeckRule.LineLength,
                line.Place,
                Invariant($"This line has {length} characters, and {outline.Solver} reads only {most}."),
                "Shorten it, or split it after a comma."
            );
        if (outline.Calculix || Ascii.IsValid(line.Text))
            return;
        var unquoted = string.Concat(line.Text.Split('"').Where((_, i) => i % 2 == 0));
        if (!Ascii.IsValid(unquoted))
        {
            // Whether a file name works depends on the system.
            var inFileName = card.Parameters.Any(p => p.Name is "INPUT" or "FILE" && !Ascii.IsValid(p.Value));
            var character = unquoted.EnumerateRunes().First(rune => !rune.IsAscii);
            faults.Add(
                DeckRule.NonAscii,
                !inFileName,
                line.Place,
                Invariant(
                    $"`{character}` (U+{character.Value:X4}) is not ASCII, which keyword and data lines must be."
                ),
                "Use plain letters, digits and punctuation."
            );
        }
    }

    // ABAQUS takes a blank line for a row of zeros. Working decks have them after lists of nodes and elements, where
    // that does no harm.
    private void CheckBlankLines()
    {
        var blankBefore = BlankLines();
        if (blankBefore.Count == 0)
            return;
        Card? previous = null;
        foreach (var card in outline.Cards)
        {
            if (
                previous is not null
                && Keywords.Tables.Contains(previous.Keyword)
                && blankBefore.TryGetValue(card.Place, out var trailing)
            )
                Report(previous, trailing, fatal: false);
            foreach (
                var line in card.Data.Where(line =>
                    blankBefore.ContainsKey(line.Place) && Keywords.All.Contains(card.Keyword) && !IsFreeText(card)
                )
            )
                Report(
                    card,
                    blankBefore[line.Place],
                    Keywords.Tables.Contains(card.Keyword) || Keywords.Timed.Contains(card.Keyword)
                );
            previous = card;
        }

        void Report(Card card, Place place, bool fatal) =>
            faults.Add(
                DeckRule.BlankLine,
                fatal,
                place,
                $"This blank line counts as a data line of {card.Title}.",
                "Delete it, or make it a comment with `**`."
            );
    }

    // Deck drops blank lines, so they are found again here, under the keyword or data line that follows them.
    private Dictionary<Place, Place> BlankLines()
    {
        var found = new Dictionary<Place, Place>();
        foreach (var file in outline.Deck.Files)
        {
            var blank = 0;
            foreach (var (index, text) in file.Lines().Index())
            {
                if (string.IsNullOrWhiteSpace(text))
                    blank = index + 1;
                else if (blank > 0 && !IsComment(text))
                    (found[new(file.Path, index + 1)], blank) = (new(file.Path, blank), 0);
            }
        }

        return found;
    }
}
