using FePlugin.Exchange.Meshes;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for supports and weight, and for how they pass from step to step.</summary>
internal sealed class LoadRules(DeckOutline outline, MeshIndex mesh, List<Ramp> ramps, FaultList faults)
{
    private readonly HashSet<StepOutline> reducing =
    [
        .. ramps.Where(ramp => ramp.ReducesStrength).Select(ramp => ramp.LastStep),
    ];

    public void Check()
    {
        foreach (var line in outline.All("BOUNDARY").SelectMany(card => card.Data))
        {
            var (first, last) = (line.Value(1), line.Value(2));
            if (last is < 0 or > 0 && (last < first || last != Math.Floor(last)))
                faults.Fatal(
                    DeckRule.BoundaryDof,
                    line.Place,
                    Invariant($"Item 3 is the last degree of freedom, which cannot be {last:G6} here."),
                    "Give the nodes, the first and the last degree of freedom, then the value."
                );
        }

        // CalculiX takes any value before the first step, and heeds only the first OP of a step.
        if (!outline.Calculix)
        {
            CheckBeforeSteps();
            outline.Steps.ForEach(CheckOp);
        }

        CheckSupports();
        CheckDensity();
        CheckWeight();
    }

    private static bool IsNew(Card card) => card.Has("OP", "NEW");

    // Direction 0 is x and 1 is y. A line that cannot be read may hold either.
    private static bool Holds(DataLine line, int direction) =>
        line.LoadType() switch
        {
            "XSYMM" or "YASYMM" => direction == 0,
            "YSYMM" or "XASYMM" => direction == 1,
            "ZSYMM" => false,
            _ => !(line.Value(1) > direction + 1 || Math.Max(line.Value(1), line.Value(2)) < direction + 1),
        };

    private void CheckBeforeSteps()
    {
        foreach (var card in outline.BeforeSteps.Where(card => card.Keyword == "BOUNDARY"))
        {
            if (card.Data.Find(line => line.Value(3) is < 0 or > 0) is { } line)
                faults.Fatal(
                    DeckRule.BoundaryBeforeStep,
                    line.Place,
                    "Before the first step, *BOUNDARY can only hold a value at zero.",
                    "Move this line into a step."
                );
            else if (card.Parameters.Count > 0)
                faults.Add(
                    DeckRule.BoundaryBeforeStep,
                    fatal: card.Mentions("AMPLITUDE") || card.Mentions("FIXED"),
                    card.Place,
                    new Notice("deck-early-boundary-parameters")
                );
        }
    }

    private void CheckOp(StepOutline step)
    {
        // Each field variable has its own OP. The rule is confirmed only for *BOUNDARY.
        static bool IsLoad(Card card) => Keywords.Loads.Contains(card.Keyword) && card.Keyword != "FIELD";
        var conditions = step.Cards.Where(card => card.Keyword == "BOUNDARY" || IsLoad(card));
        foreach (var cards in conditions.GroupBy(card => card.Keyword))
        {
            if (cards.Any(IsNew) && cards.FirstOrDefault(card => card.HasByDefault("OP", "MOD")) is { } odd)
                faults.Add(
                    DeckRule.MixedOp,
                    fatal: cards.Key == "BOUNDARY",
                    odd.Place,
                    new Notice("deck-mixed-op", odd.Title)
                );
        }
    }

    private void CheckSupports()
    {
        List<DataLine> active =
        [
            .. outline.BeforeSteps.Where(card => card.Keyword == "BOUNDARY").SelectMany(card => card.Filled()),
        ];
        foreach (var step in outline.Steps)
        {
            List<DataLine> given = [.. step.All("BOUNDARY").SelectMany(card => card.Filled())];
            if (step.All("BOUNDARY").FirstOrDefault(IsNew) is { } card)
            {
                CheckKept(card, active, given);
                active.Clear();
            }

            active.AddRange(given);
        }
    }

    // Staged construction releases some supports on purpose, and other kinds of model may rest on contact or springs
    // alone.
    private void CheckKept(Card card, List<DataLine> before, List<DataLine> after)
    {
        foreach (var (direction, axis) in "xy".Index())
        {
            List<DataLine> held = before.FindAll(line => Holds(line, direction)),
                kept = after.FindAll(line => Holds(line, direction));
            if (held.Count > 0 && kept.Count == 0)
                faults.Add(
                    DeckRule.SupportsRemoved,
                    fatal: reducing.Count > 0,
                    card.Place,
                    new Notice("deck-supports-removed", axis)
                );
            else if (reducing.Count > 0 && FirstReleased(held, kept) is { } node)
                faults.Warn(DeckRule.SupportsRemoved, card.Place, new Notice("deck-node-released", node, axis));
        }
    }

    private Label? FirstReleased(List<DataLine> held, List<DataLine> kept)
    {
        if (mesh.Nodes(kept) is not { } still || mesh.Nodes(held) is not { } before)
            return null;
        return MeshIndex.First(before.Where(node => !still.Contains(node)));
    }

    private void CheckDensity()
    {
        var lines = outline
            .All("DLOAD")
            .SelectMany(card => card.Data)
            .Where(line => line.LoadType() == "GRAV")
            .DistinctBy(line => line.Item(0))
            .ToList();
        if (lines.Count == 0 || outline.IsContinuation)
            return;
        var noneWeighs = outline.UsedMaterials.TrueForAll(IsWeightless);
        var named = lines.SelectMany(line => mesh.Elements(line.Item(0))).Select(mesh.MaterialOf).ToHashSet();
        var everything =
            lines.Exists(line => line.Item(0).Length == 0)
            || (mesh.Model is null && noneWeighs && !outline.Has("MASS"));
        var loaded = outline.UsedMaterials.Where(material => everything || named.Contains(material));
        foreach (var material in loaded.Where(IsWeightless))
        {
            // Gravity on the whole model passes over what has no density, which suits a weightless wall but not a soil.
            var fatal = named.Contains(material) || noneWeighs || IsSoil(material);
            faults.Add(DeckRule.Density, fatal, material.Start.Place, new Notice("deck-no-density", material.Name));
        }

        static bool IsWeightless(MaterialOutline material) =>
            !material.Has("DENSITY") || material.Table(TableKind.Density)?.Rows.Exists(row => row[0] <= 0) == true;
    }

    private bool IsSoil(MaterialOutline material)
    {
        bool Weakens(Ramp ramp) =>
            material.Tables.Exists(table => table.IsStrength && table.Span(ramp.Variable) is not null);
        return material.Has("MOHRCOULOMB") || ramps.Exists(Weakens);
    }

    private void CheckWeight()
    {
        if (reducing.Count == 0)
            return;
        Card? removal = null;
        var weighs = false;
        foreach (var step in outline.Steps)
        {
            if (weighs && step.All("DLOAD").FirstOrDefault(IsNew) is { } card)
            {
                removal = card;
                weighs = false;
            }

            var loads = step.All("DLOAD").SelectMany(load => load.Data);
            foreach (var line in loads.Where(line => line.LoadType() is "GRAV" or "BY" or "BYNU" or "BZ" or "BZNU"))
            {
                removal = null;
                weighs = true;
                if (line.LoadType() == "BY" && mesh.Elements(line.Item(0)).Any(element => element.Type.HasPorePressure))
                    faults.Warn(DeckRule.BodyForce, line.Place, new Notice("deck-body-force-without-water"));
            }

            if (removal is not null && reducing.Contains(step))
                faults.Fatal(
                    DeckRule.GravityRemoved,
                    removal.Place,
                    "OP=NEW removes all earlier loads, so the soil has no weight while its strength is reduced.",
                    "Repeat the gravity load under this card."
                );
        }
    }
}
