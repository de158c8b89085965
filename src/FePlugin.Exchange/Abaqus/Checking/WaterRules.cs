using FePlugin.Exchange.Meshes;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for coupled analyses: permeability, sorption, and the initial state of the pores.</summary>
internal sealed class WaterRules(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    private const double LeastSaturation = 0.01,
        SaturationTolerance = 0.01;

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
            CheckInitialSaturation();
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

    private void CheckMaterial(MaterialOutline material)
    {
        foreach (
            var card in material.Options.Where(card => IsSaturatedPermeability(card) && card.Value("SPECIFIC", 0) <= 0)
        )
            faults.Fatal(
                DeckRule.SpecificWeight,
                card.Place,
                "*PERMEABILITY has no positive SPECIFIC.",
                "Give the unit weight of water in the deck's units, such as `SPECIFIC=9.81`."
            );
        foreach (var table in material.Tables.Where(table => table.Rows.Count > 0))
        {
            if (
                table.Kind == TableKind.Permeability
                && table.Rows.FindIndex(row => row[0] < 0) is >= 0 and var negative
            )
                faults.Fatal(
                    DeckRule.Permeability,
                    table.Rows[negative].Place,
                    "The permeability is negative.",
                    "Give the permeability, then the void ratio."
                );
            else if (table.Kind == TableKind.Sorption)
                CheckSorption(table);
            else if (table.Kind == TableKind.SaturationFactor)
                CheckFactors(material, table);
        }
    }

    private void CheckSorption(MaterialTable table)
    {
        for (var i = 0; i < table.Rows.Count; i++)
        {
            var (row, before) = (table.Rows[i], table.Rows[Math.Max(i - 1, 0)]);
            var problem =
                row[0] > 0 ? "The pore pressure is positive, but suction is negative."
                : row[1] is < LeastSaturation or > 1
                    ? Invariant($"The saturation {row[1]:G6} is not between {LeastSaturation} and 1.")
                : i > 0 && (row[1] <= before[1] || row[0] < before[0])
                    ? "The saturation or the pore pressure does not rise from the row before."
                : i == table.Rows.Count - 1 && (i == 0 || row[0] < 0 || row[1] < 1)
                    ? "The table does not rise to a last row of `0., 1.`."
                : null;
            if (problem is not null)
            {
                faults.Fatal(
                    DeckRule.Sorption,
                    row.Place,
                    problem,
                    "Give rows of pore pressure and saturation, from the driest up to `0., 1.`, with no saturation repeated."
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
                rows[0][1] < driest && rows[0][0] >= driest,
                rows[0].Place,
                "Every factor in this table is above its saturation, so the columns seem to be swapped.",
                "Give the factor on permeability first, then the saturation."
            );
        }

        for (var i = 0; i < rows.Count; i++)
        {
            var problem =
                rows[i][0] is < 0 or > 1 || rows[i][1] is < 0 or > 1
                    ? "The factor and the saturation must lie between 0 and 1."
                : i > 0 && rows[i][1] <= rows[i - 1][1] ? "The saturation does not rise from the row before."
                : i == rows.Count - 1 && rows[i][0] < 1 ? "The factor does not reach 1 at full saturation."
                : null;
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
        foreach (
            var card in outline.Cards.Where(card =>
                card.Keyword == "SOILS" || (Keywords.Flows.Contains(card.Keyword) && card.Data.Count > 0)
            )
        )
            faults.Add(
                DeckRule.NoPoreElements,
                card.Keyword != "SOILS",
                card.Place,
                $"{card.Title} is for pore water, which no element has.",
                Mend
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
        foreach (
            var material in porous
                .Select(mesh.MaterialOf)
                .OfType<MaterialOutline>()
                .Distinct()
                .Where(material => !material.Has("PERMEABILITY"))
        )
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
            faults.Add(DeckRule.VoidRatio, line.Value(1) < 0, line.Place, "This void ratio is not positive.", Mend);
        else if (
            mesh.Nodes(lines) is { } given
            && porous.Find(solid => !MeshIndex.Corners(solid).All(given.Contains)) is { } solid
        )
            faults.Warn(
                DeckRule.VoidRatio,
                solid.Place,
                $"Element {solid.Label} has a corner with no initial void ratio.",
                Mend
            );
    }

    // Only a warning: that ABAQUS minds is unconfirmed, and working models often give a saturation of 1 everywhere.
    private void CheckInitialSaturation()
    {
        if (
            !outline.Has("SORPTION")
            || faults.Has(DeckRule.Sorption)
            || outline.InitialConditions("POREPRESSURE").Any(card => card.IsExternal())
        )
            return;
        Dictionary<Label, DataLine> pressures = ByNode("POREPRESSURE"),
            saturations = ByNode("SATURATION");
        var curves = outline.Materials.ToDictionary(
            material => material,
            material =>
                material
                    .Tables.Where(table => table.Kind == TableKind.Sorption && table.Rows.Count > 0)
                    .Select(table => table.Rows.ConvertAll(row => (row[0], row[1])))
                    .ToList()
        );

        // A node between two soils can agree with only one of them.
        foreach (
            var node in porous
                .SelectMany(solid =>
                    MeshIndex.Corners(solid).Select(label => (Label: label, Material: mesh.MaterialOf(solid)))
                )
                .GroupBy(corner => corner.Label, corner => corner.Material)
        )
        {
            if (!saturations.TryGetValue(node.Key, out var line) || mesh.Position(node.Key) is not { } point)
                continue;
            var (pressure, saturation) = (
                pressures.TryGetValue(node.Key, out var given) ? PressureAt(given, point.Y) : 0,
                line.Value(1)
            );
            if (
                node.All(material =>
                    material is not null
                    && material.Options.Count(card => card.Keyword == "SORPTION" && !card.Has("TYPE", "SCANNING"))
                        == curves[material].Count
                    && IsOff(curves[material], pressure, saturation)
                )
            )
            {
                var problem = Invariant(
                    $"Node {node.Key} starts at a saturation of {saturation:G4}, but *SORPTION gives {Curve.At(curves[node.First()!][0], pressure):G4} at its pore pressure of {pressure:G4}."
                );
                faults.Warn(
                    DeckRule.InitialSaturation,
                    line.Place,
                    problem,
                    "Take the initial saturation from the curve."
                );
            }
        }

        static bool IsOff(List<List<(double, double)>> branches, double pressure, double saturation) =>
            branches.Count > 0
            && (
                branches.TrueForAll(curve => saturation > Curve.At(curve, pressure) + SaturationTolerance)
                || branches.TrueForAll(curve => saturation < Curve.At(curve, pressure) - SaturationTolerance)
            );

        static double PressureAt(DataLine line, double y) =>
            line.Value(2) == line.Value(4)
                ? line.Value(1)
                : line.Value(1)
                    + (line.Value(3) - line.Value(1)) * (y - line.Value(2)) / (line.Value(4) - line.Value(2));
    }

    private Dictionary<Label, DataLine> ByNode(string type)
    {
        var lines = new Dictionary<Label, DataLine>();
        foreach (var line in outline.InitialConditions(type).SelectMany(card => card.Filled()))
            mesh.Model?.FindNodes(line.Item(0))?.ForEach(node => lines[node] = line);
        return lines;
    }
}
