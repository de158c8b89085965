using FePlugin.Exchange.Meshes;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>A *STEP card and the cards up to its end.</summary>
internal sealed class StepOutline(Card start)
{
    public Card Start => start;

    public List<Card> Cards { get; } = [];

    public Card? Procedure => field ??= Cards.Find(card => Keywords.Procedures.Contains(card.Keyword));

    /// <summary>The data line of its procedure, if that gives the increments and the period.</summary>
    public DataLine? Times =>
        Procedure is { } card && Keywords.Timed.Contains(card.Keyword) && !card.Mentions("RIKS")
            ? card.Data.FirstOrDefault()
            : null;

    /// <summary>NaN if it cannot be told.</summary>
    public double Period =>
        Times?.Value(1) is { } period and not 0 ? period
        : Keywords.Timed.Contains(Procedure?.Keyword ?? "") ? 1
        : double.NaN;

    public bool IsTransientSoils => Procedure is { Keyword: "SOILS" } card && card.Mentions("CONSOLIDATION");

    public IEnumerable<Card> All(string keyword) => Cards.Where(card => card.Keyword == keyword);
}

/// <summary>A *MATERIAL card and its options.</summary>
internal sealed class MaterialOutline(Card start)
{
    public Card Start => start;

    public string Name { get; } = start["NAME"] ?? "";

    /// <summary>With any unknown keywords that follow them, since those may be options too.</summary>
    public List<Card> Options { get; } = [];

    /// <summary>The options whose columns are known.</summary>
    public List<MaterialTable> Tables => field ??= [.. Options.Select(MaterialTable.Of).OfType<MaterialTable>()];

    public bool Has(string keyword) => Options.Exists(card => card.Keyword == keyword);

    public MaterialTable? Table(TableKind kind) => Tables.Find(table => table.Kind == kind);
}

/// <summary>The cards of a deck grouped into materials and steps, however badly they are arranged.</summary>
internal sealed class DeckOutline
{
    private readonly ILookup<string, Card> byKeyword;
    private readonly Dictionary<string, MaterialOutline> byName = new(NameComparer.Instance);

    public DeckOutline(Deck deck, bool calculix)
    {
        Deck = deck;
        Calculix = calculix;
        Cards = deck.Cards.ConvertAll(SpeltOut);
        byKeyword = Cards.ToLookup(card => card.Keyword);
        Group();
        Materials.ForEach(material => byName[material.Name] = material);
        var named = Cards.Select(card => card["MATERIAL"]).OfType<string>().ToHashSet(NameComparer.Instance);
        UsedMaterials = [.. Materials.Where(material => named.Contains(material.Name))];
        IsContinuation =
            Has("IMPORT") || Has("SYMMETRICMODELGENERATION") || All("RESTART").Any(card => card.Mentions("READ"));
        HasTemperature = IsContinuation || Has("TEMPERATURE") || InitialConditions("TEMPERATURE").Any();
    }

    public Deck Deck { get; }

    public bool Calculix { get; }

    public string Solver => Calculix ? "CalculiX" : "ABAQUS";

    /// <summary>The deck's cards, with the keywords that the checker knows spelt out.</summary>
    public List<Card> Cards { get; }

    public List<MaterialOutline> Materials { get; } = [];

    /// <summary>
    /// The materials that a section names. Splicing leaves a model's own ones behind, and they affect nothing.
    /// </summary>
    public List<MaterialOutline> UsedMaterials { get; }

    /// <summary>The material options that belong to no material.</summary>
    public List<Card> Orphans { get; } = [];

    public List<StepOutline> Steps { get; } = [];

    /// <summary>Whether part of the model comes from an earlier job, so that nothing can be called missing.</summary>
    public bool IsContinuation { get; }

    /// <summary>Whether the temperature can be anything but 0.</summary>
    public bool HasTemperature { get; }

    public IEnumerable<Card> BeforeSteps => Cards.TakeWhile(card => card.Keyword != "STEP");

    public IEnumerable<Card> All(string keyword) => byKeyword[keyword];

    public bool Has(string keyword) => byKeyword.Contains(keyword);

    public IEnumerable<Card> InitialConditions(string type) =>
        All("INITIALCONDITIONS").Where(card => card.Has("TYPE", type));

    public MaterialOutline? Material(string? name) => name is null ? null : byName.GetValueOrDefault(name);

    private static Card SpeltOut(Card card)
    {
        var keyword = Keywords.Expand(card.Keyword);
        return keyword == card.Keyword ? card : card with { Keyword = keyword };
    }

    private void Group()
    {
        StepOutline? step = null;
        MaterialOutline? material = null;
        var afterUnknown = false;
        foreach (var card in Cards)
        {
            if (card.Keyword == "STEP")
                Steps.Add(step = new(card));
            else if (card.Keyword == "ENDSTEP")
                step = null;
            else
                step?.Cards.Add(card);

            if (card.Keyword == "MATERIAL")
                Materials.Add(material = new(card));
            else if (!Keywords.All.Contains(card.Keyword))
            {
                material?.Options.Add(card);
                afterUnknown = true;
            }
            else if (!Keywords.Tables.Contains(card.Keyword))
            {
                // CalculiX gives an option to the latest material, whatever lies between them.
                if (!Calculix)
                    material = null;
                afterUnknown = false;
            }
            else if (material is not null)
                material.Options.Add(card);
            else if (!afterUnknown)
                Orphans.Add(card);
        }
    }
}
