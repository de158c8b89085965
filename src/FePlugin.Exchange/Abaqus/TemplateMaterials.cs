using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Retention;
using FePlugin.Soils;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Writes each soil element's material: the user's own cards, with the study's properties laid over them in the deck's
/// units.
/// </summary>
internal sealed class TemplateMaterials
{
    private static readonly string[] OtherStrengths =
    [
        "DRUCKERPRAGER",
        "CAP",
        "CLAY",
        "PLASTIC",
        "USERMATERIAL",
        "DEPVAR",
        "POROUSELASTIC",
        "RATEDEPENDENT",
        "TRIAXIALTESTDATA",
        "SOFTROCK",
    ];

    private readonly List<Part> parts;
    private readonly DeckOptions options;
    private readonly StrengthCards strength;

    // Deck units in one kPa, and in one kN/m³.
    private readonly double stress;
    private readonly double weight;

    public TemplateMaterials(
        DeckModel model,
        List<(SoilElement Element, Card Section)> soil,
        TemplateSteps steps,
        double metresPerUnit,
        string? stressUnit,
        List<string> warnings
    )
    {
        (options, strength) = (
            steps.Options,
            new(steps.Options.From, steps.Options.To, steps.Variable, steps.Options.CalculiX)
        );
        var (materials, loads) = (DeckMaterial.Of(model.Deck), WeightLoads(model));
        var porous = model.Elements.Where(e => e.Type.HasPorePressure).Select(e => e.Label).ToHashSet();
        parts = soil.ConvertAll(s => new Part(
            s.Element,
            materials.GetValueOrDefault(s.Section.Required("MATERIAL"))
                ?? throw new InputException(
                    s.Section.Place,
                    $"The material {s.Section["MATERIAL"]} is not defined.",
                    "Define it in the model."
                ),
            loads.TryGetValue(s.Element.Label, out var load)
                ? load
                : throw new InputException(
                    new(model.Deck.Path),
                    $"No step applies gravity to element {s.Element.Label}.",
                    "Add a *DLOAD of type GRAV on all of the soil."
                ),
            porous.Contains(s.Element.Label)
        ));

        var told = stressUnit is null;
        stressUnit ??= TellUnit(model.Deck, metresPerUnit);
        stress = 1 / Quantity.Stress.FactorOf(stressUnit)!.Value;
        weight = stress * metresPerUnit;
        if (told && stressUnit != "kPa")
            warnings.Add(
                $"The template's stresses are taken to be in {stressUnit}, going by its unit weights. If they are not, give `solver.stress_unit`."
            );
        warnings.AddRange(
            parts.DistinctBy(p => (p.Element.Soil.Name, p.Material.Name, p.Load)).SelectMany(Doubts).Distinct()
        );
    }

    /// <summary>The user's materials that the soil had.</summary>
    public IEnumerable<DeckMaterial> Originals => parts.Select(p => p.Material).DistinctBy(m => m.Name);

    public static string NameOf(SoilElement element) => Invariant($"FEP_M{element.Index + 1}");

    public void Write(DeckText deck, Realisation realisation)
    {
        var unsaturated = new Dictionary<RetentionCurve, string>();
        foreach (var part in parts)
        {
            var (material, e, given) = (part.Material, part.Element.Index, part.Element.Soil.Properties);
            double Own(string keyword, int column) =>
                material[keyword]?.Data is [var line, ..] ? line.Number(column) : double.NaN;
            double Value(Property property, double own, double scale = 1) =>
                given.ContainsKey(property) || double.IsNaN(own) ? scale * realisation[property][e] : own;
            var newElastic =
                given.ContainsKey(Property.YoungsModulus)
                || given.ContainsKey(Property.Poisson)
                || material["ELASTIC"] is null;

            deck.Line($"*MATERIAL, NAME={NameOf(part.Element)}");
            if (part.SetsDensity)
                deck.Line("*DENSITY").Row(weight * realisation.UnitWeight[e] / part.Load.Size);
            if (newElastic)
                deck.Line("*ELASTIC")
                    .Row(
                        Value(Property.YoungsModulus, Own("ELASTIC", 0), stress),
                        Value(Property.Poisson, Own("ELASTIC", 1))
                    );
            foreach (
                var card in material.Cards.Where(card =>
                    card.Keyword != "TENSIONCUTOFF" && !(part.DrawsCurve && IsUnsaturated(card))
                )
            )
            {
                if (
                    card.Keyword.StartsWith("MOHRCOULOMB", StringComparison.Ordinal)
                    || IsOtherStrength(card)
                    || (card.Keyword == "DENSITY" && part.SetsDensity)
                    || (card.Keyword == "ELASTIC" && newElastic)
                )
                    continue;
                card.Head.ForEach(line => deck.Line(line.Text));

                // The deck's unit of time cannot be told, so its own permeability stands for the mean.
                var scaled =
                    card.Keyword == "PERMEABILITY"
                    && (card["TYPE"] is null || card.Has("TYPE", "ISOTROPIC") || card.Has("TYPE", "ORTHOTROPIC"))
                    && part.Element.Soil.RandomProperties.Contains(Property.Permeability);
                var (ratio, columns) = scaled
                    ? (
                        realisation[Property.Permeability][e] / part.Element.Soil.Mean(Property.Permeability),
                        card.Has("TYPE", "ORTHOTROPIC") ? 3 : 1
                    )
                    : (1, 0);
                card.Data.ForEach(line =>
                    deck.Line(
                        scaled
                            ? string.Join(
                                ", ",
                                line.Items.Select(
                                    (item, i) => i < columns ? DeckText.Number(ratio * line.Number(i)) : item
                                )
                            )
                            : line.Text
                    )
                );
                if (
                    part.DrawsCurve
                    && card == part.Saturated
                    && (realisation.RetentionIn(e) ?? part.Element.Soil.Hydraulics!.Retention) is var curve
                )
                    deck.Append(
                        unsaturated.TryGetValue(curve, out var cards)
                            ? cards
                            : unsaturated[curve] = UnsaturatedCards.Of(curve, stress)
                    );
            }

            var dilation =
                options.Associated || given.ContainsKey(Property.Dilation)
                    ? options.Dilation(realisation, e)
                    : part.Dilation;
            strength.Write(
                deck,
                stress * Math.Max(realisation.Cohesion[e], StrengthCards.LeastCohesion),
                realisation.Friction[e],
                dilation
            );
            if (material["TENSIONCUTOFF"] is { } cutoff)
                cutoff.Head.Concat(cutoff.Data).ToList().ForEach(line => deck.Line(line.Text));
        }
    }

    private static bool IsUnsaturated(Card card) =>
        card.Keyword == "SORPTION" || (card.Keyword == "PERMEABILITY" && card.Has("TYPE", "SATURATION"));

    private static bool IsOtherStrength(Card card) =>
        OtherStrengths.Any(start => card.Keyword.StartsWith(start, StringComparison.Ordinal));

    /// <summary>What makes each element heavy: an acceleration that acts on its density, or a body force.</summary>
    private static Dictionary<Label, WeightLoad> WeightLoads(DeckModel model)
    {
        var loads = new Dictionary<Label, WeightLoad>();
        foreach (
            var line in model
                .Deck.Cards.Where(c => c.Keyword == "DLOAD")
                .SelectMany(c => c.Data)
                .Where(line => line.Items.Length > 2 && Card.Squeeze(line.Items[1]) is "GRAV" or "BY")
        )
        {
            var load = new WeightLoad(Card.Squeeze(line.Items[1]) == "GRAV", Math.Abs(line.Number(2)), line.Place);
            foreach (
                var label in load.Size == 0 ? []
                : line.Items[0].Length == 0 ? model.Elements.Select(e => e.Label)
                : model.FindElements(line.Items[0]) ?? []
            )
                loads[label] = load;
        }

        return loads;
    }

    // A deck has no units, but the study gives the same soil's unit weight, and the usual units of stress are far
    // apart.
    private string TellUnit(Deck deck, double metresPerUnit)
    {
        var ratios = parts
            .Where(p => p.OwnWeight > 0)
            .Select(p => p.OwnWeight / (p.MeanWeight * metresPerUnit))
            .Order()
            .ToList();
        string[] usual = double.IsInteger(Math.Round(Math.Log10(metresPerUnit), 6))
            ? ["kPa", "Pa", "MPa"]
            : ["psf", "psi"];
        return usual.FirstOrDefault(unit =>
            ratios.Count > 0 && ratios[ratios.Count / 2] * Quantity.Stress.FactorOf(unit) is > 0.55 and < 1.8
        )
            ?? throw new InputException(
                new(deck.Path),
                "The template's unit of stress cannot be told: its soil's weight matches the study's in none of the usual units.",
                "Check `section.unit`, and give `solver.stress_unit`, such as \"Pa\"."
            );
    }

    private IEnumerable<string> Doubts(Part part)
    {
        var soil = part.Element.Soil;
        var differs = Math.Abs(part.OwnWeight / (weight * part.MeanWeight) - 1) > 0.03;
        var random = soil.RandomProperties.Any(p => p.Slot == Property.UnitWeight.Slot);
        if (!part.Load.IsGravity && (differs || random))
            throw new InputException(
                part.Load.Place,
                Invariant(
                    $"This body force makes {soil.Name} weigh {part.OwnWeight / weight:G4} kN/m³, and no material can change it to the study's unit weight."
                ),
                "Give that value as a plain number in the study, or load the model with GRAV."
            );
        if (part.Load.IsGravity && !part.SetsDensity)
        {
            yield return random || !part.Porous
                ? throw new InputException(
                    part.Material.Head.Place,
                    $"The density of this material is a {(part.Porous ? "dry" : "total")} one.",
                    $"Give {soil.Name} its `{(part.Porous ? "dry_" : "")}unit_weight`."
                )
                : $"With pore-pressure elements a density is dry, so {soil.Name} keeps the template's, and its `unit_weight` is not used.";
        }

        foreach (
            var card in part.Material.Cards.Where(card =>
                IsOtherStrength(card) && !(options.CalculiX && card.Keyword == "PLASTIC")
            )
        )
            yield return $"The template's {card.Title} is replaced by the Mohr-Coulomb strength of {soil.Name}.";
        if (
            part.Material.Cards.Exists(card =>
                card.Keyword is "MOHRCOULOMBHARDENING" or "PLASTIC" && card.Data.Exists(line => line.Number(1) != 0)
            )
        )
            yield return $"In the template, the strength of {soil.Name} changes with plastic strain. That softening or hardening is left out: the study's strength holds at every strain.";
        if (soil.Properties.ContainsKey(Property.Permeability) && part.Material["PERMEABILITY"] is not null)
            yield return $"The template's permeability stands for the mean of {soil.Name}; only the study's scatter about its mean is used.";
        if (soil.UncertainRetention is not null)
        {
            yield return part.DrawsCurve
                ? $"Each realisation's retention curve replaces the template's sorption and unsaturated permeability in {soil.Name}. The template's initial saturations and void ratios stay as they are."
                : $"The uncertain retention of {soil.Name} has no effect, because the template gives it no pore-pressure elements with a permeability.";
        }
    }

    private sealed record WeightLoad(bool IsGravity, double Size, Place Place);

    private sealed record Part(SoilElement Element, DeckMaterial Material, WeightLoad Load, bool Porous)
    {
        /// <summary>The template's own, from its row nearest to F = 1.</summary>
        public double Dilation { get; } =
            Material["MOHRCOULOMB"]
                ?.Data.Where(line => line.Items.Length > 0)
                .MinBy(line => Math.Abs(line.Number(Math.Max(2, line.Items.Length - 1)) - 1))
                ?.Number(1)
            ?? 0;

        /// <summary>The unit weight in the template, in its units.</summary>
        public double OwnWeight =>
            Load.Size
            * (
                !Load.IsGravity ? 1
                : Material["DENSITY"]?.Data is [var line, ..] ? line.Number(0)
                : 0
            );

        public double MeanWeight => Element.Soil.Mean(Property.UnitWeight) + Element.Soil.Mean(Property.DryUnitWeight);

        /// <summary>The card of its saturated permeability.</summary>
        public Card? Saturated { get; } =
            Material.Cards.FirstOrDefault(card => card.Keyword == "PERMEABILITY" && !IsUnsaturated(card));

        public bool DrawsCurve => Porous && Saturated is not null && Element.Soil.UncertainRetention is not null;

        public bool SetsDensity =>
            Load.IsGravity && Porous == Element.Soil.Properties.ContainsKey(Property.DryUnitWeight);
    }
}
