using FePlugin.Exchange.Input;
using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>
/// The mesh of a deck, if <see cref="DeckModel"/> can build it, with the sections of its elements. Without one, every
/// search finds nothing.
/// </summary>
internal sealed class MeshIndex
{
    private readonly Dictionary<string, DeckScope> scopes = [];
    private readonly Dictionary<Label, DeckElement> elements = [];
    private readonly Dictionary<Label, (Card Section, MaterialOutline? Material)> sections = [];

    public MeshIndex(DeckOutline outline)
    {
        if (outline.IsContinuation)
            return;
        try
        {
            Model = new(outline.Deck);
        }
        catch (InputException refusal)
        {
            Failures = [.. refusal.Faults.Where(fault => !IsOurLimit(outline, fault.Place))];
            return;
        }

        Model.Scopes.ForEach(scope => scopes[scope.Name] = scope);
        Duplicates = [.. Model.Elements.Where(element => !elements.TryAdd(element.Label, element))];
        Solids = [.. Model.Elements.Where(element => element.Type.IsSolid)];
        AssignSections(outline, Model);
    }

    public DeckModel? Model { get; }

    /// <summary>Why there is no mesh, if the deck is to blame.</summary>
    public List<InputFault> Failures { get; } = [];

    public List<DeckElement> Solids { get; } = [];

    public List<DeckElement> Duplicates { get; } = [];

    /// <summary>The sections that cover an element which already has one.</summary>
    public List<(Card Section, Label Element)> Overlaps { get; } = [];

    public static int CornerCount(DeckElement solid) => solid.Type.NodeCount % 3 == 0 ? 3 : 4;

    public static IEnumerable<Label> Corners(DeckElement solid) =>
        solid.Nodes.Take(CornerCount(solid)).Select(number => solid.Label with { Number = number });

    /// <summary>Null if there is none.</summary>
    public static Label? First(IEnumerable<Label> labels) => labels.Cast<Label?>().FirstOrDefault();

    public Point? Position(Label node) =>
        scopes.TryGetValue(node.Instance, out var scope) && scope.Nodes.TryGetValue(node.Number, out var point)
            ? point
            : null;

    public DeckElement? Element(Label label) => elements.GetValueOrDefault(label);

    public Card? SectionOf(DeckElement element) => sections.GetValueOrDefault(element.Label).Section;

    public MaterialOutline? MaterialOf(DeckElement element) => sections.GetValueOrDefault(element.Label).Material;

    public IEnumerable<DeckElement> Elements(string target, DeckScope? scope = null) =>
        (Model?.FindElements(target, scope) ?? []).Select(Element).OfType<DeckElement>();

    /// <summary>The nodes that the lines start with; null if any of them cannot be found.</summary>
    public HashSet<Label>? Nodes(IEnumerable<DataLine> lines)
    {
        var nodes = new HashSet<Label>();
        foreach (var target in lines.Select(line => line.Item(0)).Distinct())
        {
            if (Model?.FindNodes(target) is not { } found)
                return null;
            nodes.UnionWith(found);
        }

        return nodes;
    }

    // DeckModel also refuses valid decks: those that generate their mesh, use parameters, or turn an instance out of
    // the plane.
    private static bool IsOurLimit(DeckOutline outline, Place place) =>
        outline.Cards.Exists(card => card.Place == place ? IsBeyondUs(card) : IsBeyondUs(card, place));

    private static bool IsBeyondUs(Card card) =>
        !Keywords.All.Contains(card.Keyword)
        || (card.Keyword == "NODE" && card.Mentions("SYSTEM"))
        || card.Head.Exists(line => line.Text.IsParameter());

    private static bool IsBeyondUs(Card card, Place dataPlace)
    {
        if (card.Data.Find(line => line.Place == dataPlace) is not { } line)
            return false;
        var turnsInstance = card.Keyword == "INSTANCE" && line.Value(6) is < 0 or > 0;
        return line.Text.IsParameter() || turnsInstance;
    }

    private void AssignSections(DeckOutline outline, DeckModel model)
    {
        // A set that thousands of sections name by mistake is walked only once.
        var assigned = new HashSet<List<Label>>();
        foreach (var (scope, card) in model.Scopes.SelectMany(scope => scope.Sections.Select(card => (scope, card))))
        {
            if (model.FindElements(card["ELSET"] ?? "", scope) is not [var first, ..] set)
                continue;
            if (!assigned.Add(set))
            {
                Overlaps.Add((card, first));
                continue;
            }

            var material = outline.Material(card["MATERIAL"]);
            var taken = set.FindAll(label =>
                elements.ContainsKey(label)
                && !sections.TryAdd(label, (card, material))
                && !ReferenceEquals(sections[label].Section, card)
            );
            if (taken.Count > 0)
                Overlaps.Add((card, taken[0]));
        }
    }
}
