using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for the characters and lines of a deck's files.</summary>
internal sealed class TextRules(DeckOutline outline, FaultList faults)
{
    // The characters that each solver reads of a line.
    private const int AbaqusLine = 256,
        CalculixLine = 1320;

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
                fatal: file.Path == outline.Deck.Path,
                new(file.Path, file.Text.AsSpan().Count('\n') + 1),
                new Notice("deck-final-line-feed")
            );
    }

    private void CheckLine(Card card, DataLine line)
    {
        var most = outline.Calculix ? CalculixLine : AbaqusLine;
        var length = line.Text.AsSpan().TrimEnd().Length;
        if (length > most)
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
                fatal: !inFileName,
                line.Place,
                new Notice("deck-not-ascii", character, character.Value)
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
            var followsTable = previous is not null && Keywords.Tables.Contains(previous.Keyword);
            if (followsTable && blankBefore.TryGetValue(card.Place, out var trailing))
                Report(previous!, trailing, fatal: false);
            if (Keywords.All.Contains(card.Keyword) && !IsFreeText(card))
            {
                var fatal = Keywords.Tables.Contains(card.Keyword) || Keywords.Timed.Contains(card.Keyword);
                foreach (var line in card.Data.Where(line => blankBefore.ContainsKey(line.Place)))
                    Report(card, blankBefore[line.Place], fatal);
            }

            previous = card;
        }

        void Report(Card card, Place place, bool fatal) =>
            faults.Add(DeckRule.BlankLine, fatal, place, new Notice("deck-blank-line", card.Title));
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
                {
                    found[new(file.Path, index + 1)] = new(file.Path, blank);
                    blank = 0;
                }
            }
        }

        return found;
    }
}
