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
        (Project, Analysis, Geometry) = (project, analysis, analysis.Geometry);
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
            Objections.Warnings.Add(
                $"As in GeoStudio, the regions with no material in \"{analysis.Name}\" are left out: {Wording.List(Geometry.Regions.Keys.Except(materials.Keys).Select(id => Invariant($"{id}")))}."
            );
        var seepage = Water.Stages.Count > 0 ? Active(Water.Stages[^1]) : [];
        if (
            Water.Stages.Find(stage =>
                stage.Geometry != Geometry
                || !Active(stage).Keys.ToHashSet().SetEquals(materials.Keys)
                || Active(stage).Except(seepage).Any()
            ) is
            { } differing
        )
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
    public SearchOptions Search =>
        field ??= new()
        {
            Trials =
                EntryAndExit.Valid(Project, Analysis, GroundLine).OfType<Trial>().ToList() is var trials
                && trials.Exists(trial => trial.Entry.Y > trial.Exit.Y)
                    ? trials
                    : throw Project.Fault(
                        $"No trial slip of \"{Analysis.Name}\" runs down a slope.",
                        "Check its direction of movement and its entry and exit ranges in GeoStudio, or give the study a [solver.search]."
                    ),
            LeastVolume =
                (Analysis.Stability.At("SlipSurface").Number("MinimumVolume") ?? 0) * Math.Pow(Project.Units.Length, 2),
        };

    private static IEnumerable<string> Unknown(XElement? block, HashSet<string> known) =>
        block?.Elements().Where(e => !known.Contains(e.Name.LocalName) && e.IsSet()).Select(e => e.Name.LocalName)
        ?? [];

    private Dictionary<int, int> Active(Analysis analysis) =>
        analysis
            .Materials()
            .Where(use => analysis.Geometry.Regions.ContainsKey(use.Key))
            .ToDictionary(
                use => use.Key,
                use =>
                    Project.Material(use.Value) is null
                        ? throw Project.Fault(
                            Invariant($"Region {use.Key} uses material {use.Value}, which does not exist.")
                        )
                        : use.Value
            );

    private List<ProjectSoil> ReadSoils(Dictionary<int, int> materials, Dictionary<int, int> seepage)
    {
        var groups = materials
            .Keys.Order()
            .GroupBy(region => (Own: materials[region], Seepage: seepage.GetValueOrDefault(region)))
            .OrderBy(group => group.Key)
            .ToList();
        string NameOf(int id) =>
            Project.Material(id).Text("Name")?.Trim() is { Length: > 0 } name ? name : Invariant($"Material {id}");
        var soils = new List<ProjectSoil>();
        foreach (var group in groups)
        {
            var name =
                NameOf(group.Key.Own)
                + (
                    groups.Count(other => other.Key.Own == group.Key.Own) > 1 && group.Key.Seepage > 0
                        ? $" with {NameOf(group.Key.Seepage)}"
                        : ""
                );
            var soil = new ProjectSoil(
                soils.Exists(other => other.Name == name) ? Invariant($"{name} {soils.Count + 1}") : name,
                [.. group]
            );
            var material = Project.Material(group.Key.Own)!;
            if (
                Analysis.IsStability
                || (
                    material.Text("SlopeModel") is "MohrCoulomb"
                    && material.At("StressStrain") is var strength
                    && strength.Number("UnitWeight") > 0
                    && (strength.Number("CohesionPrime") > 0 || strength.Number("PhiPrime") > 0)
                )
            )
                soil.ReadStrength(Project, material, Analysis.IsStability ? Objections : new());
            if (group.Key.Seepage > 0)
                soil.ReadSeepage(Project, Project.Material(group.Key.Seepage)!, Water.StepEnds.Count > 0);
            soils.Add(soil);
        }

        return soils;
    }

    private void Examine(Analysis analysis)
    {
        var concern = analysis.IsStability ? Concern.Loads : Concern.Water;
        var inContext = Unknown(
                analysis.Context,
                ["AnalysisID", "IsDefined", "GeometryUsesMaterials", "RegionUsesMaterials", "GeometryUsesHydraulicBCs"]
            )
            .Where(tag => !tag.EndsWith("BCs", StringComparison.Ordinal));
        foreach (
            var tag in Unknown(analysis.Element, KnownInAnalysis)
                .Where(tag => !(Project.IsOld && tag.EndsWith("Source", StringComparison.Ordinal)))
                .Concat(inContext)
        )
            Objections.Add(concern, Objections.Describe(tag));
        if (
            analysis
                .Geometry.Element.At("Settings")
                ?.Elements()
                .FirstOrDefault(e => e.Name != "CentralAngle" && e.IsSet() && e.Value is not ("2D" or "1")) is
            { } view
        )
            Objections.Add(Concern.Model, $"a geometry that may not be a plane section ({view.Name} = {view.Value})");
        if (analysis.Element.At("SampleSettings").Text("Type") is { } sampling and not "None")
            Objections.Warnings.Add(
                $"GeoStudio's own sampling in \"{analysis.Name}\" ({sampling}) is not taken over. Give a soil a `cov` in the study to make it random."
            );
    }

    private void ExamineStability(XElement? entry)
    {
        // A crack that is not drawn still has its water's weight.
        bool IsIdleCrack(string tag) =>
            tag == "TensionCrack"
            && !entry.At(tag)!.HasAttributes
            && !Unknown(entry.At(tag), ["UnitWaterWeight"]).Any();
        foreach (var tag in Unknown(entry, KnownInStability).Where(tag => !IsIdleCrack(tag)))
            Objections.Add(
                tag.StartsWith("Piezo", StringComparison.Ordinal) ? Concern.Water : Concern.Loads,
                Objections.Describe(tag)
            );
        foreach (
            var block in Project
                .Root.Elements()
                .Where(e =>
                    e.IsSet()
                    && (
                        e.Name.LocalName.StartsWith("Reinf", StringComparison.Ordinal)
                        || e.Name.LocalName.Contains("Surcharge", StringComparison.Ordinal)
                    )
                )
        )
        {
            // Kinds of reinforcement are defined for the whole project, and placed in each analysis.
            if (
                !Project.Analyses.Any(a =>
                    a.Stability?.Elements()
                        .Any(e =>
                            e.IsSet()
                            && Objections.Describe(e.Name.LocalName)[..8]
                                == Objections.Describe(block.Name.LocalName)[..8]
                        ) == true
                )
            )
                Objections.Add(Concern.Loads, Objections.Describe(block.Name.LocalName));
        }

        if (Analysis is { WaterSource: "None", Parent: { IsSeepage: true } unused })
            Objections.Warnings.Add(
                $"\"{Analysis.Name}\" follows \"{unused.Name}\" but does not take its pore pressures, so the slope is dry, as it is in GeoStudio."
            );
        if (Method is null)
            Objections.Add(Concern.Method, $"the method {Analysis.Method}");
        if (entry.At("SlipSurface").Text("Option") is { } option and not ("EntryAndExit" or "EntryExit"))
            Objections.Add(Concern.Search, $"slip surfaces by {option}");
        else if (EntryAndExit.Ranges(Analysis) is null)
            Objections.Add(Concern.Search, "slip surfaces that are not given by entry and exit");
        var tuning = entry
            .At("Convergence")
            ?.Attributes()
            .Select(a => a.Name.LocalName)
            .Where(name => name.Contains("Depth", StringComparison.Ordinal))
            ?? [];
        foreach (var tag in Unknown(entry.At("SlipSurface"), KnownInSearch).Concat(tuning))
            Objections.Add(Concern.Search, Objections.Describe(tag));
    }
}
