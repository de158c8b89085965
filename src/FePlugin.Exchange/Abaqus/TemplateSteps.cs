using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Sees that a user's model has a reduction step, and writes the displacements that its results are read from.
/// </summary>
internal sealed class TemplateSteps
{
    private const string SoilNodes = "FEP_NODES",
        PoreNodes = "FEP_PORE_NODES";

    private readonly List<DeckStep> steps;
    private readonly Reduction? own;
    private readonly bool porous;

    public TemplateSteps(DeckModel model, DeckOptions options, List<string> warnings)
    {
        var deck = model.Deck;
        steps = DeckStep.Of(deck);
        if (steps.Count == 0)
            throw new InputException(
                new(deck.Path),
                "The template has no steps: it lacks at least one that applies gravity.",
                "Add that step in the model; or give the file as `section.file`, and FePlugin writes the whole deck."
            );
        if (steps.Find(step => step.Cards[^1].Keyword != "ENDSTEP") is { } open)
            throw new InputException(
                open.Cards[0].Place,
                "This step has no *END STEP.",
                "Check that the file is whole."
            );
        (own, var obstacle) = ReductionFinder.Find(deck, withoutTables: true);
        if (obstacle is not null)
            throw new InputException(
                new(deck.Path),
                obstacle,
                "Mend that; or remove the reduction step, and FePlugin adds its own."
            );

        porous = model.Elements.Any(e => e.Type.HasPorePressure);
        Variable = own?.Variable
            ?? (
                options.CalculiX
                    ? 0
                    : 1
                        + deck.Cards.Select(card =>
                                Numbers.TryParse(card["VARIABLE"] ?? card["DEPENDENCIES"], out int n)
                                && !IsStrength(card)
                                    ? n
                                : card.Keyword == "FIELD" ? 1
                                : 0
                            )
                            .Max()
            );
        if (Variable > 5 || (options.CalculiX && Variable != 0))
            throw new InputException(
                new(deck.Path),
                Invariant($"The reduction factor would be field variable {Variable}."),
                options.CalculiX ? "CalculiX needs it to be the temperature." : "Use one of the first five."
            );
        Options = own is null ? options : options with { From = own.Start, To = own.End };
        if (own is null)
            warnings.Add(
                Invariant(
                    $"The template has no reduction step, so one is added after its last step, from F = {options.From} to {options.To}. Its own steps run with the strength at F = {options.From}."
                )
            );
        else if (own.Start >= 1)
            warnings.Add(
                Invariant(
                    $"The template's reduction starts at F = {own.Start}, so no lower FS can be found, and a failing realisation has no sliding mass. Start it at 0.5."
                )
            );
    }

    /// <summary>The study's choices, with the range of the template's own reduction if it has one.</summary>
    public DeckOptions Options { get; }

    /// <summary>The field variable that stands for F; 0 for temperature.</summary>
    public int Variable { get; }

    public bool AddsReduction => own is null;

    public static string Quoted(string name) =>
        name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? name : $"\"{name}\"";

    /// <summary>The node sets that an added reduction step needs, for the soil of one instance.</summary>
    public static void WriteNodeSets(DeckText text, IEnumerable<DeckElement> soil, Func<Label, string> named)
    {
        var elements = soil.ToList();
        IEnumerable<string> Nodes(bool cornersOnly) =>
            elements
                .SelectMany(e =>
                    e.Nodes.Take(cornersOnly && e.Nodes.Length == 8 ? 4 : 8).Select(n => e.Label with { Number = n })
                )
                .Distinct()
                .Select(named);
        text.Set("NSET", SoilNodes, Nodes(cornersOnly: false));
        elements.RemoveAll(e => !e.Type.HasPorePressure);
        if (elements.Count > 0)
            text.Set("NSET", PoreNodes, Nodes(cornersOnly: true));
    }

    /// <summary>Adds whatever is missing. It only ever adds lines.</summary>
    /// <param name="editor">The deck.</param>
    /// <param name="instances">The instances that hold soil; an empty name for the top level.</param>
    public void Complete(DeckEditor editor, List<string> instances)
    {
        DeckText Text() => new(editor.NewLine);
        var request = Options.CalculiX ? "*NODE FILE, OUTPUT=2D" : "*NODE FILE, FREQUENCY=1";
        var firstReducing = own?.Steps[0].Number ?? steps.Count + 1;
        if (
            !Options.CalculiX
            && !steps.SelectMany(s => s.Cards).Any(card => card.Keyword == "FILEFORMAT" && card["ASCII"] is not null)
        )
            editor.InsertBefore(steps[0].Cards[^1], Text().Line("*FILE FORMAT, ASCII").ToString());

        // A request lasts until a later step makes another.
        var writes = false;
        foreach (var step in steps)
        {
            if (step.Cards.Where(card => card.Keyword == "NODEFILE").ToList() is [_, ..] requests)
                writes = requests.Any(card =>
                    card["NSET"] is null
                    && card["FREQUENCY"] != "0"
                    && card.Data.Any(line => line.Items.Contains("U", StringComparer.OrdinalIgnoreCase))
                );
            if (writes || step.Number < firstReducing - 1)
                continue;
            editor.InsertBefore(step.Cards[^1], Text().Line(request).Line("U").ToString());
            writes = true;
        }

        if (own is not null)
            return;
        List<string> Sets(string name) =>
            instances.ConvertAll(instance => instance.Length > 0 ? $"{Quoted(instance)}.{name}" : name);
        var initial = Text()
            .Line(
                Variable == 0
                    ? "*INITIAL CONDITIONS, TYPE=TEMPERATURE"
                    : Invariant($"*INITIAL CONDITIONS, TYPE=FIELD, VARIABLE={Variable}")
            );
        Sets(SoilNodes).ForEach(set => initial.Row(set, Options.From));
        editor.InsertBefore(steps[0].Cards[0], initial.ToString());

        // Large displacements cannot be switched off once a step has them.
        var reduce = Text()
            .Line(Options.StepHead("FEP_REDUCE").Replace(" NLGEOM=NO,", "", StringComparison.Ordinal))
            .Line(porous ? DeckOptions.FrozenSoilsStep : "*STATIC")
            .Row(Options.Increments);
        if (porous)
        {
            reduce.Line("** Pore pressures stay as the last step left them.").Line("*BOUNDARY, FIXED");
            Sets(PoreNodes).ForEach(set => reduce.Row(set, 8, 8));
        }

        reduce.Line(Variable == 0 ? "*TEMPERATURE" : Invariant($"*FIELD, VARIABLE={Variable}"));
        Sets(SoilNodes).ForEach(set => reduce.Row(set, Options.To));
        editor.Append(reduce.Line(request).Line("U").Line("*END STEP").ToString());
    }

    private static bool IsStrength(Card card) => card.Keyword.StartsWith("MOHRCOULOMB", StringComparison.Ordinal);
}
