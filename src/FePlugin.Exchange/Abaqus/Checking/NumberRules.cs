using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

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
            var isTable = Keywords.Tables.Contains(card.Keyword);
            var most =
                card.Keyword is "ELEMENT" or "NSET" or "ELSET" ? ListItems
                : isTable || card.Keyword == "AMPLITUDE" ? MaterialTable.ItemsPerLine
                : int.MaxValue;
            foreach (var line in card.Data)
            {
                if (line.Items.Length > most)
                    faults.Fatal(
                        DeckRule.ItemsPerLine,
                        line.Place,
                        Invariant(
                            $"This line has {line.Items.Length} items, and a line of {card.Title} holds at most {most}."
                        ),
                        "Move the rest to the next line."
                    );

                // A distribution is named where its values would stand.
                if (!(isTable && line.Items.Length == 1 && outline.Has("DISTRIBUTION")))
                    CheckItems(card, line, firstReal);
                if (!line.Text.Contains('.', StringComparison.Ordinal))
                    CheckDecimalCommas(card, line, isTable);
            }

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
            "AMPLITUDE" => card.HasByDefault("DEFINITION", "TABULAR") || card.Has("DEFINITION", "SMOOTHSTEP")
                ? 0
                : null,
            "SOLIDSECTION" => card.Mentions("COMPOSITE") ? null : 0,
            "INITIALCONDITIONS" => card.Mentions("GEOSTATIC")
            || Keywords.NodalConditions.Any(type => card.Has("TYPE", type))
                ? 1
                : null,
            _ when Keywords.Loads.Contains(card.Keyword) => 2,
            _ when Keywords.Tables.Contains(card.Keyword)
                    || (Keywords.Timed.Contains(card.Keyword) && !card.Mentions("RIKS")) => 0,
            _ => null,
        };

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex TightComma();

    private void CheckItems(Card card, DataLine line, int firstReal)
    {
        for (var i = 0; i < line.Items.Length; i++)
        {
            var item = line.Items[i];
            if (item.Length == 0 || item.IsParameter())
                continue;
            if (i < firstReal)
            {
                if (item.Length > WholeDigits && item.All(char.IsAsciiDigit))
                    faults.Fatal(
                        DeckRule.NumberWidth,
                        line.Place,
                        Invariant($"{item} has more than the {WholeDigits} digits that a whole number may have."),
                        "Number the nodes and elements from 1."
                    );
            }
            else if (!Numbers.TryParse(item, out double _))
                faults.Fatal(
                    DeckRule.NotANumber,
                    line.Place,
                    $"`{item}` is not a finite number.",
                    "Write a number, with a decimal point, and separate items with commas."
                );
            else if (item.Length > RealWidth)
            {
                // Mesh generators write longer coordinates into decks that their users run in ABAQUS.
                var problem = Invariant(
                    $"{item} has {item.Length} characters, and {(outline.Calculix ? "CalculiX cuts a number off at" : "ABAQUS allows a number")} {RealWidth}."
                );
                faults.Add(
                    DeckRule.NumberWidth,
                    outline.Calculix || card.Keyword != "NODE",
                    line.Place,
                    problem,
                    "Write it with at most 12 significant digits."
                );
            }
        }
    }

    // A decimal comma splits a number in two, so it shows for certain only where the line then has too many items.
    private void CheckDecimalCommas(Card card, DataLine line, bool isTable)
    {
        var (tooMany, suspect) = card.Keyword switch
        {
            "NODE" => (line.Items.Length is 5 or > 7, false),
            "STATIC" or "GEOSTATIC" => (line.Items.Length > 4, false),
            "SOILS" => (line.Items.Length > 5, false),
            "DENSITY" => (false, card.Data.Count == 1),
            "FIELD" or "TEMPERATURE" => (
                false,
                line.Items.Length == 3 && line.Text.Contains(", ", StringComparison.Ordinal)
            ),
            _ => (false, isTable && line.Text.Contains(", ", StringComparison.Ordinal)),
        };
        if ((tooMany || suspect) && TightComma().IsMatch(line.Text))
            faults.Add(
                DeckRule.DecimalComma,
                tooMany,
                line.Place,
                "This line seems to have decimal commas, which split each number into two items.",
                "Write decimals with a point."
            );
    }

    private void CheckAmplitude(Card card)
    {
        // One pair on every line is a second accepted layout.
        if (
            !outline.Calculix
            && card.Data.Exists(line => line.Items.Length > 2)
            && card.Data.SkipLast(1).FirstOrDefault(line => line.Items.Length < MaterialTable.ItemsPerLine - 1)
                is { } brief
        )
            faults.Warn(
                DeckRule.ItemsPerLine,
                brief.Place,
                "This line of *AMPLITUDE has fewer than four pairs, and is not the last.",
                "Put four pairs of time and value on every line but the last."
            );
        var points = Amplitude.Points(card);
        if (
            points.Zip(points.Skip(1)).FirstOrDefault(pair => pair.Second.Time < pair.First.Time) is
            ({ } before, { } after)
        )
            faults.Fatal(
                DeckRule.TableOrder,
                after.Place,
                Invariant($"The time of this amplitude goes back from {before.Time:G6} to {after.Time:G6}."),
                "Give pairs of time and value, in increasing time."
            );
    }
}
