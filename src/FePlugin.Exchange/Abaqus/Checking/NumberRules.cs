using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for how numbers are written, and how many go on a line.</summary>
internal sealed partial class NumberRules(DeckOutline outline, FaultList faults)
{
    private const int RealWidth = 20,
        WholeDigits = 9,
        ListItems = 16;

    public void Check()
    {
        foreach (var card in outline.Cards)
        {
            if (FirstReal(card) is not { } firstReal)
                continue;
            foreach (var line in card.Data)
                CheckLine(card, line, firstReal);
            if (card.Keyword == "AMPLITUDE" && card.HasByDefault("DEFINITION", "TABULAR"))
                CheckAmplitude(card);
        }
    }

    // The items before it are labels or names. Null for the cards whose layout is not known.
    private static int? FirstReal(Card card) =>
        card.Keyword switch
        {
            "ELEMENT" or "NSET" or "ELSET" => int.MaxValue,
            "NODE" or "FIELD" or "TEMPERATURE" => 1,
            "BOUNDARY" => 3,
            "AMPLITUDE" => ListsPoints(card) ? 0 : null,
            "SOLIDSECTION" => card.Mentions("COMPOSITE") ? null : 0,
            "INITIALCONDITIONS" => card.Mentions("GEOSTATIC") || card.IsNodalCondition() ? 1 : null,
            _ when Keywords.Loads.Contains(card.Keyword) => 2,
            _ when Keywords.Tables.Contains(card.Keyword) => 0,
            _ when Keywords.Timed.Contains(card.Keyword) && !card.Mentions("RIKS") => 0,
            _ => null,
        };

    private static bool ListsPoints(Card amplitude) =>
        amplitude.HasByDefault("DEFINITION", "TABULAR") || amplitude.Has("DEFINITION", "SMOOTHSTEP");

    private static int MostItems(Card card) =>
        card.Keyword switch
        {
            "ELEMENT" or "NSET" or "ELSET" => ListItems,
            "AMPLITUDE" => MaterialTable.ItemsPerLine,
            _ => Keywords.Tables.Contains(card.Keyword) ? MaterialTable.ItemsPerLine : int.MaxValue,
        };

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex TightComma();

    private void CheckLine(Card card, DataLine line, int firstReal)
    {
        var most = MostItems(card);
        if (line.Items.Length > most)
            faults.Fatal(
                DeckRule.ItemsPerLine,
                line.Place,
                Invariant($"This line has {line.Items.Length} items, and a line of {card.Title} holds at most {most}."),
                "Move the rest to the next line."
            );

        // A distribution is named where its values would stand.
        var isTable = Keywords.Tables.Contains(card.Keyword);
        var namesDistribution = isTable && line.Items.Length == 1 && outline.Has("DISTRIBUTION");
        if (!namesDistribution)
            CheckItems(card, line, firstReal);
        if (!line.Text.Contains('.', StringComparison.Ordinal))
            CheckDecimalCommas(card, line, isTable);
    }

    private void CheckItems(Card card, DataLine line, int firstReal)
    {
        for (var i = 0; i < line.Items.Length; i++)
        {
            var item = line.Items[i];
            if (item.Length == 0 || item.IsParameter())
                continue;
            if (i < firstReal)
                CheckLabel(item, line.Place);
            else
                CheckReal(card, item, line.Place);
        }
    }

    private void CheckLabel(string item, Place place)
    {
        if (item.Length > WholeDigits && item.All(char.IsAsciiDigit))
            faults.Fatal(
                DeckRule.NumberWidth,
                place,
                Invariant($"{item} has more than the {WholeDigits} digits that a whole number may have."),
                "Number the nodes and elements from 1."
            );
    }

    private void CheckReal(Card card, string item, Place place)
    {
        if (!Numbers.TryParse(item, out double _))
            faults.Fatal(
                DeckRule.NotANumber,
                place,
                $"`{item}` is not a finite number.",
                "Write a number, with a decimal point, and separate items with commas."
            );
        else if (item.Length > RealWidth)
        {
            var problem = outline.Calculix
                ? new Notice("deck-number-cut-off", item, item.Length, RealWidth)
                : new Notice("deck-number-too-wide", item, item.Length, RealWidth);

            // Mesh generators write longer coordinates into decks that their users run in ABAQUS.
            faults.Add(DeckRule.NumberWidth, fatal: outline.Calculix || card.Keyword != "NODE", place, problem);
        }
    }

    // A decimal comma splits a number in two, so it shows for certain only where the line then has too many items.
    private void CheckDecimalCommas(Card card, DataLine line, bool isTable)
    {
        var tooMany = card.Keyword switch
        {
            "NODE" => line.Items.Length is 5 or > 7,
            "STATIC" or "GEOSTATIC" => line.Items.Length > 4,
            "SOILS" => line.Items.Length > 5,
            _ => false,
        };
        var hasLooseComma = line.Text.Contains(", ", StringComparison.Ordinal);
        var suspect = card.Keyword switch
        {
            "DENSITY" => card.Data.Count == 1,
            "FIELD" or "TEMPERATURE" => line.Items.Length == 3 && hasLooseComma,
            _ => isTable && hasLooseComma,
        };
        if ((tooMany || suspect) && TightComma().IsMatch(line.Text))
            faults.Add(DeckRule.DecimalComma, fatal: tooMany, line.Place, new Notice("deck-decimal-commas"));
    }

    private void CheckAmplitude(Card card)
    {
        // One pair on every line is a second accepted layout.
        var isPacked = card.Data.Exists(line => line.Items.Length > 2);
        var brief = card.Data.SkipLast(1).FirstOrDefault(line => line.Items.Length < MaterialTable.ItemsPerLine - 1);
        if (!outline.Calculix && isPacked && brief is not null)
            faults.Warn(DeckRule.ItemsPerLine, brief.Place, new Notice("deck-amplitude-line-short"));

        var points = Amplitude.Points(card);
        var backwards = points.Zip(points.Skip(1)).FirstOrDefault(pair => pair.Second.Time < pair.First.Time);
        if (backwards is ({ } before, { } after))
            faults.Fatal(
                DeckRule.TableOrder,
                after.Place,
                Invariant($"The time of this amplitude goes back from {before.Time:G6} to {after.Time:G6}."),
                "Give pairs of time and value, in increasing time."
            );
    }
}
