using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Finds the strength reduction in a deck: a field variable, or temperature, that rises while strength falls in inverse
/// proportion.
/// </summary>
internal static class ReductionFinder
{
    /// <summary>
    /// The reduction, or else a sentence on why there is none that can be trusted. Both are null if nothing is ramped
    /// at all.
    /// </summary>
    /// <param name="deck">The deck.</param>
    /// <param name="withoutTables">
    /// True where the materials are about to be replaced, so that their tables do not matter.
    /// </param>
    public static (Reduction? Reduction, string? Obstacle) Find(Deck deck, bool withoutTables = false)
    {
        var steps = DeckStep.Of(deck);
        var used = deck.Cards.Select(card => card["MATERIAL"]).OfType<string>().ToHashSet(NameComparer.Instance);
        var materials = DeckMaterial.Of(deck).Values.Where(m => used.Contains(m.Name)).ToList();
        string? obstacle = null;
        foreach (
            var variable in steps
                .SelectMany(step => step.Cards)
                .Select(VariableOf)
                .OfType<int>()
                .Distinct()
                .OrderBy(v => v == 0)
                .ThenBy(v => v)
        )
        {
            var name = variable == 0 ? "temperature" : Invariant($"field variable {variable}");
            var tables = materials.SelectMany(m => m.StrengthTables(variable)).ToList();
            var opaque =
                variable > 0
                && materials.All(m => m["MOHRCOULOMB"] is null && m["PLASTIC"] is null && m["DRUCKERPRAGER"] is null);
            if (
                tables.Count == 0
                && (variable == 0 || (withoutTables && materials.Any(m => m["ELASTIC"]?["DEPENDENCIES"] is not null)))
            )
                continue;
            var (ramp, problem) = Follow(deck, steps, variable, name);
            if (ramp is null && problem is null)
                continue;
            problem ??=
                withoutTables ? null
                : tables.Count == 0
                    ? (
                        opaque
                            ? null
                            : $"The deck raises {name}, but no strength falls with it. Each row of a strength table needs an empty temperature column before the factor."
                    )
                : tables.Any(IsInverse) ? null
                : $"Strength in the deck is not in inverse proportion to {name}, so that variable is not the factor of safety.";
            if (problem is not null)
            {
                obstacle ??= problem;
                continue;
            }

            var plain = !deck.Cards.Any(c =>
                c.Keyword == "ELEMENT" && new ElementType(Card.Squeeze(c["TYPE"] ?? "")).HasPorePressure
            );
            return (
                new(ramp!)
                {
                    Variable = variable,
                    Tabulated =
                        tables.Count > 0 && !withoutTables
                            ? (tables.Max(t => t[0].Variable), tables.Min(t => t[^1].Variable))
                            : (0, double.MaxValue),
                    Rows = [.. tables.Where(IsInverse).MinBy(table => table.Count)?.Select(row => row.Variable) ?? []],
                    LoadingSteps =
                    [
                        .. steps
                            .Where(s => plain && s.Number < ramp![0].Number && s.Procedure?.Keyword == "STATIC")
                            .Select(s => s.Number),
                    ],
                    StepNames = [.. steps.Select(s => s.Name)],
                    WritesEveryIncrement = steps
                        .Take(ramp![^1].Number)
                        .SelectMany(s => s.Cards)
                        .Where(c => c.Keyword is "NODEFILE" or "NODEPRINT")
                        .GroupBy(c => c.Keyword)
                        .All(requests =>
                            requests.Last() is var last
                            && last["FREQUENCY"] is null or "1"
                            && last["TIMEPOINTS"] is null
                        ),
                    Doubt =
                        tables.Count == 0
                            ? $"The deck has no strength table to show that {name} is the reduction factor; it is taken to be."
                        : materials.Exists(m => IsPartlyReduced(m, variable))
                            ? $"In some soil, cohesion and tan φ are not both divided by {name}, so the factor found is not the usual factor of safety."
                        : null,
                },
                null
            );
        }

        return (null, obstacle);
    }

    private static int? VariableOf(Card card) =>
        card.Keyword == "TEMPERATURE" ? 0
        : card.Keyword != "FIELD" ? null
        : Numbers.TryParse(card["VARIABLE"], out int number) ? number
        : 1;

    private static bool IsInverse(List<(double Variable, double Strength)> table) =>
        table.Select(row => row.Variable * row.Strength).ToList() is var products
        && products.Min() > 0.95 * products.Max();

    // A material with no table at all is rock or concrete, which is not meant to fail.
    private static bool IsPartlyReduced(DeckMaterial material, int variable)
    {
        bool Exceeds(string keyword, double least) =>
            material[keyword]
                ?.Data.Exists(line => Numbers.TryParse(line.Items.FirstOrDefault(), out double value) && value > least)
            == true;
        var tables = material.StrengthTables(variable).ToList();
        return tables.Count > 0
            && (
                !tables.TrueForAll(IsInverse)
                || (tables.Count == 1 && Exceeds("MOHRCOULOMB", 1) && Exceeds("MOHRCOULOMBHARDENING", 0))
            );
    }

    private static (List<RampStep>? Ramp, string? Problem) Follow(
        Deck deck,
        List<DeckStep> steps,
        int variable,
        string name
    )
    {
        var initial = deck.Cards.Where(c =>
            c.Keyword == "INITIALCONDITIONS"
            && (
                variable == 0
                    ? c.Has("TYPE", "TEMPERATURE")
                    : c.Has("TYPE", "FIELD") && (Numbers.TryParse(c["VARIABLE"], out int n) ? n : 1) == variable
            )
        );
        if (
            StartOf(
                deck,
                [.. initial],
                steps.SelectMany(step => step.Cards).Where(card => VariableOf(card) == variable)
            )
            is not { } value
        )
            return (null, $"The deck starts {name} at different values in different places.");
        var (clock, ramp) = (0.0, new List<RampStep>());
        foreach (var step in steps)
        {
            var cards = step.Cards.Where(card => VariableOf(card) == variable).ToList();
            var start = clock;
            clock += step.Period;
            if (cards.Any(card => card["USER"] is not null || card["FILE"] is not null))
                return (null, $"The deck sets {name} from a subroutine or a file, so its ramp cannot be read.");
            if (Values(cards) is not [var target, .. var others])
                continue;
            if (others.Length > 0)
                return (null, $"Step {step.Name} gives {name} different values in different places.");
            var factor = cards[0]["AMPLITUDE"] is { } amplitude
                ? Curve(deck, amplitude, target, start, step.Period)
                : new([new(0, step.Ramps ? value : target), new(step.Period, target)]);
            if (factor is null)
                return (null, $"The amplitude of {name} in step {step.Name} is not a plain table.");
            var (from, to) = (factor.Points[0].Y, factor.Points[^1].Y);

            // The first step may bring the variable from nothing to its starting value.
            var setsOut =
                step.Number == 1
                && steps.Count > 1
                && (value == 0 || from == to)
                && steps.Skip(1).Any(s => s.Cards.Any(card => VariableOf(card) == variable));
            if (!setsOut && from > 1.001 * value && (value > 0 || from == to))
                return (
                    null,
                    $"In step {step.Name}, {name} jumps at once to {Numbers.Nine(from)}. The step needs AMPLITUDE=RAMP."
                );
            if (!setsOut && from <= 0 && to > 0)
                return (
                    null,
                    $"The deck gives {name} no starting value. It needs *INITIAL CONDITIONS, TYPE={(variable == 0 ? "TEMPERATURE" : "FIELD")}."
                );
            if (!setsOut && to > from)
                ramp.Add(new(step.Number, factor, step.SmallestIncrement));
            value = to;
        }

        return (ramp.Count > 0 ? ramp : null, null);
    }

    // Rock or a wall may start at another value than the soil that is reduced. Of several lines for one node, the last
    // holds.
    private static double? StartOf(Deck deck, List<Card> initial, IEnumerable<Card> ramping)
    {
        if (Values(initial) is { Length: < 2 } values)
            return values.FirstOrDefault();
        var (model, starts) = (new DeckModel(deck), new Dictionary<Label, double>());
        foreach (var line in Lines(initial))
        {
            if (model.FindNodes(line.Items[0]) is not { } nodes)
                return null;
            nodes.ForEach(node => starts[node] = line.Number(1));
        }

        return
            Lines(ramping)
                .SelectMany(line => model.FindNodes(line.Items[0]) ?? [])
                .Select(node => starts.GetValueOrDefault(node))
                .Distinct()
                .ToList()
                is [var only]
            ? only
            : null;
    }

    private static IEnumerable<DataLine> Lines(IEnumerable<Card> cards) =>
        cards.SelectMany(card => card.Data).Where(line => line.Items.Length > 0);

    private static double[] Values(IEnumerable<Card> cards) =>
        [.. Lines(cards).Select(line => line.Number(1)).Distinct()];

    private static Profile? Curve(Deck deck, string name, double magnitude, double start, double period)
    {
        if (
            deck.Cards.Find(c => c.Keyword == "AMPLITUDE" && NameComparer.Instance.Equals(c["NAME"], name))
                is not { } card
            || (card["DEFINITION"] is not null && !card.Has("DEFINITION", "TABULAR"))
            || card.Parameters.Any(p => p.Name is "SCALEX" or "SCALEY" or "SHIFTX" or "SHIFTY")
        )
        {
            return null;
        }

        var (shift, scale) = (card.Has("TIME", "TOTALTIME") ? start : 0, card.Has("VALUE", "ABSOLUTE") ? 1 : magnitude);
        Point[] points =
        [
            .. card.Data.SelectMany(line =>
                Enumerable
                    .Range(0, (line.Items.Length + 1) / 2)
                    .Select(i => new Point(line.Number(2 * i) - shift, scale * line.Number(2 * i + 1)))
            ),
        ];
        return points.Length > 0 ? new(new Profile(points).Across(0, period)) : null;
    }
}
