using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for names and labels: that they are legal, and that those in use are defined.</summary>
internal sealed class NameRules(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    private const int LongestName = 80;

    private readonly DeckNames names = new(outline);
    private readonly HashSet<string> materials = new(NameComparer.Instance),
        amplitudes = new(NameComparer.Instance),
        steps = new(NameComparer.Instance);

    private bool HasParts => outline.Has("INSTANCE");

    public void Check()
    {
        outline.Cards.ForEach(CheckDefinition);
        if (outline.IsContinuation)
            return;
        var materialsKnown = !materials.Any(name => name.IsParameter());
        var amplitudesKnown = !amplitudes.Any(name => name.IsParameter());
        foreach (var (card, level) in names.Cards)
        {
            var takesMaterial = card.Keyword == "SOLIDSECTION";
            if (takesMaterial && materialsKnown && Missing(card, "MATERIAL", materials) is { } material)
                faults.Fatal(
                    DeckRule.UndefinedMaterial,
                    card.Place,
                    $"The material {material} is not defined.",
                    "Check its name, or add the *MATERIAL."
                );
            var takesAmplitude = card.Keyword == "BOUNDARY" || Keywords.Loads.Contains(card.Keyword);
            if (takesAmplitude && amplitudesKnown && Missing(card, "AMPLITUDE", amplitudes) is { } amplitude)
                faults.Fatal(
                    DeckRule.UndefinedAmplitude,
                    card.Place,
                    $"The amplitude {amplitude} is not defined.",
                    "Check its name, or add the *AMPLITUDE."
                );
            CheckTargets(card, level);
        }

        static string? Missing(Card card, string parameter, HashSet<string> defined) =>
            card[parameter] is { Length: > 0 } name && !name.IsParameter() && !defined.Contains(name) ? name : null;
    }

    // What the first item of each data line names.
    private static NameKind? TargetOf(Card card) =>
        card.Keyword switch
        {
            "BOUNDARY" => NameKind.NodeSet,
            "INITIALCONDITIONS" when card.Mentions("GEOSTATIC") => NameKind.ElementSet,
            "INITIALCONDITIONS" when card.IsNodalCondition() => NameKind.NodeSet,
            "SURFACE" when card.Mentions("COMBINE") || card.Mentions("CROP") => null,
            "SURFACE" when card.HasByDefault("TYPE", "ELEMENT") => NameKind.ElementSet,
            "SURFACE" when card.Has("TYPE", "NODE") => NameKind.NodeSet,
            _ when Keywords.NodeLoads.Contains(card.Keyword) => NameKind.NodeSet,
            _ when Keywords.ElementLoads.Contains(card.Keyword) => NameKind.ElementSet,
            _ when Keywords.SurfaceLoads.Contains(card.Keyword) => NameKind.Surface,
            _ => null,
        };

    private static string Noun(NameKind kind) =>
        kind switch
        {
            NameKind.NodeSet => "node set",
            NameKind.ElementSet => "element set",
            _ => "surface",
        };

    private static bool StartsWell(string name) => char.IsLetter(name[0]) || name[0] is '_' or '<';

    private static bool IsQuoted(string name, Card card) =>
        card.Head.Exists(line => line.Text.Contains($"\"{name}\"", StringComparison.Ordinal));

    private void CheckDefinition(Card card)
    {
        string[] required = card.Keyword switch
        {
            "MATERIAL" or "AMPLITUDE" or "SURFACE" => ["NAME"],
            "NSET" or "ELSET" => [card.Keyword],
            "ELEMENT" or "INITIALCONDITIONS" => ["TYPE"],
            "SOLIDSECTION" => card.Mentions("COMPOSITE") ? ["ELSET"] : ["ELSET", "MATERIAL"],
            _ => [],
        };
        foreach (var parameter in required.Where(parameter => card[parameter] is null or ""))
            faults.Fatal(
                DeckRule.MissingParameter,
                card.Place,
                $"{card.Title} has no {parameter}.",
                $"Add `{parameter}=`."
            );

        var unique = card.Keyword switch
        {
            "MATERIAL" => materials,
            "AMPLITUDE" => amplitudes,
            "STEP" => steps,
            _ => null,
        };
        if ((unique is null ? DeckNames.Defined(card).Name : card["NAME"]) is not { Length: > 0 } name)
            return;
        if (unique?.Add(name) == false)
            faults.Fatal(
                DeckRule.DuplicateName,
                card.Place,
                $"An earlier {card.Title} is also named {name}.",
                "Give each its own name."
            );
        if (name.Length > LongestName)
            faults.Fatal(
                DeckRule.Label,
                card.Place,
                Invariant($"The name {name} has more than {LongestName} characters."),
                "Shorten it."
            );
        else if (!outline.Calculix && !StartsWell(name) && !IsQuoted(name, card))
        {
            // Only the name of a set can be mistaken for a number on a data line.
            faults.Add(DeckRule.Label, fatal: unique is null, card.Place, new Notice("deck-name-without-letter", name));
        }
    }

    private void CheckTargets(Card card, DeckNames.Level level)
    {
        if (card.Keyword == "SOLIDSECTION" || Keywords.Outputs.Contains(card.Keyword))
        {
            CheckName(NameKind.ElementSet, card["ELSET"] ?? "", level, card.Place);
            CheckName(NameKind.NodeSet, card["NSET"] ?? "", level, card.Place);
        }
        else if (card.Keyword is "NSET" or "ELSET" && HasParts && level == names.Top && !card.Mentions("INSTANCE"))
        {
            // A set may list numbers that do not exist, but if its very first is one then INSTANCE was forgotten.
            if (
                card.Data is [var line, ..]
                && Numbers.TryParse(line.Item(0), out int _)
                && !Exists(DeckNames.Defined(card).Kind, line.Item(0))
            )
                faults.Fatal(
                    DeckRule.FlatLabel,
                    card.Place,
                    "This set lists bare numbers, but in a deck with parts each instance has its own.",
                    "Add `INSTANCE=`."
                );
        }
        else if (TargetOf(card) is { } kind)
        {
            foreach (var line in card.Data)
                CheckTarget(kind, Card.Unquote(line.Item(0)), level, line.Place);
        }
    }

    private void CheckTarget(NameKind kind, string target, DeckNames.Level level, Place place)
    {
        var isNumber = Numbers.TryParse(target, out double _);
        if (kind == NameKind.Surface || !isNumber)
            CheckName(kind, target, level, place);
        if (kind == NameKind.Surface || level != names.Top || level.Has(kind, target))
            return;
        var endsInNumber = Numbers.TryParse(target.AsSpan(target.LastIndexOf('.') + 1), out int _);
        if (!endsInNumber || Exists(kind, target))
            return;
        var (rule, noun) =
            kind == NameKind.NodeSet ? (DeckRule.UndefinedNode, "Node") : (DeckRule.UndefinedElement, "Element");
        if (isNumber && HasParts)
            faults.Fatal(
                DeckRule.FlatLabel,
                place,
                $"{noun} {target} is a bare number, but in a deck with parts each instance has its own.",
                $"Put the instance's name first: `Name.{target}`."
            );
        else
            faults.Fatal(rule, place, $"{noun} {target} is not defined.", "Check its number.");
    }

    // True too if it cannot be told.
    private bool Exists(NameKind kind, string label) =>
        kind == NameKind.NodeSet
            ? mesh.Model?.FindNodes(label) is not [var node] || mesh.Position(node) is not null
            : mesh.Model?.FindElements(label) is not [var element] || mesh.Element(element) is not null;

    private void CheckName(NameKind kind, string name, DeckNames.Level level, Place place)
    {
        if (name.Length == 0 || names.Resolves(kind, name, level))
            return;
        if (level == names.Top && names.Owner(kind, name) is { } instance)
            faults.Fatal(
                DeckRule.FlatLabel,
                place,
                $"The {Noun(kind)} {name} is known only inside the instance {instance}.",
                $"Write `{instance}.{name}`."
            );
        else
            faults.Fatal(
                kind == NameKind.Surface ? DeckRule.UndefinedSurface : DeckRule.UndefinedSet,
                place,
                $"The {Noun(kind)} {name} is not defined.",
                "Check its name, or define it."
            );
    }
}
