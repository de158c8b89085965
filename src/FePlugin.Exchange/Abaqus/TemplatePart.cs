using FePlugin.Exchange.Meshes;
using FePlugin.Notices;
using FePlugin.Soils;

namespace FePlugin.Exchange.Abaqus;

/// <summary>What makes an element heavy: an acceleration that acts on its density, or a body force.</summary>
internal sealed record WeightLoad(bool IsGravity, double Size, Place Place);

/// <summary>An element of soil, with the material and the weight that the user's model gives it.</summary>
internal sealed record TemplatePart(SoilElement Element, DeckMaterial Material, WeightLoad Load, bool Porous)
{
    public Soil Soil => Element.Soil;

    /// <summary>The template's own, from its row nearest to F = 1.</summary>
    public double Dilation { get; } = UnreducedDilation(Material["MOHRCOULOMB"]);

    /// <summary>The unit weight in the template, in its units.</summary>
    public double OwnWeight => Load.IsGravity ? Load.Size * (Own("DENSITY", column: 0) ?? 0) : Load.Size;

    public double MeanWeight => Soil.Mean(Property.UnitWeight) + Soil.Mean(Property.DryUnitWeight);

    /// <summary>The card of its saturated permeability.</summary>
    public Card? Saturated { get; } =
        Material.Cards.Find(card => card.Keyword == "PERMEABILITY" && !IsUnsaturated(card));

    public bool DrawsCurve => Porous && Saturated is not null && Soil.UncertainRetention is not null;

    public bool SetsDensity => Load.IsGravity && Porous == IsGiven(Property.DryUnitWeight);

    public bool SetsElasticity =>
        IsGiven(Property.YoungsModulus) || IsGiven(Property.Poisson) || Material["ELASTIC"] is null;

    public static List<TemplatePart> All(DeckModel model, IEnumerable<SoilElement> elements, TemplateSections sections)
    {
        var materials = DeckMaterial.Of(model.Deck);
        var loads = WeightLoads(model);
        var porous = model.Elements.Where(e => e.Type.HasPorePressure).Select(e => e.Label).ToHashSet();
        var parts = new List<TemplatePart>();
        foreach (var element in elements)
        {
            var section = sections.CardOf(element);
            var name = section.Required("MATERIAL");
            if (!materials.TryGetValue(name, out var material))
                throw new InputException(
                    section.Place,
                    $"The material {name} is not defined.",
                    "Define it in the model."
                );
            if (!loads.TryGetValue(element.Label, out var load))
                throw new InputException(
                    new(model.Deck.Path),
                    $"No step applies gravity to element {element.Label}.",
                    "Add a *DLOAD of type GRAV on all of the soil."
                );
            parts.Add(new(element, material, load, porous.Contains(element.Label)));
        }

        return parts;
    }

    public static bool IsUnsaturated(Card card) =>
        card.Keyword == "SORPTION" || (card.Keyword == "PERMEABILITY" && card.Has("TYPE", "SATURATION"));

    /// <summary>Whether the study itself gives a property.</summary>
    public bool IsGiven(Property property) => Soil.Properties.ContainsKey(property);

    /// <summary>A value in the first row of one of the template's cards; null if there is no such row.</summary>
    public double? Own(string keyword, int column) =>
        Material[keyword]?.Data is [var line, ..] ? line.Number(column) : null;

    private static double UnreducedDilation(Card? friction)
    {
        static double Factor(DataLine row) => row.Number(Math.Max(2, row.Items.Length - 1));
        var rows = friction?.Data.Where(line => line.Items.Length > 0) ?? [];
        return rows.MinBy(row => Math.Abs(Factor(row) - 1))?.Number(1) ?? 0;
    }

    private static Dictionary<Label, WeightLoad> WeightLoads(DeckModel model)
    {
        var loads = new Dictionary<Label, WeightLoad>();
        foreach (var line in model.Deck.DataOf("DLOAD").Where(line => line.Items.Length > 2))
        {
            var (target, type) = (line.Items[0], Card.Squeeze(line.Items[1]));
            if (type is not ("GRAV" or "BY"))
                continue;
            var load = new WeightLoad(IsGravity: type == "GRAV", Math.Abs(line.Number(2)), line.Place);
            if (load.Size == 0)
                continue;
            var loaded = target.Length == 0 ? model.Elements.Select(e => e.Label) : model.FindElements(target);
            foreach (var label in loaded ?? [])
                loads[label] = load;
        }

        return loads;
    }
}
