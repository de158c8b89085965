using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for coupled analyses: permeability, sorption, and the initial state of the pores.</summary>
internal sealed class WaterRules(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    private const double LeastSaturation = 0.01;

    private readonly List<DeckElement> porous = mesh.Solids.FindAll(solid => solid.Type.HasPorePressure);

    public void Check()
    {
        outline.Materials.ForEach(CheckMaterial);
        if (outline.IsContinuation)
            return;
        var types = outline
            .All("ELEMENT")
            .DistinctBy(card => card["TYPE"])
            .Select(card => (Card: card, Type: new ElementType(Card.Squeeze(card["TYPE"] ?? ""))))
            .ToList();
        if (!types.Exists(entry => MayHaveDof8(entry.Type)))
            CheckDry();
        else if (types.Find(entry => entry.Type.HasPorePressure).Card is { } first)
        {
            CheckPermeable(first);
            CheckVoidRatio(first);
            new InitialSaturationRule(outline, mesh, faults).Check(porous);
        }
    }

    // Outside the plane solids: user, acoustic and pipe-flow elements, and any type with a P after its node count.
    private static bool MayHaveDof8(ElementType type) =>
        type.IsSolid
            ? type.HasPorePressure
            : type.Name is ['U' or 'A' or 'F', ..]
                || type.Name.IsParameter()
                || type.Name.SkipWhile(c => !char.IsAsciiDigit(c)).Contains('P');

    private static bool IsSaturatedPermeability(Card card) =>
        card.Keyword == "PERMEABILITY" && !card.Has("TYPE", "SATURATION") && !card.Has("TYPE", "VELOCITY");

    private static string? SorptionProblem(List<TableRow> rows, int i)
    {
        var (pressure, saturation) = (rows[i][0], rows[i][1]);
        if (pressure > 0)
            return "The pore pressure is positive, but suction is negative.";
        if (saturation is < LeastSaturation or > 1)
            return Invariant($"The saturation {saturation:G6} is not between {LeastSaturation} and 1.");
        if (i > 0 && (saturation <= rows[i - 1][1] || pressure < rows[i - 1][0]))
            return "The saturation or the pore pressure does not rise from the row before.";
        if (i == rows.Count - 1 && (i == 0 || pressure < 0 || saturation < 1))
            return "The table does not rise to a last row of `0., 1.`.";
        return null;
    }

    private static string? FactorProblem(List<TableRow> rows, int i)
    {
        var (factor, saturation) = (rows[i][0], rows[i][1]);
        if (factor is < 0 or > 1 || saturation is < 0 or > 1)
            return "The factor and the saturation must lie between 0 and 1.";
        if (i > 0 && saturation <= rows[i - 1][1])
            return "The saturation does not rise from the row before.";
        if (i == rows.Count - 1 && factor < 1)
            return "The factor does not reach 1 at full saturation.";
        return null;
    }

    private static bool IsForPoreWater(Card card) =>
        card.Keyword == "SOILS" || (Keywords.Flows.Contains(card.Keyword) && card.Data.Count > 0);

    private void CheckMaterial(MaterialOutline material)
    {
        var saturated = material.Options.Where(IsSaturatedPermeability);
        foreach (var card in saturated.Where(card => card.Value("SPECIFIC", 0) <= 0))
            faults.Fatal(
                DeckRule.SpecificWeight,
                card.Place,
                "*PERMEABILITY has no positive SPECIFIC.",
                "Give the unit weight of water in the deck's units, such as `SPECIFIC=9.81`."
            );
        foreach (var table in material.Tables.Where(table => table.Rows.Count > 0))
        {
            if (table.Kind == TableKind.Permeability)
                CheckPermeability(table);
            else if (table.Kind == TableKind.Sorption)
                CheckSorption(table);
            else if (table.Kind == TableKind.SaturationFactor)
                CheckFactors(material, table);
        }
    }

    private void CheckPermeability(MaterialTable table)
    {
        var negative = table.Rows.FindIndex(row => row[0] < 0);
        if (negative >= 0)
            faults.Fatal(
                DeckRule.Permeability,
                table.Rows[negative].Place,
                "The permeability is negative.",
                "Give the permeability, then the void ratio."
            );
    }

    private void CheckSorption(MaterialTable table)
    {
        foreach (var (i, row) in table.Rows.Index())
        {
            var problem = SorptionProblem(table.Rows, i);
            if (problem is not null)
            {
                faults.Fatal(
                    DeckRule.Sorption,
                    row.Place,
                    problem,
                    "Give rows of pore pressure and saturation, from the driest up to `0., 1.`, with no "
                        + "saturation repeated."
                );
                return;
            }
        }
    }

    private void CheckFactors(MaterialOutline material, MaterialTable table)
    {
        var rows = table.Rows;
        if (!material.Options.TakeWhile(card => !ReferenceEquals(card, table.Card)).Any(IsSaturatedPermeability))
            faults.Fatal(
                DeckRule.Permeability,
                table.Card.Place,
                "TYPE=SATURATION only scales a saturated permeability, and none comes before it.",
                "Put `*PERMEABILITY, SPECIFIC=` first."
            );

        // Permeability falls faster than saturation in any soil. The swap is certain if the supposed saturations go
        // below any that sorption allows.
        if (rows.Count > 1 && rows.SkipLast(1).All(row => row[0] > row[1] && row[0] < 1))
        {
            var driest = material.Table(TableKind.Sorption)?.Rows is [var first, ..] ? first[1] : LeastSaturation;
            faults.Add(
                DeckRule.SaturationColumns,
                fatal: rows[0][1] < driest && rows[0][0] >= driest,
                rows[0].Place,
                new Notice("deck-saturation-columns-swapped")
            );
        }

        for (var i = 0; i < rows.Count; i++)
        {
            var problem = FactorProblem(rows, i);
            if (problem is not null)
            {
                faults.Fatal(
                    DeckRule.SaturationTable,
                    rows[i].Place,
                    problem,
                    "Give rows of factor and saturation, from the driest up to `1., 1.`."
                );
                return;
            }
        }
    }

    private void CheckDry()
    {
        const string Mend = "Use pore-pressure elements, such as CPE4P or CPE8RP.";
        foreach (var line in outline.All("BOUNDARY").SelectMany(card => card.Data).Where(line => line.Value(1) == 8))
            faults.Fatal(
                DeckRule.NoPoreElements,
                line.Place,
                "Degree of freedom 8 is the pore pressure, which no element has.",
                Mend
            );
        foreach (var card in outline.Cards.Where(IsForPoreWater))
            faults.Add(
                DeckRule.NoPoreElements,
                fatal: card.Keyword != "SOILS",
                card.Place,
                new Notice("deck-no-pore-elements", card.Title)
            );
    }

    private void CheckPermeable(Card elements)
    {
        const string Mend = "Add `*PERMEABILITY, SPECIFIC=` to the material.";
        if (mesh.Model is null && !outline.Has("PERMEABILITY") && outline.Materials.Count > 0)
            faults.Fatal(
                DeckRule.Permeability,
                elements.Place,
                "These elements have pore pressure, but no material has a permeability.",
                Mend
            );
        var materials = porous.Select(mesh.MaterialOf).OfType<MaterialOutline>().Distinct();
        foreach (var material in materials.Where(material => !material.Has("PERMEABILITY")))
            faults.Fatal(
                DeckRule.Permeability,
                material.Start.Place,
                $"The material {material.Name} is used by pore-pressure elements, but has no permeability.",
                Mend
            );
    }

    private void CheckVoidRatio(Card elements)
    {
        const string Mend = "Give every node a positive one with `*INITIAL CONDITIONS, TYPE=RATIO`.";
        var cards = outline.InitialConditions("RATIO").ToList();
        var lines = cards.SelectMany(card => card.Filled()).ToList();

        // A bare mesh has nothing to start from yet.
        if (outline.Steps.Count == 0 || cards.Exists(card => card.IsExternal()))
            return;
        if (lines.Count == 0)
            faults.Fatal(
                DeckRule.VoidRatio,
                elements.Place,
                "These elements have pore pressure, but no initial void ratio.",
                Mend
            );
        else if (lines.Find(line => line.Items.Length <= 2 && line.Value(1) <= 0) is { } line)
            faults.Add(
                DeckRule.VoidRatio,
                fatal: line.Value(1) < 0,
                line.Place,
                new Notice("deck-void-ratio-not-positive")
            );
        else if (
            mesh.Nodes(lines) is { } given
            && porous.Find(solid => !MeshIndex.Corners(solid).All(given.Contains)) is { } solid
        )
            faults.Warn(DeckRule.VoidRatio, solid.Place, new Notice("deck-corner-without-void-ratio", solid.Label));
    }
}
