using FePlugin.Exchange.Meshes;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The values that a step gives to a field variable or the temperature.</summary>
/// <param name="Step">The step.</param>
/// <param name="Cards">Its *FIELD or *TEMPERATURE cards for that variable.</param>
/// <param name="Least">The least value on any node; NaN if it cannot be told.</param>
/// <param name="Most">The greatest.</param>
internal sealed record RampStage(StepOutline Step, List<Card> Cards, double Least, double Most);

/// <summary>A field variable, or the temperature, that changes during the analysis.</summary>
/// <param name="Variable">Its number; 0 for the temperature.</param>
/// <param name="Initial">Its initial conditions.</param>
/// <param name="Stages">The steps that change it.</param>
/// <param name="Tables">The strength tables that vary with it, in the materials that are used.</param>
internal sealed record Ramp(
    int Variable,
    List<Card> Initial,
    List<RampStage> Stages,
    List<(MaterialOutline Material, MaterialTable Table)> Tables
)
{
    public bool ReducesStrength => Tables.Count > 0;

    /// <summary>The step that is meant to end in collapse.</summary>
    public StepOutline LastStep => Stages[^1].Step;

    public Notice Name =>
        Variable == 0 ? new Notice("deck-the-temperature") : new Notice("deck-field-variable", Variable);

    public static List<Ramp> FindAll(DeckOutline outline)
    {
        // Where soil expands with it, the temperature is a real one and not a factor on strength.
        var thermal = outline.UsedMaterials.Exists(material => material.Has("EXPANSION"));
        var variables = outline
            .All("FIELD")
            .Concat(thermal ? [] : outline.All("TEMPERATURE"))
            .Select(VariableOf)
            .OfType<int>()
            .Distinct();
        return [.. variables.Select(variable => Trace(outline, variable)).Where(ramp => ramp.Stages.Count > 0)];
    }

    /// <summary>The least and greatest value on the lines of some cards; NaN if it cannot be told.</summary>
    public static (double Least, double Most) Span(IEnumerable<Card> cards) =>
        Hull(cards.SelectMany(card => Values(card, (1, 1))));

    private static int? VariableOf(Card card)
    {
        if (card.Keyword == "TEMPERATURE" || card.Has("TYPE", "TEMPERATURE"))
            return 0;
        var number = card.Value("VARIABLE", 1);
        return number is >= 1 and < int.MaxValue ? (int)number : null;
    }

    private static IEnumerable<double> Values(Card card, (double Least, double Most) factor) =>
        card.IsExternal()
            ? [double.NaN]
            : card.Filled().SelectMany(line => (double[])[line.Value(1) * factor.Least, line.Value(1) * factor.Most]);

    private static (double Least, double Most) Hull(IEnumerable<double> values) =>
        values.Aggregate((Least: double.MaxValue, Most: double.MinValue), (hull, value) =>
            (Math.Min(hull.Least, value), Math.Max(hull.Most, value))
        );

    private static Ramp Trace(DeckOutline outline, int variable)
    {
        var keyword = variable == 0 ? "TEMPERATURE" : "FIELD";
        var conditions = outline.InitialConditions(keyword).Where(card => VariableOf(card) == variable);
        List<Card> initial = [.. conditions.Where(card => card.IsExternal() || card.Filled().Any())];
        var amplitudes = outline.All("AMPLITUDE").ToLookup(card => card["NAME"] ?? "", NameComparer.Instance);
        var stages = new List<RampStage>();
        var before = initial.Count > 0 ? Span(initial) : (Least: 0, Most: 0);
        var time = 0.0;
        foreach (var step in outline.Steps)
        {
            // What a subroutine or a result file does to the variable cannot be followed.
            var setting = step.All(keyword).Where(card => VariableOf(card) == variable);
            List<Card> cards = [.. setting.Where(card => !card.IsExternal() && card.Filled().Any())];
            if (cards.Count > 0)
            {
                var now = Hull(cards.SelectMany(card => Reached(card, step)));
                if (now.Least != before.Least || now.Most != before.Most)
                    stages.Add(new(step, cards, now.Least, now.Most));
                before = now;
            }

            time += step.Period;
        }

        var tables = outline.UsedMaterials.SelectMany(material =>
            material
                .Tables.Where(table => table.IsStrength && table.Span(variable) is not null)
                .Select(table => (material, table))
        );
        return new(variable, initial, stages, [.. tables]);

        IEnumerable<double> Reached(Card card, StepOutline step)
        {
            if (card["AMPLITUDE"] is not { } name)
                return Values(card, (1, 1));
            var amplitude = amplitudes[name].FirstOrDefault();
            var span = Amplitude.Span(amplitude, time, step.Period);
            return amplitude?.Has("VALUE", "ABSOLUTE") == true ? [span.Least, span.Most] : Values(card, span);
        }
    }
}
