using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FePlugin.Notices;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// All that an analysis's results depend on, without what is only shown. Editing a project leaves its old results in
/// place, and this tells.
/// </summary>
internal sealed partial class Fingerprint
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

    private static readonly string[] GeometryBlocks =
    [
        ProjectGeometry.PointKind,
        ProjectGeometry.LineKind,
        ProjectGeometry.RegionKind,
        "MeshDefaultEdgeLength",
        "MeshConstraintsByGGID",
    ];

    private readonly HashSet<Fact> facts = [];

    private Fingerprint(Project project, Analysis last)
    {
        foreach (var analysis in last.Lineage)
            AddAnalysis(project, analysis);
        foreach (var name in GeometryBlocks)
            Add(Part.Geometry, name, last.Geometry.Element.Element(name));
        facts.Add(new(Part.Units, Path: "", project.Units.Name));
        AddFunctions(project);
    }

    // In the order in which they are listed.
    private enum Part
    {
        Settings,
        Assignments,
        Conditions,
        Functions,
        Geometry,
        Materials,
        Reinforcement,
        Slips,
        Units,
        Water,
    }

    /// <summary>The parts in which an analysis differs between two states of a project.</summary>
    public static List<Notice> Changes(Project now, Project then, Analysis analysis)
    {
        if (then.Analyses.FirstOrDefault(a => a.Id == analysis.Id) is not { } earlier)
            return [new Notice("project-part-analyses")];
        var differences = new Fingerprint(now, analysis).facts;
        differences.SymmetricExceptWith(new Fingerprint(then, earlier).facts);
        return [.. differences.Select(fact => fact.Part).Distinct().Order().Select(NameOf)];
    }

    private static Notice NameOf(Part part) =>
        part switch
        {
            Part.Settings => new Notice("project-part-settings"),
            Part.Assignments => new Notice("project-part-assignments"),
            Part.Conditions => new Notice("project-part-conditions"),
            Part.Functions => new Notice("project-part-functions"),
            Part.Geometry => new Notice("project-part-geometry"),
            Part.Materials => new Notice("project-part-materials"),
            Part.Reinforcement => new Notice("project-part-reinforcement"),
            Part.Slips => new Notice("project-part-slips"),
            Part.Units => new Notice("project-part-units"),
            _ => new Notice("project-part-water"),
        };

    private static string Plain(string name, string value)
    {
        if (double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return Invariant($"{number + 0.0:G12}");

        // A path repeats the name of the parent.
        return name == "path" ? value.Split(';')[^1] : value;
    }

    private void AddAnalysis(Project project, Analysis analysis)
    {
        var id = Invariant($"{analysis.Id}");
        Add(Part.Settings, id, analysis.Element);
        Add(Part.Assignments, id, analysis.Context);
        Add(Part.Water, id, analysis.Water);
        Add(Part.Slips, id, analysis.Stability);
        foreach (var material in analysis.Materials().Values.Distinct())
            Add(Part.Materials, Invariant($"{material}"), project.Material(material));

        var conditions = analysis.Context.Items("GeometryUsesHydraulicBCs").Select(use => use.Whole("Entry"));
        foreach (var condition in conditions.Distinct())
            Add(Part.Conditions, Invariant($"{condition}"), project.Root.Items("BCs").WithId(condition));

        var blocks = analysis.Stability?.Elements() ?? [];
        if (blocks.Any(block => block.Name.LocalName.Contains("Reinf", StringComparison.Ordinal)))
            Add(Part.Reinforcement, "", project.Root.Element("Reinforcements"));
    }

    // Functions of different kinds share their numbers, so this takes in a few that are not used.
    private void AddFunctions(Project project)
    {
        var used = facts
            .Where(fact => fact.MayNameFunction)
            .SelectMany(fact => Reference().Matches($"{fact.Path.TrimEnd('@')}={fact.Value}"))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();
        foreach (var function in project.Root.Element("Functions")?.Descendants() ?? [])
        {
            var isInList = function.Parent!.Attribute("Len") is not null;
            if (isInList && function.Element("ID") is { } id && used.Contains(id.Value))
                Add(Part.Functions, $"{function.Name}{function.Text("ID")}", function);
        }
    }

    private void Add(Part part, string path, XElement? element)
    {
        if (element is null)
            return;
        foreach (var attribute in element.Attributes())
            AddValue(part, path, attribute.Name.LocalName, attribute.Value);
        if (!element.HasElements)
            AddValue(part, path, name: "", element.Value);

        var isList = element.Attribute("Len") is not null;
        foreach (var (i, child) in element.Elements().Index())
        {
            if (Shown.Contains(child.Name.LocalName))
                continue;
            var key = isList ? child.Text("ID") ?? Invariant($"{i}") : child.Name.LocalName;
            Add(part, $"{path}/{key}", child);
        }
    }

    private void AddValue(Part part, string path, string name, string value)
    {
        // A value of 0 may be left out.
        var plain = Plain(name, value);
        if (!Shown.Contains(name) && plain is not ("" or "0"))
            facts.Add(new(part, $"{path}@{name}", plain));
    }

    [GeneratedRegex("(?:FnNum=|Fns-)([0-9]+)")]
    private static partial Regex Reference();

    private readonly record struct Fact(Part Part, string Path, string Value)
    {
        public bool MayNameFunction =>
            Path.EndsWith("FnNum", StringComparison.Ordinal)
            || Path.EndsWith("FnNum@", StringComparison.Ordinal)
            || Value.Contains("Fn", StringComparison.Ordinal);
    }
}
