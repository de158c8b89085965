using System.Text.RegularExpressions;
using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for elements: their types, nodes, faces and sections.</summary>
internal sealed partial class MeshRules(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    public void Check()
    {
        foreach (var card in outline.All("ELEMENT"))
            CheckType(card);

        // Another rule may have said the same, and better.
        foreach (var failure in mesh.Failures.Where(failure => !faults.HasFatalAt(failure.Place)))
            faults.Fatal(DeckRule.UnreadableMesh, failure.Place, failure.Problem, failure.Mend);
        if (mesh.Model is not { } model)
            return;
        foreach (var element in mesh.Duplicates)
            faults.Fatal(
                DeckRule.DuplicateElement,
                element.Place,
                $"Element {element.Label} is defined twice.",
                "Give each element its own number."
            );
        mesh.Solids.ForEach(CheckShape);
        CheckSections(model);
        CheckFaces(model);
    }

    [GeneratedRegex(@"^(CPE|CPS|CAX)\d")]
    private static partial Regex PlaneFamily();

    // A few combinations that do not exist pass, so that none which does is refused. Plane stress has no pore pressure.
    [GeneratedRegex("^(?!CPS.*P)(CPE|CPS|CAX)(3[HTE]?|4IH?|[48]R?(P?H?T?|E)|6([HE]?|MP?H?T?))$")]
    private static partial Regex AbaqusPlaneType();

    [GeneratedRegex("^(CPE|CPS|CAX)([36]|[48]R?)$")]
    private static partial Regex CalculixPlaneType();

    [GeneratedRegex(@"^(?:S|P|HP|Q|TRVEC|TRSHR)([0-9])(?:NU|D)?$")]
    private static partial Regex FaceLabel();

    private void CheckType(Card card)
    {
        var name = Card.Squeeze(card["TYPE"] ?? "");
        if (
            !PlaneFamily().IsMatch(name)
            || name.IsParameter()
            || (outline.Calculix ? CalculixPlaneType() : AbaqusPlaneType()).IsMatch(name)
        )
            return;
        var mend =
            outline.Calculix ? "Use CPE3, CPE4, CPE4R, CPE6, CPE8 or CPE8R."
            : new ElementType(name).HasPorePressure
                ? "With pore pressure use CPE4P, CPE6MP, CPE8P or CPE8RP; a three-node triangle can be a CPE4P that repeats its last node."
            : "Use CPE3, CPE4, CPE4R, CPE6, CPE6M, CPE8 or CPE8R.";
        faults.Fatal(DeckRule.ElementType, card.Place, $"{outline.Solver} has no element type {name}.", mend);
    }

    private void CheckShape(DeckElement solid)
    {
        var points = Array.ConvertAll(solid.Nodes, number => mesh.Position(solid.Label with { Number = number }));
        if (Array.IndexOf(points, null) is >= 0 and var missing)
            faults.Fatal(
                DeckRule.UndefinedNode,
                solid.Place,
                Invariant($"Element {solid.Label} uses node {solid.Nodes[missing]}, which is not defined."),
                "Check that the file is whole."
            );
        else if (
            Shapes.SignedArea([.. points.Take(MeshIndex.CornerCount(solid)).Select(point => point!.Value)])
            is <= 0
                and var area
        )
            faults.Fatal(
                DeckRule.Clockwise,
                solid.Place,
                $"Element {solid.Label} {(area < 0 ? "runs clockwise" : "has no area")}.",
                "List its corners anticlockwise."
            );
    }

    private void CheckSections(DeckModel model)
    {
        foreach (var (section, element) in mesh.Overlaps)
            faults.Fatal(
                DeckRule.TwoSections,
                section.Place,
                $"This section covers element {element}, which already has one.",
                "Give each element exactly one section."
            );

        // Rigid elements need no section, and a set from *PARAMETER may cover anything. Trusses are the boundary lines
        // that Gmsh leaves in.
        var exempt = outline
            .All("RIGIDBODY")
            .Select(card => card["ELSET"])
            .OfType<string>()
            .SelectMany(set => model.Scopes.SelectMany(scope => model.FindElements(set, scope) ?? []))
            .ToHashSet();
        var bare = model.Elements.Where(e =>
            (e.Type.IsSolid || e.Type.Name is ['T', '2' or '3', 'D', ..])
            && mesh.SectionOf(e) is null
            && !exempt.Contains(e.Label)
        );
        if (!outline.Cards.Exists(card => card["ELSET"]?.IsParameter() == true))
        {
            foreach (var type in bare.GroupBy(element => element.Type.Name))
            {
                var problem =
                    $"There is no section for {Wording.Count(type.Count(), $"{type.Key} element")}, starting with {type.First().Label}.";
                faults.Fatal(
                    DeckRule.MissingSection,
                    type.First().Place,
                    problem,
                    "Add a *SOLID SECTION, or delete elements that are not part of the model."
                );
            }
        }

        foreach (
            var solid in mesh
                .Solids.Where(e =>
                    e.Type.Name.StartsWith("CPS", StringComparison.Ordinal)
                    && mesh.MaterialOf(e)?.Has("MOHRCOULOMB") == true
                )
                .DistinctBy(e => e.Type.Name)
        )
            faults.Fatal(
                DeckRule.PlaneStress,
                solid.Place,
                $"Element {solid.Label} is in plane stress ({solid.Type.Name}), where Mohr-Coulomb cannot be used.",
                $"Use CPE{solid.Type.Name[3..]}, for plane strain."
            );
    }

    private void CheckFaces(DeckModel model)
    {
        var fewest = new Dictionary<(DeckScope, string), DeckElement?>();
        var scope = (DeckScope?)model.Top;
        foreach (var card in outline.Cards)
        {
            // A part that is never placed has no scope.
            scope = card.Keyword switch
            {
                "PART" => model.Scopes.Find(s => NameComparer.Instance.Equals(s.Part, card["NAME"])),
                "INSTANCE" => model.Scopes.Find(s => s.Name == card["NAME"]),
                "ENDPART" or "ENDINSTANCE" => model.Top,
                _ => scope,
            };
            if (
                scope is null
                || !(
                    card.Keyword == "SURFACE"
                        ? card.HasByDefault("TYPE", "ELEMENT") && !card.Mentions("COMBINE")
                        : Keywords.ElementLoads.Contains(card.Keyword)
                )
            )
                continue;
            foreach (var line in card.Data)
            {
                if (FaceLabel().Match(line.LoadType()) is not { Success: true } label)
                    continue;
                if (!fewest.TryGetValue((scope, line.Item(0)), out var solid))
                    solid = fewest[(scope, line.Item(0))] = mesh.Elements(line.Item(0), scope)
                        .Where(e => e.Type.IsSolid)
                        .MinBy(MeshIndex.CornerCount);
                var face = label.Groups[1].Value[0] - '0';
                if (solid is not null && (face == 0 || face > MeshIndex.CornerCount(solid)))
                    faults.Fatal(
                        DeckRule.FaceNumber,
                        line.Place,
                        Invariant($"Element {solid.Label} ({solid.Type.Name}) has no face {face}."),
                        Invariant($"Its faces are 1 to {MeshIndex.CornerCount(solid)}; face n starts at corner n.")
                    );
            }
        }
    }
}
