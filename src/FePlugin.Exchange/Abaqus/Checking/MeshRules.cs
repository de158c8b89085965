using System.Text.RegularExpressions;
using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for elements: their types, nodes, faces and sections.</summary>
internal sealed partial class MeshRules(DeckOutline outline, MeshIndex mesh, FaultList faults)
{
    // Of the solids that a load or a surface names, one with the fewest faces.
    private readonly Dictionary<(DeckScope Scope, string Target), DeckElement?> fewestFaces = [];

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
        CheckOverlaps();
        CheckBareElements(model);
        CheckPlaneStress();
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

    private static bool NamesFaces(Card card) =>
        card.Keyword == "SURFACE"
            ? card.HasByDefault("TYPE", "ELEMENT") && !card.Mentions("COMBINE")
            : Keywords.ElementLoads.Contains(card.Keyword);

    private void CheckType(Card card)
    {
        var name = Card.Squeeze(card["TYPE"] ?? "");
        var known = outline.Calculix ? CalculixPlaneType() : AbaqusPlaneType();
        if (PlaneFamily().IsMatch(name) && !name.IsParameter() && !known.IsMatch(name))
            faults.Fatal(
                DeckRule.ElementType,
                card.Place,
                $"{outline.Solver} has no element type {name}.",
                TypesInsteadOf(name)
            );
    }

    private string TypesInsteadOf(string name)
    {
        if (outline.Calculix)
            return "Use CPE3, CPE4, CPE4R, CPE6, CPE8 or CPE8R.";
        if (!new ElementType(name).HasPorePressure)
            return "Use CPE3, CPE4, CPE4R, CPE6, CPE6M, CPE8 or CPE8R.";
        return "With pore pressure use CPE4P, CPE6MP, CPE8P or CPE8RP; "
            + "a three-node triangle can be a CPE4P that repeats its last node.";
    }

    private void CheckShape(DeckElement solid)
    {
        var points = Array.ConvertAll(solid.Nodes, number => mesh.Position(solid.Label with { Number = number }));
        var missing = Array.IndexOf(points, null);
        if (missing >= 0)
        {
            faults.Fatal(
                DeckRule.UndefinedNode,
                solid.Place,
                Invariant($"Element {solid.Label} uses node {solid.Nodes[missing]}, which is not defined."),
                "Check that the file is whole."
            );
            return;
        }

        var corners = points.Take(MeshIndex.CornerCount(solid)).Select(point => point!.Value);
        var area = Shapes.SignedArea([.. corners]);
        if (area <= 0)
            faults.Fatal(
                DeckRule.Clockwise,
                solid.Place,
                $"Element {solid.Label} {(area < 0 ? "runs clockwise" : "has no area")}.",
                "List its corners anticlockwise."
            );
    }

    private void CheckOverlaps()
    {
        foreach (var (section, element) in mesh.Overlaps)
            faults.Fatal(
                DeckRule.TwoSections,
                section.Place,
                $"This section covers element {element}, which already has one.",
                "Give each element exactly one section."
            );
    }

    private void CheckBareElements(DeckModel model)
    {
        // A set from *PARAMETER may cover anything.
        if (outline.Cards.Exists(card => card["ELSET"]?.IsParameter() == true))
            return;

        // Rigid elements need no section. Trusses are the boundary lines that Gmsh leaves in.
        IEnumerable<Label> Members(string set) =>
            model.Scopes.SelectMany(scope => model.FindElements(set, scope) ?? []);
        var rigidSets = outline.All("RIGIDBODY").Select(card => card["ELSET"]).OfType<string>();
        var rigid = rigidSets.SelectMany(Members).ToHashSet();
        var solidsAndTrusses = model.Elements.Where(e => e.Type.IsSolid || e.Type.Name is ['T', '2' or '3', 'D', ..]);
        var bare = solidsAndTrusses.Where(e => mesh.SectionOf(e) is null && !rigid.Contains(e.Label));
        foreach (var type in bare.GroupBy(element => element.Type.Name))
        {
            var count = Wording.Count(type.Count(), $"{type.Key} element");
            faults.Fatal(
                DeckRule.MissingSection,
                type.First().Place,
                $"There is no section for {count}, starting with {type.First().Label}.",
                "Add a *SOLID SECTION, or delete elements that are not part of the model."
            );
        }
    }

    private void CheckPlaneStress()
    {
        var inPlaneStress = mesh.Solids.Where(e => e.Type.Name.StartsWith("CPS", StringComparison.Ordinal));
        var frictional = inPlaneStress.Where(e => mesh.MaterialOf(e)?.Has("MOHRCOULOMB") == true);
        foreach (var solid in frictional.DistinctBy(e => e.Type.Name))
            faults.Fatal(
                DeckRule.PlaneStress,
                solid.Place,
                $"Element {solid.Label} is in plane stress ({solid.Type.Name}), where Mohr-Coulomb cannot be used.",
                $"Use CPE{solid.Type.Name[3..]}, for plane strain."
            );
    }

    private void CheckFaces(DeckModel model)
    {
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
            if (scope is null || !NamesFaces(card))
                continue;
            foreach (var line in card.Data)
                CheckFace(line, scope);
        }
    }

    private void CheckFace(DataLine line, DeckScope scope)
    {
        if (FaceLabel().Match(line.LoadType()) is not { Success: true } label)
            return;
        var target = line.Item(0);
        if (!fewestFaces.TryGetValue((scope, target), out var solid))
        {
            solid = mesh.Elements(target, scope).Where(e => e.Type.IsSolid).MinBy(MeshIndex.CornerCount);
            fewestFaces[(scope, target)] = solid;
        }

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
