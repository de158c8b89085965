using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// All that an analysis's results depend on, without what is only shown. Editing a project leaves its old results in
/// place, and this tells.
/// </summary>
internal static partial class Fingerprint
{
    private static readonly HashSet<string> Shown =
    [
        "Name",
        "Description",
        "Color",
        "ToSolve",
        "Pinned",
        "Len",
        "Estimate",
        "Missing",
    ];

    /// <summary>The parts in which an analysis differs between two states of a project.</summary>
    public static List<string> Changes(Project now, Project then, Analysis analysis)
    {
        if (then.Analyses.FirstOrDefault(a => a.Id == analysis.Id) is not { } earlier)
            return ["analyses"];
        var facts = Of(now, analysis);
        facts.SymmetricExceptWith(Of(then, earlier));
        return [.. facts.Select(fact => fact.Part).Distinct().Order(StringComparer.Ordinal)];
    }

    private static HashSet<(string Part, string Path, string Value)> Of(Project project, Analysis last)
    {
        var facts = new HashSet<(string Part, string Path, string Value)>();
        void Add(string part, string path, XElement? element)
        {
            if (element is null)
                return;
            foreach (
                var (name, value) in element
                    .Attributes()
                    .Select(a => (a.Name.LocalName, a.Value))
                    .Append(("", element.HasElements ? "" : element.Value))
                    .Where(a => !Shown.Contains(a.Item1))
            )
            {
                // A value of 0 may be left out, and a path repeats the name of the parent.
                var plain =
                    double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        ? Invariant($"{number + 0.0:G12}")
                    : name == "path" ? value.Split(';')[^1]
                    : value;
                if (plain is not ("" or "0"))
                    facts.Add((part, $"{path}@{name}", plain));
            }

            foreach (
                var (i, child) in element.Elements().Index().Where(child => !Shown.Contains(child.Item.Name.LocalName))
            )
                Add(
                    part,
                    $"{path}/{(element.Attribute("Len") is null ? child.Name.LocalName : child.Text("ID") ?? Invariant($"{i}"))}",
                    child
                );
        }

        foreach (var analysis in last.Lineage)
        {
            var id = Invariant($"{analysis.Id}");
            Add("analysis settings", id, analysis.Element);
            Add("assignments", id, analysis.Context);
            Add("water", id, analysis.Water);
            Add("slip surfaces or loads", id, analysis.Stability);
            foreach (var material in analysis.Materials().Values.Distinct())
                Add("materials", Invariant($"{material}"), project.Material(material));
            foreach (
                var condition in analysis
                    .Context.Items("GeometryUsesHydraulicBCs")
                    .Select(use => use.Whole("Entry"))
                    .Distinct()
            )
                Add("boundary conditions", Invariant($"{condition}"), project.Root.Items("BCs").WithId(condition));
            if (
                analysis.Stability?.Elements().Any(e => e.Name.LocalName.Contains("Reinf", StringComparison.Ordinal))
                == true
            )
                Add("reinforcement", "", project.Root.Element("Reinforcements"));
        }

        foreach (
            var name in (string[])
                [
                    ProjectGeometry.PointKind,
                    ProjectGeometry.LineKind,
                    ProjectGeometry.RegionKind,
                    "MeshDefaultEdgeLength",
                    "MeshConstraintsByGGID",
                ]
        )
            Add("geometry", name, last.Geometry.Element.Element(name));
        facts.Add(("units", "", project.Units.Name));

        // Functions of different kinds share their numbers, so this takes in a few that are not used.
        var used = facts
            .Where(fact =>
                fact.Path.EndsWith("FnNum", StringComparison.Ordinal)
                || fact.Path.EndsWith("FnNum@", StringComparison.Ordinal)
                || fact.Value.Contains("Fn", StringComparison.Ordinal)
            )
            .SelectMany(fact => Reference().Matches($"{fact.Path.TrimEnd('@')}={fact.Value}"))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();
        foreach (
            var function in project
                .Root.Element("Functions")
                ?.Descendants()
                .Where(e =>
                    e.Parent!.Attribute("Len") is not null && e.Element("ID") is { } id && used.Contains(id.Value)
                )
                ?? []
        )
            Add("functions", $"{function.Name}{function.Text("ID")}", function);
        return facts;
    }

    [GeneratedRegex("(?:FnNum=|Fns-)([0-9]+)")]
    private static partial Regex Reference();
}
