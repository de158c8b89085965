using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Sees that a user's model has a reduction step, and writes the displacements that its results are read from.
/// </summary>
internal sealed class TemplateSteps
{
    private const string SoilNodes = "FEP_NODES",
        PoreNodes = "FEP_PORE_NODES";

    // A row of a strength table has eight items, and the variables come after two values and the temperature.
    private const int MostVariables = 5;

    private readonly List<DeckStep> steps;
    private readonly Reduction? own;
    private readonly bool porous;

    public TemplateSteps(DeckModel model, DeckOptions options, List<Notice> warnings)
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
                obstacle.ToString(),
                "Mend that; or remove the reduction step, and FePlugin adds its own."
            );

        porous = model.Elements.Any(e => e.Type.HasPorePressure);
        Variable = own?.Variable ?? (options.CalculiX ? 0 : 1 + deck.Cards.Max(HighestVariable));
        if (Variable > MostVariables || (options.CalculiX && Variable != 0))
            throw new InputException(
                new(deck.Path),
                Invariant($"The reduction factor would be field variable {Variable}."),
                options.CalculiX ? "CalculiX needs it to be the temperature." : "Use one of the first five."
            );
        Options = own is null ? options : options with { From = own.Start, To = own.End };
        if (own is null)
            warnings.Add(new Notice("template-gains-reduction", options.From, options.To));
        else if (own.Start >= 1)
            warnings.Add(new Notice("template-starts-high", own.Start));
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
        IEnumerable<string> Names(IEnumerable<DeckElement> members, Func<DeckElement, IEnumerable<int>> nodesOf)
        {
            var labels = members.SelectMany(e => nodesOf(e).Select(number => e.Label with { Number = number }));
            return labels.Distinct().Select(named);
        }

        text.Set("NSET", SoilNodes, Names(elements, element => element.Nodes.Take(8)));
        var withPores = elements.FindAll(element => element.Type.HasPorePressure);
        if (withPores.Count > 0)
            text.Set("NSET", PoreNodes, Names(withPores, PressureNodes));
    }

    /// <summary>Adds whatever is missing. It only ever adds lines.</summary>
    /// <param name="editor">The deck.</param>
    /// <param name="instances">The instances that hold soil; an empty name for the top level.</param>
    public void Complete(DeckEditor editor, List<string> instances)
    {
        var writesAscii = steps
            .SelectMany(step => step.Cards)
            .Any(card => card.Keyword == "FILEFORMAT" && card["ASCII"] is not null);
        if (!Options.CalculiX && !writesAscii)
            editor.InsertBefore(
                steps[0].Cards[^1],
                new DeckText(editor.NewLine).Line("*FILE FORMAT, ASCII").ToString()
            );
        AddRequests(editor);
        if (own is not null)
            return;
        AddStartingValues(editor, instances);
        AddReductionStep(editor, instances);
    }

    // The middle nodes of a quadrilateral carry no pore pressure.
    private static IEnumerable<int> PressureNodes(DeckElement element) =>
        element.Nodes.Take(element.Nodes.Length == 8 ? 4 : 8);

    private static bool IsStrength(Card card) => card.Keyword.StartsWith("MOHRCOULOMB", StringComparison.Ordinal);

    /// <summary>The highest field variable that a card uses, unless it is a strength that will be replaced.</summary>
    private static int HighestVariable(Card card)
    {
        if (Numbers.TryParse(card["VARIABLE"] ?? card["DEPENDENCIES"], out int number) && !IsStrength(card))
            return number;
        return card.Keyword == "FIELD" ? 1 : 0;
    }

    private static bool WritesAllDisplacements(Card request) =>
        request["NSET"] is null
        && request["FREQUENCY"] != "0"
        && request.Data.Any(line => line.Items.Contains("U", StringComparer.OrdinalIgnoreCase));

    private static IEnumerable<string> InEach(List<string> instances, string set) =>
        instances.Select(instance => instance.Length > 0 ? $"{Quoted(instance)}.{set}" : set);

    private DeckText WriteRequest(DeckText text) =>
        text.Line(Options.CalculiX ? "*NODE FILE, OUTPUT=2D" : "*NODE FILE, FREQUENCY=1").Line("U");

    private void AddRequests(DeckEditor editor)
    {
        var firstReducing = own?.Steps[0].Number ?? steps.Count + 1;

        // A request lasts until a later step makes another.
        var writes = false;
        foreach (var step in steps)
        {
            var requests = step.Cards.FindAll(card => card.Keyword == "NODEFILE");
            if (requests.Count > 0)
                writes = requests.Exists(WritesAllDisplacements);
            if (writes || step.Number < firstReducing - 1)
                continue;
            editor.InsertBefore(step.Cards[^1], WriteRequest(new(editor.NewLine)).ToString());
            writes = true;
        }
    }

    private void AddStartingValues(DeckEditor editor, List<string> instances)
    {
        var type = Variable == 0 ? "TEMPERATURE" : Invariant($"FIELD, VARIABLE={Variable}");
        var text = new DeckText(editor.NewLine).Line($"*INITIAL CONDITIONS, TYPE={type}");
        foreach (var set in InEach(instances, SoilNodes))
            text.Row(set, Options.From);
        editor.InsertBefore(steps[0].Cards[0], text.ToString());
    }

    private void AddReductionStep(DeckEditor editor, List<string> instances)
    {
        // Large displacements cannot be switched off once a step has them.
        var head = Options.StepHead("FEP_REDUCE").Replace(" NLGEOM=NO,", "", StringComparison.Ordinal);
        var text = new DeckText(editor.NewLine).Line(head);
        text.Line(porous ? DeckOptions.FrozenSoilsStep : "*STATIC").Row(Options.Increments);
        if (porous)
        {
            text.Line("** Pore pressures stay as the last step left them.").Line("*BOUNDARY, FIXED");
            foreach (var set in InEach(instances, PoreNodes))
                text.Row(set, 8, 8);
        }

        text.Line(Variable == 0 ? "*TEMPERATURE" : Invariant($"*FIELD, VARIABLE={Variable}"));
        foreach (var set in InEach(instances, SoilNodes))
            text.Row(set, Options.To);
        editor.Append(WriteRequest(text).Line("*END STEP").ToString());
    }
}
