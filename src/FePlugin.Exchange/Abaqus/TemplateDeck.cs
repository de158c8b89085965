using FePlugin.Exchange.Meshes;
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
        var deck = model.Deck;
        var warnings = new List<Notice>();
        editor = new(deck);
        var steps = new TemplateSteps(model, options, warnings);
        var sections = new TemplateSections(model, elements);
        materials = new(model, TemplatePart.All(model, elements, sections), steps, metresPerUnit, stressUnit, warnings);
        sections.Replace(editor, materials.Originals, withNodeSets: steps.AddsReduction);
        editor.InsertBefore(deck.Cards.Find(card => card.Keyword == "STEP")!, lines: null);
        steps.Complete(editor, sections.Instances);
        (before, after, Companions) = editor.Finish();
        if (deck.Files.Any(DeckEditor.NeedsConverting))
            warnings.Add(new Notice("template-converted"));
        Warnings = warnings;
    }

    public IReadOnlyDictionary<string, byte[]> Companions { get; }

    public IReadOnlyList<Notice> Warnings { get; }

    public byte[] Write(Realisation realisation)
    {
        var text = new DeckText(editor.NewLine);
        materials.Write(text, realisation);
        return [.. before, .. editor.Encoding.GetBytes(text.ToString()), .. after];
    }
}
