using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>One entry-and-exit search: two ranges of the ground, each with its increments.</summary>
internal sealed record SlipRanges(
    (Point From, Point To, int Increments) Left,
    (Point From, Point To, int Increments) Right,
    int Depths,
    bool Leftwards,
    double LeastVolume
);

/// <summary>
/// A project made from nothing, in the shapes of real ones. Its materials are left empty for a
/// <see cref="FieldWriter"/>.
/// </summary>
/// <param name="Title">Its title.</param>
/// <param name="Mesh">In metres, with a soil in each element.</param>
/// <param name="GroundLine">The top of that.</param>
/// <param name="Soils">Their names.</param>
/// <param name="Method">As GeoStudio spells it.</param>
/// <param name="Searches">
/// Each becomes a stability analysis, or one after each stage of seepage that has a day to analyse.
/// </param>
internal sealed record NewProject(
    string Title,
    Mesh Mesh,
    Profile GroundLine,
    IReadOnlyList<string> Soils,
    string Method,
    IReadOnlyList<SlipRanges> Searches
)
{
    /// <summary>Marks a project whose stability analyses are all of one realisation.</summary>
    public const string Author = "FePlugin";

    private static readonly string[] Colours =
    [
        "255,255,128",
        "191,223,159",
        "223,191,143",
        "159,207,223",
        "223,175,191",
        "207,207,207",
    ];

    /// <summary>kN/m³.</summary>
    public required double WaterWeight { get; init; }

    public Profile? Line { get; init; }

    public NewSeepage? Seepage { get; init; }

    public bool SuctionStrength { get; init; }

    /// <summary>The project, and the region of each element.</summary>
    public (Project Project, int[] RegionOf) Build()
    {
        // Each version is that of the real projects whose shapes are copied: only one of 2024 has a piezometric line.
        var (version, release) = Line is null ? ("11.01", "11.1.0.22049") : ("11.07", "24.2.1.28");
        var root = Tag("GSIData", ("Version", version), ("AppVersion", release));
        root.Add(
            Tag(
                "FileInfo",
                ("FileVersion", version),
                ("AppVersion", Line is null ? version : release),
                ("Title", Markup.Legal(Title)),
                ("Author", Author),
                ("RevNumber", 1)
            )
        );
        var sketch = new Sketch(Mesh, side => Seepage?.LabelOf(side) ?? "", Seepage?.Pinned ?? []);
        root.Ensure("Coordinates").Add(Page());
        root.Ensure("Geometries").Append(sketch.ToXml());
        foreach (var (s, name) in Soils.Index())
        {
            root.Ensure("Materials")
                .AppendNumbered(
                    new(
                        "Material",
                        new XElement("Color", $"RGB=({Colours[s % Colours.Length]})"),
                        new XElement("Name", Markup.Legal(name)),
                        new XElement("SlopeModel", "MohrCoulomb"),
                        new XElement(
                            "StressStrain",
                            SuctionStrength ? new XElement("SlopeSuctionModel", "Function") : null
                        )
                    )
                );
        }

        var parent = Seepage is { Initial: null } ? AddSeepage(root, sketch, null, 0, []) : null;
        if (Seepage is null || (parent is not null && Seepage.Times[0] == 0))
            AddStability(root, sketch, parent);
        foreach (var (start, steps) in Seepage?.Stages ?? [])
        {
            parent = AddSeepage(root, sketch, parent, start, steps);
            if (
                Seepage!.Times.Any(day =>
                    steps.Contains(day) || (day == 0 && start == 0 && Seepage.Initial is not null)
                )
            )
                AddStability(root, sketch, parent);
        }

        return (new("The generated project", root), sketch.RegionOf);
    }

    /// <summary>
    /// The steps of a stability analysis that follows a transient one, which must repeat its parent's.
    /// </summary>
    public static XElement StepsAfter(XElement parent) =>
        new(
            "TimeIncrements",
            parent.Items("TimeIncrements").Where(e => e.Name.LocalName is "Start" or "Duration" or "TimeSteps")
        );

    private static XElement Increments(double start, double[] steps) =>
        steps.Length == 0
            ? new(
                "TimeIncrements",
                Tag("Duration", ("Missing", true)),
                List("TimeSteps", [Tag("TimeStep", ("Save", true))])
            )
            : new(
                "TimeIncrements",
                start > 0 ? new XElement("Start", Spell(start * Project.SecondsInDay)) : null,
                new XElement("Duration", Spell((steps[^1] - start) * Project.SecondsInDay)),
                new XElement("IncrementCount", steps.Length),
                List(
                    "TimeSteps",
                    steps
                        .Prepend(start)
                        .Zip(steps, (from, to) =>
                            Tag(
                                "TimeStep",
                                ("Step", (to - from) * Project.SecondsInDay),
                                ("ElapsedTime", to * Project.SecondsInDay),
                                ("Save", true)
                            )
                        )
                )
            );

    private static XElement Keyed(string list, string item, string key, XElement? entry) =>
        List(list, [new(item, new XElement("Key", key), entry)]);

    private static XElement From(string tag, XElement parent, string step) =>
        new(tag, new XElement("Option", "Parent"), Tag("Path", ("path", $";;\"{parent.Text("Name")}\";{step}")));

    private static XElement Head(string name, string kind, XElement? parent, string method) =>
        new(
            "Analysis",
            new XElement("Name", name),
            new XElement("Kind", kind),
            parent is null ? null : new XElement("ParentID", parent.Text("ID")),
            new XElement("Method", method),
            new XElement("GeometryId", 1)
        );

    private XElement[] Page()
    {
        var (box, margin) = (Mesh.Bounds, 0.1 * Mesh.Bounds.Diagonal);
        double width = box.Width + 2 * margin,
            height = box.Height + 2 * margin,
            scale = 1000 * width / 300;
        return
        [
            Tag(
                "EngCoords",
                ("HorzScale", scale),
                ("XPageLeft", box.Left - margin),
                ("YPageBottom", box.Bottom - margin),
                ("XPageRight", box.Right + margin),
                ("YPageTop", box.Bottom - margin + height),
                ("XPageOrg", margin - box.Left),
                ("YPageOrg", margin - box.Bottom),
                ("MaxSnapDist", 20),
                ("UnitSystem", "Metric"),
                ("LockScales", false),
                ("VertScale", scale)
            ),
            Tag(
                "PageCoords",
                ("Units", "mm"),
                ("PageWidth", 300),
                ("PageHeight", 1000 * height / scale),
                ("PageXOrg", 1000 * (margin - box.Left) / scale),
                ("PageYOrg", 1000 * (margin - box.Bottom) / scale)
            ),
        ];
    }

    private int Add(XElement root, Sketch sketch, XElement analysis, XElement? conditions, XElement? water)
    {
        var id = root.Ensure("Analyses").AppendNumbered(analysis);
        var materials = List(
            "GeometryUsesMaterials",
            sketch.Regions.Select(region =>
                Tag(
                    "GeometryUsesMaterial",
                    ("ID", ProjectGeometry.NameOf(ProjectGeometry.RegionKind, region.Id)),
                    ("Entry", region.Soil + 1)
                )
            )
        );
        root.Ensure("Contexts")
            .Append(
                new("Context", new XElement("AnalysisID", id), materials, conditions, new XElement("IsDefined", true))
            );
        root.Ensure("WaterItems")
            .Append(
                new(
                    "WaterItem",
                    new XElement("AnalysisID", id),
                    new XElement(
                        "Entry",
                        water,
                        new XElement("UnitWaterWeight", Spell(WaterWeight)),
                        new XElement("WaterBulkMod", "2083333.33")
                    )
                )
            );
        return id;
    }

    private XElement AddSeepage(XElement root, Sketch sketch, XElement? parent, double start, double[] steps)
    {
        var analysis = Head(
            steps.Length == 0 ? "Steady seepage" : Next(root, "Transient seepage"),
            "SEEP/W",
            parent,
            steps.Length == 0 ? "SteadyState" : "Transient"
        );
        analysis.Add(
            Increments(start, steps),
            Keyed(
                "ConvergenceCriteria",
                "Convergence",
                "PressureHead",
                Tag("Entry", ("NumberOfSignificantDigits", 2), ("MaximumTolerableDifference", 0.005))
            ),
            Keyed(
                "IterationControls",
                "IterationControl",
                "WaterTransfer",
                Tag("Entry", ("MaxIterations", 500), ("MaxReviewIterations", 10))
            ),
            Keyed("UnderRelaxationCriteria", "UnderRelaxationCriterion", "PressureHead", null),
            Tag("ComputedPhysics", ("WaterTransfer", true))
        );
        Add(
            root,
            sketch,
            analysis,
            Seepage!.Assign(root, sketch, steps.LastOrDefault()),
            parent is not null ? From("InitialInputInfo", parent, "(last)")
                : steps.Length == 0 ? null
                : new(
                    "InitialInputInfo",
                    new XElement("Option", "3DFunction"),
                    new XElement("DataGGID", Invariant($"3DFns-{Seepage.WriteInitial(root)}"))
                )
        );
        return analysis;
    }

    private static string Next(XElement root, string name) =>
        root.Items("Analyses").Count(a => a.Text("Name")!.StartsWith(name, StringComparison.Ordinal))
            is > 0
                and var count
            ? Invariant($"{name} {count + 1}")
            : name;

    private void AddStability(XElement root, Sketch sketch, XElement? parent)
    {
        var (isTransient, ends, line) = (
            parent.Text("Method") == "Transient",
            (Left: GroundLine.Points[0], Right: GroundLine.Points[^1]),
            Line?.Across(GroundLine.Points[0].X, GroundLine.Points[^1].X)
        );
        foreach (var (left, right, depths, leftwards, leastVolume) in Searches)
        {
            var analysis = Head(Next(root, "Stability"), "SLOPE/W", parent, Method);
            analysis.Add(
                isTransient ? StepsAfter(parent!) : Increments(0, []),
                Keyed(
                    "IterationControls",
                    "IterationControl",
                    "SlopeStability",
                    Tag("Entry", ("MaxIterations", 100), ("MaxReviewIterations", 10))
                ),
                Tag("ComputedPhysics", ("SlopeStability", true))
            );
            var id = Add(
                root,
                sketch,
                analysis,
                null,
                parent is not null ? From("ResultInputInfo", parent, isTransient ? "(all)" : "(last)")
                    : line is null ? null
                    : new("ResultInputInfo", new XElement("Option", "PiezoSurface"))
            );
            root.Ensure("StabilityItems")
                .Append(
                    new(
                        "StabilityItem",
                        new XElement("AnalysisID", id),
                        new XElement(
                            "Entry",
                            line is null
                                ? null
                                : List(
                                    "DataPoints",
                                    line.Select((p, i) => Tag("DataPoint", ("Number", i + 1), ("X", p.X), ("Y", p.Y)))
                                ),
                            new XElement(
                                "SlipSurface",
                                Tag("Radius", ("NumInc", depths)),
                                new XElement(
                                    "EntryExit",
                                    Tag("LeftSideLeftPt", left.From),
                                    Tag("LeftSideRightPt", left.To),
                                    new XElement("LeftInc", left.Increments),
                                    Tag("RightSideLeftPt", right.From),
                                    Tag("RightSideRightPt", right.To),
                                    new XElement("RightInc", right.Increments)
                                ),
                                Tag(
                                    "Limit",
                                    ("XLeft", ends.Left.X),
                                    ("YLeft", ends.Left.Y),
                                    ("XRight", ends.Right.X),
                                    ("YRight", ends.Right.Y)
                                ),
                                leftwards ? new XElement("DirectionOfSlip", "RightToLeft") : null,
                                leastVolume > 0 ? new XElement("MinimumVolume", Spell(leastVolume)) : null
                            ),
                            new XElement(
                                "LambdaSettings",
                                List(
                                    "LambdaValues",
                                    Enumerable
                                        .Range(-5, 11)
                                        .Select(i => new XElement("LambdaValues_", i == 0 ? null : Spell(i / 5.0)))
                                )
                            ),
                            Tag("Seismic", ("Horizontal", ""), ("Vertical", "")),
                            line is null
                                ? null
                                : List(
                                    "PiezometricSurfaces",
                                    [
                                        new(
                                            "PiezometricSurface",
                                            new XElement("ID", 1),
                                            List("DataPoints", line.Select((_, i) => new XElement("DataPoint", i + 1))),
                                            new XElement("CapSuction", false),
                                            new XElement("MaxSuction", 0)
                                        ),
                                    ]
                                ),
                            line is null
                                ? null
                                : List(
                                    "MaterialUsesPiezs",
                                    Soils.Select((_, s) => Tag("MaterialUsesPiez", ("ID", s + 1), ("UsesID", 1)))
                                )
                        )
                    )
                );
        }
    }
}
