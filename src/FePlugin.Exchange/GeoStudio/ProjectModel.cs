using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;
using FePlugin.Notices;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// One analysis of a project and its parents, in FePlugin's terms and units. A tag that is set and not known is an
/// objection, never ignored.
/// </summary>
internal sealed class ProjectModel
{
    private static readonly HashSet<string> KnownInAnalysis =
    [
        "ID",
        "Name",
        "Description",
        "Kind",
        "ParentID",
        "Method",
        "ToSolve",
        "GeometryId",
        "SampleSettings",
        "TimeIncrements",
        "ConvergenceCriteria",
        "IterationControls",
        "UnderRelaxationCriteria",
        "ComputedPhysics",
        "ExcludeInitDeformation",
        "LambdaSearchMethod",
        "Lambda",
        "InputFiles",
        "Convergence",
        "DirectionOfSlip",
    ];

    private static readonly HashSet<string> KnownInContext =
    [
        "AnalysisID",
        "IsDefined",
        "GeometryUsesMaterials",
        "RegionUsesMaterials",
        "GeometryUsesHydraulicBCs",
    ];

    private static readonly HashSet<string> KnownInStability =
    [
        "DataPoints",
        "SlipSurface",
        "LambdaSettings",
        "Convergence",
        "InitialInputInfo",
        "PiezometricSurfaces",
        "MaterialUsesPiezs",
        "SlipEntryExit",
        "SlipSurfaceLimit",
    ];

    // The grids of the other searches stay in the file when they are not selected.
    private static readonly HashSet<string> KnownInSearch =
    [
        "Radius",
        "EntryExit",
        "Limit",
        "DirectionOfSlip",
        "MinimumVolume",
        "Grid",
        "Block",
        "EntryExit3D",
        "Axis",
        "Option",
        "NumberOfCriticalSlipsToKeep",
        "NumberOfSlicesPerSlip",
    ];

    public ProjectModel(Project project, Analysis analysis)
    {
        Project = project;
        Analysis = analysis;
        Geometry = analysis.Geometry;
        if (!analysis.IsStability && !analysis.IsSeepage)
            throw project.Fault(
                $"\"{analysis.Name}\" is a {analysis.Kind} analysis, and only SLOPE/W and SEEP/W are read.",
                "Name another analysis."
            );
        var materials = Active(analysis);
        GroundLine = Geometry.GroundLine(materials.Keys)
            ?? throw project.Fault(
                $"No region has a material in \"{analysis.Name}\".",
                "Assign the materials in GeoStudio, and save the project again."
            );
        Water = new(project, analysis, Objections);
        if (materials.Count < Geometry.Regions.Count)
        {
            var unused = Geometry.Regions.Keys.Except(materials.Keys);
            Objections.Warnings.Add(new Notice("project-regions-left-out", analysis.Name, unused));
        }

        var seepage = Water.Stages.Count > 0 ? Active(Water.Stages[^1]) : [];
        bool Differs(Analysis stage) =>
            stage.Geometry != Geometry
            || !Active(stage).Keys.ToHashSet().SetEquals(materials.Keys)
            || Active(stage).Except(seepage).Any();
        if (Water.Stages.Find(Differs) is { } differing)
            Objections.Add(Concern.Water, $"regions or materials that change after {differing.Name}");
        Soils = ReadSoils(materials, seepage);
        foreach (var one in analysis.Chain)
            Examine(one);
        if (analysis.IsStability)
            ExamineStability(analysis.Stability);
    }

    public Project Project { get; }

    public Analysis Analysis { get; }

    public ProjectGeometry Geometry { get; }

    public Profile GroundLine { get; }

    public List<ProjectSoil> Soils { get; }

    public ProjectWater Water { get; }

    public Objections Objections { get; } = new();

    /// <summary>Null if it is not one of ours.</summary>
    public SliceMethod? Method =>
        Analysis.Method switch
        {
            "Bishop" => SliceMethod.Bishop,
            "Spencer" => SliceMethod.Spencer,
            "Morgenstern-Price" => SliceMethod.MorgensternPrice,
            _ => null,
        };

    /// <summary>The project's own trial circles.</summary>
    public SearchOptions Search => field ??= ReadSearch();

    private static IEnumerable<string> Unknown(XElement? block, HashSet<string> known) =>
        block.TagsSet().Where(tag => !known.Contains(tag));

    private static bool HasPlainStrength(XElement material)
    {
        var strength = material.At("StressStrain");
        return material.Text("SlopeModel") is "MohrCoulomb"
            && strength.Number("UnitWeight") > 0
            && (strength.Number("CohesionPrime") > 0 || strength.Number("PhiPrime") > 0);
    }

    private SearchOptions ReadSearch()
    {
        var trials = EntryAndExit.Valid(Project, Analysis, GroundLine).OfType<Trial>().ToList();
        if (!trials.Exists(trial => trial.Entry.Y > trial.Exit.Y))
            throw Project.Fault(
                $"No trial slip of \"{Analysis.Name}\" runs down a slope.",
                "Check its direction of movement and its entry and exit ranges in GeoStudio, or give the "
                    + "study a [solver.search]."
            );
        var leastVolume = Analysis.Stability.At("SlipSurface").Number("MinimumVolume") ?? 0;
        return new() { Trials = trials, LeastVolume = leastVolume * Math.Pow(Project.Units.Length, 2) };
    }

    /// <summary>The material of each region that is drawn and has one.</summary>
    private Dictionary<int, int> Active(Analysis analysis)
    {
        var active = new Dictionary<int, int>();
        foreach (var (region, material) in analysis.Materials())
        {
            if (!analysis.Geometry.Regions.ContainsKey(region))
                continue;
            if (Project.Material(material) is null)
                throw Project.Fault(Invariant($"Region {region} uses material {material}, which does not exist."));
            active[region] = material;
        }

        return active;
    }

    private string MaterialName(int id) =>
        Project.Material(id).Text("Name")?.Trim() is { Length: > 0 } name ? name : Invariant($"Material {id}");

    private List<ProjectSoil> ReadSoils(Dictionary<int, int> materials, Dictionary<int, int> seepage)
    {
        var groups = materials
            .Keys.Order()
            .GroupBy(region => (Own: materials[region], Seepage: seepage.GetValueOrDefault(region)))
            .OrderBy(group => group.Key)
            .ToList();
        var soils = new List<ProjectSoil>();
        foreach (var regions in groups)
        {
            var (own, forSeepage) = regions.Key;
            var name = MaterialName(own);
            if (forSeepage > 0 && groups.Count(other => other.Key.Own == own) > 1)
                name = $"{name} with {MaterialName(forSeepage)}";
            if (soils.Exists(other => other.Name == name))
                name = Invariant($"{name} {soils.Count + 1}");

            var soil = new ProjectSoil(name, [.. regions]);
            var material = Project.Material(own)!;
            if (Analysis.IsStability || HasPlainStrength(material))
                soil.ReadStrength(Project, material, Analysis.IsStability ? Objections : new());
            if (forSeepage > 0)
                soil.ReadSeepage(Project, Project.Material(forSeepage)!, transient: Water.StepEnds.Count > 0);
            soils.Add(soil);
        }

        return soils;
    }

    private void Examine(Analysis analysis)
    {
        var concern = analysis.IsStability ? Concern.Loads : Concern.Water;
        var inAnalysis = Unknown(analysis.Element, KnownInAnalysis)
            .Where(tag => !(Project.IsOld && tag.EndsWith("Source", StringComparison.Ordinal)));
        var inContext = Unknown(analysis.Context, KnownInContext)
            .Where(tag => !tag.EndsWith("BCs", StringComparison.Ordinal));
        foreach (var tag in inAnalysis.Concat(inContext))
            Objections.Add(concern, Objections.Describe(tag));

        var views = analysis.Geometry.Element.Items("Settings");
        if (
            views.FirstOrDefault(e => e.Name != "CentralAngle" && e.IsSet() && e.Value is not ("2D" or "1")) is { } view
        )
            Objections.Add(Concern.Model, $"a geometry that may not be a plane section ({view.Name} = {view.Value})");
        if (analysis.Element.At("SampleSettings").Text("Type") is { } sampling and not "None")
            Objections.Warnings.Add(new Notice("project-sampling-ignored", analysis.Name, sampling));
    }

    private void ExamineStability(XElement? entry)
    {
        // A crack that is not drawn still has its water's weight.
        bool IsIdleCrack(string tag) =>
            tag == "TensionCrack"
            && !entry.At(tag)!.HasAttributes
            && !Unknown(entry.At(tag), ["UnitWaterWeight"]).Any();
        foreach (var tag in Unknown(entry, KnownInStability).Where(tag => !IsIdleCrack(tag)))
        {
            var concern = tag.StartsWith("Piezo", StringComparison.Ordinal) ? Concern.Water : Concern.Loads;
            Objections.Add(concern, Objections.Describe(tag));
        }

        ExamineSharedLoads();
        if (Analysis is { WaterSource: "None", Parent: { IsSeepage: true } unused })
            Objections.Warnings.Add(new Notice("project-ignores-parent-water", Analysis.Name, unused.Name));
        if (Method is null)
            Objections.Add(Concern.Method, $"the method {Analysis.Method}");
        ExamineSearch(entry);
    }

    // Kinds of reinforcement are defined for the whole project, and placed in each analysis.
    private void ExamineSharedLoads()
    {
        var placed = Project.Analyses.SelectMany(a => a.Stability.TagsSet()).Select(Objections.Meaning);
        foreach (var tag in Project.Root.TagsSet())
        {
            var isLoad =
                tag.StartsWith("Reinf", StringComparison.Ordinal)
                || tag.Contains("Surcharge", StringComparison.Ordinal);
            if (isLoad && !placed.Contains(Objections.Meaning(tag)))
                Objections.Add(Concern.Loads, Objections.Describe(tag));
        }
    }

    private void ExamineSearch(XElement? entry)
    {
        var search = entry.At("SlipSurface");
        if (search.Text("Option") is { } option and not ("EntryAndExit" or "EntryExit"))
            Objections.Add(Concern.Search, $"slip surfaces by {option}");
        else if (EntryAndExit.Ranges(Analysis) is null)
            Objections.Add(Concern.Search, "slip surfaces that are not given by entry and exit");

        var tuning = entry.At("Convergence")?.Attributes() ?? [];
        var depths = tuning
            .Select(a => a.Name.LocalName)
            .Where(name => name.Contains("Depth", StringComparison.Ordinal));
        foreach (var tag in Unknown(search, KnownInSearch).Concat(depths))
            Objections.Add(Concern.Search, Objections.Describe(tag));
    }
}
