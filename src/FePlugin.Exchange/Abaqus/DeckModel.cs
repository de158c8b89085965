using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Abaqus;

/// <summary>The assembled model of a deck: its parts placed as instances, and its sets resolved.</summary>
internal sealed class DeckModel
{
    // Skipping any of these would give a wrong mesh.
    private static readonly string[] Generators = ["NGEN", "NFILL", "ELGEN", "NCOPY", "NMAP", "ELCOPY", "SYSTEM", "IMPORT"];

    public DeckModel(Deck deck)
    {
        Deck = deck;
        RefuseGenerators(deck);
        var parts = new Dictionary<string, List<Card>>(NameComparer.Instance);
        List<Card>? part = null;
        Card? instance = null;
        foreach (var card in deck.Cards)
        {
            if (card.Keyword == "PART")
                part = parts[card.Required("NAME")] = [];
            else if (card.Keyword == "ENDPART")
                part = null;
            else if (part is not null)
                part.Add(card);
            else if (card.Keyword == "INSTANCE")
                Instantiate((instance = card).Required("NAME"), card.Required("PART"), parts, card.Place);
            else if (card.Keyword == "ENDINSTANCE" && instance is not null)
            {
                Scopes[^1].Position(instance);
                instance = null;
            }
            else
                Read(card, instance is null ? Top : Scopes[^1]);
        }

        // Mesh generators export parts with no assembly.
        if (Scopes.Count == 1)
        {
            foreach (var name in parts.Keys)
                Instantiate(name, name, parts, new(deck.Path));
        }
    }

    public Deck Deck { get; }

    /// <summary>The top level, then each instance.</summary>
    public List<DeckScope> Scopes { get; } = [new("")];

    public DeckScope Top => Scopes[0];

    public IEnumerable<DeckElement> Elements => Scopes.SelectMany(s => s.Elements);

    /// <summary>The nodes that an item of a data line names, by number or by set; null if it names none.</summary>
    public List<Label>? FindNodes(string item, DeckScope? scope = null) => Find(item, scope ?? Top, s => s.NodeSets);

    public List<Label>? FindElements(string item, DeckScope? scope = null) => Find(item, scope ?? Top, s => s.ElementSets);

    private static void RefuseGenerators(Deck deck)
    {
        var found = deck.Cards.Where(c => (Generators.Contains(c.Keyword) && (c.Keyword != "SYSTEM" || MovesOrigin(c)))
            || (c.Keyword == "NODE" && c["SYSTEM"] is { } system && Card.Squeeze(system) != "R")).DistinctBy(c => c.Keyword).ToList();
        if (found.Count > 0)
        {
            var names = found.Select(c => c.Keyword == "NODE" ? "*NODE, SYSTEM" : c.Title);
            throw new InputException(found[0].Place, $"The mesh is built with {Wording.List(names)}, which FePlugin does not expand.", "Import the deck into Abaqus/CAE and write it again: that lists every node and element.");
        }

        static bool MovesOrigin(Card card) => card.Data.Any(line => Enumerable.Range(0, line.Items.Length).Any(i => line.Number(i) != 0));
    }

    private DeckScope? Instance(string name) => Scopes.Skip(1).FirstOrDefault(s => NameComparer.Instance.Equals(s.Name, name));

    private List<Label>? Find(string item, DeckScope scope, Func<DeckScope, Dictionary<string, List<Label>>> sets)
    {
        item = Card.Unquote(item);
        if (Numbers.TryParse(item, out int number))
            return [new(scope.Name, number)];
        if (sets(scope).TryGetValue(item, out var set))
            return set;
        return item.Split('.', 2) is [var outer, var inner] && Instance(outer) is { } instance ? Find(inner, instance, sets) : null;
    }

    private void Instantiate(string name, string part, Dictionary<string, List<Card>> parts, Place place)
    {
        if (!parts.TryGetValue(part, out var cards))
            throw new InputException(place, $"The part {part} is not defined.", "Define it before the assembly.");
        Scopes.Add(new(name) { Part = part });
        cards.ForEach(card => Read(card, Scopes[^1]));
    }

    private void Read(Card card, DeckScope scope)
    {
        switch (card.Keyword)
        {
            case "NODE":
                scope.ReadNodes(card);
                break;
            case "ELEMENT":
                scope.ReadElements(card);
                break;
            case "NSET":
                ReadSet(card, scope, s => s.NodeSets);
                break;
            case "ELSET":
                ReadSet(card, scope, s => s.ElementSets);
                break;
            case "SOLIDSECTION":
                scope.Sections.Add(card);
                break;
        }
    }

    private void ReadSet(Card card, DeckScope scope, Func<DeckScope, Dictionary<string, List<Label>>> sets)
    {
        var source = card["INSTANCE"] is not { } name ? scope
            : Instance(name) ?? throw new InputException(card.Place, $"The instance {name} is not defined.", "Check its name.");
        var members = new List<Label>();
        foreach (var line in card.Data.Where(line => line.Items.Length > 0))
        {
            if (card["GENERATE"] is not null)
                members.AddRange(Generate(line).Select(number => new Label(source.Name, number)));
            else if (card.Keyword == "NSET" && card["ELSET"] is not null)
                break;
            else
            {
                members.AddRange(line.Items.Where(item => item.Length > 0).SelectMany(item =>
                    Find(item, source, sets) ?? throw new InputException(line.Place, $"`{item}` is neither a number nor a set defined earlier.", "Check its name.")));
            }
        }

        if (card.Keyword == "NSET" && card["ELSET"] is { } elementSet && FindElements(elementSet, source)?.ToHashSet() is { } elements)
            members.AddRange(Elements.Where(e => elements.Contains(e.Label)).SelectMany(e => e.Nodes.Select(n => new Label(e.Label.Instance, n))));
        var set = DeckScope.Set(sets(scope), card.Required(card.Keyword));
        members = [.. members.Except(set)];
        set.AddRange(members);
    }

    private static IEnumerable<int> Generate(DataLine line)
    {
        const int Most = 20_000_000;
        long first = line.Whole(0), last = line.Whole(1), step = line.Items.Length > 2 ? line.Whole(2) : 1;
        if (step <= 0 || last < first || (last - first) / step > Most)
            throw new InputException(line.Place, "This is not a usable range for GENERATE.", Invariant($"Give first, last and a positive step, for at most {Most:N0} members."));
        return Enumerable.Range(0, (int)((last - first) / step) + 1).Select(i => (int)(first + i * step));
    }
}
