using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.LimitEquilibrium;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Models;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Solvers.Slices;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>
/// A GeoStudio project as the section of a study. It supplies the soils, water and search, wherever the study does not
/// give its own.
/// </summary>
internal sealed class ProjectStudy : IForeignModel
{
    public const string Kind = "geostudio";

    private static readonly string[] OwnWaterKeys =
    [
        "unit_weight",
        "load",
        "suction_strength",
        "stability_at",
        "step_scale",
    ];

    private readonly TableSetting study;
    private readonly Place place;
    private readonly ImportedMesh? stored;
    private readonly ProjectSoils soils;

    private ProjectStudy(TableSetting study, TextSetting written, StudyFiles files)
    {
        (this.study, File) = (study, files.Read(files.Locate(written.Value), written.Place));
        place = new(File.Path);
        using var archive = ProjectArchive.Open(File.Path, File.Bytes);
        var (project, named) = (archive.Model(), Given("section", "analysis"));
        Model = new(
            project,
            project.Find(
                (named as TextSetting)?.Value ?? named?.ToString(),
                named?.Place ?? written.Place,
                "`section.analysis` as"
            )
        );
        var kind = (Given("solver", "kind") as TextSetting)?.Value.Trim().ToLowerInvariant()
            ?? (Given("solver", "template") is null ? null : Kind);
        IsTemplate = kind == Kind && (Given("solver", "template") is not null || !ReplacesWater);
        IsSeepageOnly = !Model.Analysis.IsStability && kind is null;

        // Pore pressures depend on the mesh, so seepage is solved on GeoStudio's own.
        stored =
            Given("section", "element_size") is null && Model.Water.Stages.Count > 0
                ? ProjectMesh.Stored(archive, Model)
                : null;
        soils = new(Model, Given("soils") as TableSetting, place, lenient: IsTemplate || IsSeepageOnly);
        RefuseWhatCannotBeModelled(kind);
        Settings = study
            .With(["soils"], soils.Settings)
            .With(
                ["solver", "kind"],
                Given("solver", "kind")
                    ?? new TextSetting(
                        place,
                        kind
                            ?? Model.Method switch
                            {
                                SliceMethod.Spencer => "spencer",
                                SliceMethod.MorgensternPrice => "morgenstern-price",
                                _ => "bishop",
                            }
                    )
            );
    }

    public TextFile File { get; }

    public ProjectModel Model { get; }

    /// <summary>The study's settings laid over the project's.</summary>
    public TableSetting Settings { get; }

    /// <summary>Whether GeoStudio is to solve the project itself, with only its soils changed.</summary>
    public bool IsTemplate { get; }

    /// <summary>For each soil, the keys that the study gives.</summary>
    public IReadOnlyDictionary<string, HashSet<string>> Changed => soils.Changed;

    private bool IsSeepageOnly { get; }

    private bool ReplacesWater => (Given("water", "model") ?? Given("water", "line")) is not null;

    /// <summary>Null unless the section's file is a project.</summary>
    public static ProjectStudy? Of(TableSetting study, StudyFiles files) =>
        (study.Entries.GetValueOrDefault("section") as TableSetting)?.Entries.GetValueOrDefault("file")
            is TextSetting file
        && ProjectArchive.Reads(file.Value)
            ? new(study, file, files)
            : null;

    /// <summary>The section, not yet meshed.</summary>
    public SectionSpec ReadSection(Keys keys)
    {
        keys.Text("file");
        keys.Text("analysis");
        keys.Resolve("analysis", Model.Analysis.Name);
        keys.Refuse("a GeoStudio project has its own shape and units.", "Remove this key.", "surface", "base", "unit");
        foreach (var warning in Model.Objections.Warnings)
            keys.Warn(warning);
        return new(keys.PlaceOf("file"))
        {
            Size = keys.Lengths("element_size", "along x, along y") is var (x, y) ? new ElementSize(x, y) : null,
            SizePlace = keys.PlaceOf("element_size"),
            Toes = keys.Points("toe"),
            ToePlace = keys.PlaceOf("toe"),
        };
    }

    /// <summary>The section with its mesh, whose size may depend on the soils' fields.</summary>
    public SectionSpec Meshed(SectionSpec spec, IReadOnlyList<SoilSpec> read)
    {
        var size = MeshSource.SizeFor(spec, ProjectMesh.SectionOf(Model), Model.GroundLine, read);
        return spec with
        {
            Imported = (stored ?? InputException.Blame(spec.Place, () => ProjectMesh.Generate(Model, size))) with
            {
                Files = [File],
            },
        };
    }

    /// <summary>The soils without the stand-in values that let those of no known strength be read.</summary>
    public List<SoilSpec> Plain(List<SoilSpec> read) =>
        read.ConvertAll(spec =>
            spec with
            {
                Soil = spec.Soil with
                {
                    Properties = spec
                        .Soil.Properties.Where(p => !soils.Lacking.Contains((spec.Soil.Name, p.Key)))
                        .ToDictionary(),
                },
            }
        );

    public WaterSpec ReadWater(Keys root, IReadOnlyList<SoilSpec> read, StudyFiles files)
    {
        if (ReplacesWater && !IsTemplate)
        {
            if (Model.Water.Line is not null || Model.Water.Stages.Count > 0)
                root.Warn(
                    "The study's [water] takes the place of all the project's water: its boundary conditions, time steps and lines."
                );
            return WaterReader.Read(root, read, files);
        }

        var (keys, own) = (root.Table("water"), Model.Water);
        if (IsTemplate)
            keys.Refuse(
                "GeoStudio solves the project's own water, so this would be ignored.",
                "Change it in the project; or give a whole [water] with its `model`, and no `solver.template`.",
                [.. keys.Names.Where(key => key != "stability_at")]
            );
        else
            keys.Refuse(
                "it cannot be added to the project's own boundary conditions.",
                "Change them in the project; or give `water.model`, and the study's water then replaces the project's.",
                [.. keys.Names.Except(OwnWaterKeys)]
            );
        var water = new WaterSpec(
            own.Line,
            keys.Number("unit_weight", Quantity.UnitWeight, Allowed.Positive, own.UnitWeight),
            keys.Flag("load", true)
        )
        {
            SuctionStrength = keys.Flag("suction_strength", false),
        };
        keys.Resolve(
            "model",
            own.Stages.Count > 0 ? (own.StepEnds.Count > 0 ? "transient" : "steady")
                : own.Line is null ? null
                : "line"
        );
        if (!water.LoadsGround)
            keys.Warn(
                "The weight of standing water is left off the ground (`load = false`). That is not physical, and serves only for comparison."
            );
        if (own.StepEnds.Count == 0)
            keys.Refuse("the project's analysis has no time.", "Remove it.", "stability_at", "step_scale");

        // Only GeoStudio can solve water that we cannot model; its steps are then all that we know of it.
        if (
            IsTemplate
            && (
                Model.Objections.All.Exists(o => o.Concern == Concern.Water)
                || Model.Soils.Exists(soil => soil.Obstacles.Exists(o => o.Keys.Contains("retention")))
            )
        )
            return water with { Line = null };
        if (own.Stages.Count > 0)
            water = water with { Seepage = ReadSeepage(keys, own) };
        if (keys.Sound && !IsTemplate)
            WaterReader.CheckSoils(keys, water, read);
        return water;
    }

    /// <summary>The solver, with the project's own circles unless the study asks for a search.</summary>
    public SolverSpec Adapt(SolverSpec solver) =>
        IsSeepageOnly ? new SeepageOnlySpec()
        : solver is LemSpec slices && Model.Analysis.IsStability && !ReplacesSearch
            ? slices with
            {
                Search = Model.Search with
                {
                    LeastVolume = Math.Max(Model.Search.LeastVolume, slices.Search.LeastVolume),
                },
                Place = place,
            }
        : solver;

    private bool ReplacesSearch =>
        Given("solver", "search") is TableSetting search
        && (search.Entries.Count == 0 || search.Entries.Keys.Any(key => key != "least_volume"));

    private Setting? Given(params string[] path) =>
        path.Aggregate((Setting?)study, (table, key) => (table as TableSetting)?.Entries.GetValueOrDefault(key));

    private SeepageSpec ReadSeepage(Keys keys, ProjectWater own)
    {
        var duration = own.StepEnds.LastOrDefault();
        double[] named =
        [
            .. keys.Series("stability_at", Quantity.Time, Allowed.NotNegative)
                .Select(day =>
                    own.StepEnds.Find(end => Math.Abs(end - day) < 1e-4 * end) is > 0 and var step ? step : day
                )
                .Distinct()
                .Order(),
        ];
        if (duration > 0 && named.LastOrDefault() > duration)
            keys.Fault(
                "stability_at",
                Invariant($"day {named[^1]:G6} is after the end, day {duration:G6}."),
                "Remove it, or lengthen the analysis in GeoStudio."
            );
        else if (IsTemplate && named.Except(own.Times).ToList() is [var odd, ..])
            keys.Fault(
                "stability_at",
                Invariant($"day {odd:G6} is not a saved step of the project."),
                $"Give some of {Wording.List(own.Times.Select(day => Invariant($"{day:G6}")))}."
            );
        var scale = keys.Number("step_scale", Quantity.Fraction, Allowed.Between(0.01, 4));
        return new(place, duration, named.Length > 0 ? named : own.Times)
        {
            Initial = own.Initial,
            Segments =
            [
                .. own.Conditions.Select(c => new BoundarySpec(place, c.Shape, c.Kind, c.Value, c.Seeps)
                {
                    Days = c.Days,
                    IsDrawn = true,
                }),
            ],
            GroundSeeps = false,
            StepScale = scale ?? 1,
            FixedSteps = scale is null && duration > 0 ? [.. own.StepEnds] : null,
        };
    }

    private void RefuseWhatCannotBeModelled(string? kind)
    {
        var usesCircles = kind is null or "bishop" or "spencer" or "morgenstern-price" or Kind;
        const string Itself = "have GeoStudio solve it, with `solver.kind = \"geostudio\"`.";
        string? Mend(Concern concern) =>
            concern switch
            {
                Concern.Model => "Use a two-dimensional analysis.",
                _ when IsTemplate => null,
                Concern.Water => ReplacesWater
                    ? null
                    : $"Give the study a [water] of its own, with `model`; or {Itself}",
                Concern.Suction => Given("water", "suction_strength") is not null
                    ? null
                    : $"Give `water.suction_strength`, true or false, to use FePlugin's form of it or none; or {Itself}",
                Concern.Search => ReplacesSearch || !usesCircles
                    ? null
                    : $"Give a [solver.search] to search for circles instead; or {Itself}",
                Concern.Method => kind is not null ? null : $"Choose another with `solver.kind`; or {Itself}",
                _ => $"Remove it from the analysis; or {Itself}",
            };
        List<InputFault> faults =
        [
            .. Model
                .Objections.All.Distinct()
                .Where(o => Mend(o.Concern) is not null)
                .Select(o => new InputFault(
                    place,
                    $"\"{Model.Analysis.Name}\" has {o.Thing}, which FePlugin cannot model.",
                    Mend(o.Concern)!
                )),
            .. soils.Faults(IsTemplate, needsSeepage: !ReplacesWater),
        ];
        if (IsTemplate && !Model.Analysis.IsStability)
            faults.Add(
                new(
                    place,
                    $"\"{Model.Analysis.Name}\" is not a SLOPE/W analysis, so GeoStudio would give no factor of safety.",
                    "Name the stability analysis that follows it."
                )
            );
        if (faults.Count > 0)
            throw new InputException(faults);
    }
}
