using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Soils;

namespace FePlugin.Exchange.Abaqus;

/// <summary>An element of a user's model that a study's soil covers.</summary>
/// <param name="Index">Its place in a realisation's arrays.</param>
/// <param name="Label">Its name in the deck.</param>
/// <param name="Soil">Its soil, with only the properties that the study itself gives.</param>
internal sealed record SoilElement(int Index, Label Label, Soil Soil);

/// <summary>The user's own model, with a section and a material for each element of soil.</summary>
internal sealed class TemplateDeck : IDeckSource
{
    private readonly TemplateMaterials materials;
    private readonly DeckEditor editor;
    private readonly byte[] before;
    private readonly byte[] after;

    /// <summary>Prepares the edits that all realisations share.</summary>
    /// <param name="model">The user's deck.</param>
    /// <param name="elements">Its soil.</param>
    /// <param name="options">The study's choices. The deck's own reduction, if it has one, overrides the range.</param>
    /// <param name="metresPerUnit">The deck's unit of length.</param>
    /// <param name="stressUnit">The deck's unit of stress; null to tell it from the deck's unit weights.</param>
    public TemplateDeck(
        DeckModel model,
        IReadOnlyList<SoilElement> elements,
        DeckOptions options,
        double metresPerUnit,
        string? stressUnit
    )
    {
        var (deck, warnings) = (model.Deck, new List<string>());
        editor = new(deck);
        var steps = new TemplateSteps(model, options, warnings);
        var sections = Sections(model, elements);
        materials = new(
            model,
            [.. elements.Select(e => (e, sections[e.Label].Card))],
            steps,
            metresPerUnit,
            stressUnit,
            warnings
        );
        ReplaceSections(model, elements, sections, steps.AddsReduction);
        editor.InsertBefore(deck.Cards.Find(card => card.Keyword == "STEP")!, null);
        steps.Complete(editor, [.. elements.Select(e => sections[e.Label].Scope.Name).Distinct()]);
        (before, after, var companions) = editor.Finish();
        if (deck.Files.Any(DeckEditor.NeedsConverting))
            warnings.Add(
                "The template has a byte-order mark or is UTF-16, neither of which ABAQUS reads. Its decks are written as plain UTF-8."
            );
        (Companions, Warnings) = (companions, warnings);
    }

    public IReadOnlyDictionary<string, byte[]> Companions { get; }

    public IReadOnlyList<string> Warnings { get; }

    public byte[] Write(Realisation realisation)
    {
        var text = new DeckText(editor.NewLine);
        materials.Write(text, realisation);
        return [.. before, .. editor.Encoding.GetBytes(text.ToString()), .. after];
    }

    private static Dictionary<Label, (Card Card, DeckScope Scope)> Sections(
        DeckModel model,
        IReadOnlyList<SoilElement> elements
    )
    {
        var sections = new Dictionary<Label, (Card Card, DeckScope Scope)>();
        foreach (var (scope, card) in model.Scopes.SelectMany(scope => scope.Sections.Select(card => (scope, card))))
        {
            foreach (var label in model.FindElements(card.Required("ELSET"), scope) ?? [])
                sections[label] = (card, scope);
        }

        if (elements.Where(e => !sections.ContainsKey(e.Label)).ToList() is [var first, ..] bare)
            throw new InputException(
                new(model.Deck.Path),
                $"There is no *SOLID SECTION for {Wording.Count(bare.Count, "element")}, such as {first.Label}.",
                "Assign a section in the model; or give the file as `section.file`, and FePlugin writes the whole deck."
            );
        foreach (
            var (card, scope) in elements
                .Select(e => sections[e.Label])
                .Distinct()
                .Where(s => model.Scopes.Count(other => other.Sections.Contains(s.Card)) > 1)
        )
            throw new InputException(
                card.Place,
                $"The part {scope.Part} is placed more than once, so its instances cannot have different properties.",
                "Copy the part, and place each copy once."
            );
        return sections;
    }

    private void ReplaceSections(
        DeckModel model,
        IReadOnlyList<SoilElement> elements,
        Dictionary<Label, (Card Card, DeckScope Scope)> sections,
        bool withNodeSets
    )
    {
        var (soil, replaced) = (
            elements.Select(e => e.Label).ToHashSet(),
            new HashSet<Card>(ReferenceEqualityComparer.Instance)
        );
        var scopesDone = new HashSet<DeckScope>();
        foreach (
            var group in elements.GroupBy(
                e => sections[e.Label].Card,
                (IEqualityComparer<Card>)ReferenceEqualityComparer.Instance
            )
        )
        {
            var ((card, scope), text) = (sections[group.First().Label], new DeckText(editor.NewLine));
            string Named(Label label) =>
                label.Instance == scope.Name
                    ? Numbers.Whole(label.Number)
                    : $"{TemplateSteps.Quoted(label.Instance)}.{Numbers.Whole(label.Number)}";
            void Section(string set, string material, IEnumerable<Label> members)
            {
                var others = card
                    .Head.SelectMany(line => line.Items)
                    .Skip(1)
                    .Where(item =>
                        item.Length > 0
                        && Card.Squeeze(item) is var name
                        && !name.StartsWith("ELS", StringComparison.Ordinal)
                        && !name.StartsWith("MAT", StringComparison.Ordinal)
                    );
                text.Set("ELSET", set, members.Select(Named))
                    .Line(string.Join(", ", others.Prepend($"*SOLID SECTION, ELSET={set}, MATERIAL={material}")));
                card.Data.ForEach(line => text.Line(line.Text));
            }

            if (withNodeSets && scopesDone.Add(scope))
                TemplateSteps.WriteNodeSets(
                    text,
                    model.Elements.Where(e => soil.Contains(e.Label) && sections[e.Label].Scope == scope),
                    Named
                );
            foreach (var element in group)
                Section(Invariant($"FEP_E{element.Index + 1}"), TemplateMaterials.NameOf(element), [element.Label]);
            if (
                model.FindElements(card.Required("ELSET"), scope)!.Where(label => !soil.Contains(label)).ToList()
                is [_, ..] rest
            )
                Section(
                    Invariant($"FEP_REST{group.First().Index + 1}"),
                    TemplateSteps.Quoted(card.Required("MATERIAL")),
                    rest
                );
            else
                replaced.Add(card);
            editor.InsertBefore(card, text.ToString());
            editor.Remove(card);
        }

        var stillUsed = model
            .Deck.Cards.Where(card => !replaced.Contains(card))
            .Select(card => card["MATERIAL"])
            .OfType<string>()
            .ToHashSet(NameComparer.Instance);
        foreach (var unused in materials.Originals.Where(m => !stillUsed.Contains(m.Name)))
            unused.Cards.Prepend(unused.Head).ToList().ForEach(editor.Remove);
    }
}
