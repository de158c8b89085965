using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Seepage;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// A study's seepage as SEEP/W takes it: one condition on each line, and a new analysis whenever a flux changes.
/// </summary>
/// <remarks>
/// No real project has shown how a flux that varies in time is spelt; a chain of constant ones needs only spellings
/// that have been seen.
/// </remarks>
internal sealed class NewSeepage
{
    private const int UsualSteps = 40,
        MostStages = 200;

    private readonly Mesh mesh;
    private readonly IReadOnlyList<FlowBoundary> boundaries;
    private readonly Dictionary<(int, int), (int Boundary, double Share)> sides = [];
    private readonly Dictionary<string, int> conditions = [];
    private readonly Dictionary<Series, int> functions = [];

    /// <param name="mesh">The mesh.</param>
    /// <param name="boundaries">The conditions on it.</param>
    /// <param name="times">The days on which stability is analysed.</param>
    /// <param name="stepScale">Multiplies the length of the time steps.</param>
    /// <exception cref="ModelException">SEEP/W cannot take a condition.</exception>
    public NewSeepage(Mesh mesh, IReadOnlyList<FlowBoundary> boundaries, double[] times, double stepScale)
    {
        (this.mesh, this.boundaries, Times) = (mesh, boundaries, times);
        if (
            boundaries.Any(b =>
                (b.Kind == FlowKind.PressureHead && Varies(b.Value))
                || (b is { Kind: FlowKind.Flux, Sides: [], Nodes: [_, ..] } && b.Value.Points.Any(p => p.Y != 0))
            )
        )
            throw new ModelException(
                "A pressure head that varies in time, or a flux inside the soil, cannot be written for SEEP/W.",
                "Give a total head instead, or use a project of your own as `solver.template`."
            );
        foreach (var (b, boundary) in boundaries.Index())
        {
            foreach (var (from, to, length) in boundary.Sides)
            {
                // Ground that a reservoir never reaches keeps its rain. SEEP/W takes a flux per metre of the edge,
                // however that slopes.
                var (key, isWetted) = (
                    Mesh.SideKey(from, to),
                    boundary.Value.Highest >= Math.Min(mesh.Nodes[from].Y, mesh.Nodes[to].Y)
                );
                var rain =
                    sides.TryGetValue(key, out var earlier)
                    && boundaries[earlier.Boundary] is { Kind: FlowKind.Flux } flux
                        ? flux.Value.Highest
                        : default(double?);
                if (boundary.Kind == FlowKind.Head && rain > 0 && !isWetted)
                    continue;
                LosesRain |=
                    rain > 0
                    && earlier.Share > 0
                    && boundary.Value.Points.Min(p => p.Y) < Math.Min(mesh.Nodes[from].Y, mesh.Nodes[to].Y);
                sides[key] = (
                    b,
                    boundary.Kind == FlowKind.Flux
                        ? Math.Round(length / (mesh.Nodes[from] - mesh.Nodes[to]).Length, 6)
                        : 1
                );
            }
        }

        Pinned = [.. boundaries.Where(b => b.Sides.Length == 0).SelectMany(b => b.Nodes.Select(n => n.Node))];
        var end = times[^1];
        double[] changes =
        [
            .. boundaries
                .Where(b => b.Kind == FlowKind.Flux)
                .SelectMany(b => b.Value.Points.Select(p => p.X))
                .Append(end)
                .Where(day => day > 0 && day <= end)
                .Distinct()
                .Order(),
        ];
        if (changes.Length > MostStages)
            throw new ModelException(
                Invariant(
                    $"The rain changes {changes.Length} times, and each change needs an analysis of its own. The limit is {MostStages}."
                ),
                "Average it over longer periods."
            );
        double[] stops =
        [
            .. boundaries
                .SelectMany(b => b.Value.Points.Select(p => p.X))
                .Concat(times)
                .Where(day => day > 0 && day <= end)
                .Distinct()
                .Order(),
        ];
        double[] steps =
        [
            .. stops
                .Prepend(0)
                .Zip(stops)
                .SelectMany(span =>
                    (int)Math.Ceiling((span.Second - span.First) / (stepScale * end / UsualSteps) - 1e-9) is var count
                        ? Enumerable
                            .Range(1, Math.Max(0, count - 1))
                            .Select(i => double.Lerp(span.First, span.Second, (double)i / count))
                            .Append(span.Second)
                        : []
                ),
        ];
        Stages =
        [
            .. changes
                .Prepend(0)
                .Zip(changes, (from, to) => (from, steps.Where(day => day > from && day <= to).ToArray())),
        ];
    }

    public double[] Times { get; }

    /// <summary>The pressure head on day 0; null to start from the steady state.</summary>
    public Func<Point, double>? Initial { get; init; }

    /// <summary>The transient analyses: the day on which each starts, and the ends of its steps.</summary>
    public List<(double Start, double[] Steps)> Stages { get; }

    /// <summary>The nodes that have conditions of their own.</summary>
    public HashSet<int> Pinned { get; }

    /// <summary>Whether rain is left off ground that the reservoir covers for only a part of the time.</summary>
    public bool LosesRain { get; }

    public string LabelOf((int, int) side) =>
        sides.TryGetValue(side, out var on) ? Invariant($"{on.Boundary} {on.Share}") : "";

    /// <summary>The initial state as a spatial function; returns its number.</summary>
    public int WriteInitial(XElement root) =>
        SpatialFunction.Add(
            root,
            "Initial pressure head",
            "PressureHead",
            Enumerable.Range(0, mesh.Count).SelectMany(mesh.Outline).Distinct().Select(at => (at, Initial!(at)))
        );

    /// <summary>
    /// The conditions of the steady state on day 0, or of the stage that ends on a later day. Any that are new are
    /// added to the project.
    /// </summary>
    public XElement Assign(XElement root, Sketch sketch, double day)
    {
        XElement Use(string kind, int id, FlowBoundary boundary, double share) =>
            Tag(
                "GeometryUsesHydraulicBC",
                ("ID", ProjectGeometry.NameOf(kind, id)),
                ("Entry", Condition(root, boundary, share, day))
            );
        var onPoints = boundaries
            .Where(b => b.Sides.Length == 0)
            .SelectMany(b => b.Nodes.Select(n => (n.Node, Boundary: b)))
            .Reverse()
            .DistinctBy(n => n.Node);
        return List(
            "GeometryUsesHydraulicBCs",
            sketch
                .Lines.Where(line => sides.ContainsKey(line.FirstSide))
                .Select(line =>
                    Use(
                        ProjectGeometry.LineKind,
                        line.Id,
                        boundaries[sides[line.FirstSide].Boundary],
                        sides[line.FirstSide].Share
                    )
                )
                .Concat(onPoints.Select(n => Use(ProjectGeometry.PointKind, sketch.PointOf(n.Node), n.Boundary, 0)))
        );
    }

    private static bool Varies(Series series) => series.Points.Any(p => p.Y != series.Points[0].Y);

    private int Condition(XElement root, FlowBoundary boundary, double share, double day)
    {
        var (value, review) = (boundary.Value.At(day), boundary.Seeps ? "true" : "false");
        var (name, formula) = boundary.Kind switch
        {
            FlowKind.Head when day > 0 && Varies(boundary.Value) => (
                "Water level",
                Invariant(
                    $"HydHeadvsTime(Variability=Function,HydHeadvsTimeFnNum={Function(root, boundary.Value)},Review={review})"
                )
            ),
            FlowKind.Head => ("Head", $"HydHeadvsTime(Variability=Constant,Value={Spell(value)},Review={review})"),
            FlowKind.PressureHead when !boundary.Seeps || value >= 0 => (
                "Pressure head",
                $"HydPressureHead(Variability=Constant,Value={Spell(value)})"
            ),
            FlowKind.Flux when value * share != 0 => (
                "Flux",
                $"HydUnitFlux(Variability=Constant,Value={Spell(value * share / Project.SecondsInDay)},Review={review})"
            ),
            _ => (
                boundary.Seeps ? "Seepage face" : "No flow",
                $"HydTotalFlux(Variability=Constant,Value=0,Review={review})"
            ),
        };
        return conditions.TryGetValue(formula, out var id)
            ? id
            : conditions[formula] = root.Ensure("BCs")
                .AppendNumbered(
                    Tag(
                        "BC",
                        ("ID", 0),
                        ("Name", Invariant($"{name} {conditions.Count + 1}")),
                        ("Color", "RGB=(0,128,255)"),
                        ("Hydraulic", formula)
                    )
                );
    }

    private int Function(XElement root, Series level)
    {
        if (functions.TryGetValue(level, out var id))
            return id;

        // A function has one value at each time, so a jump takes a second.
        Point[] points = [.. level.Points.Select(p => p with { X = p.X * Project.SecondsInDay })];
        for (var i = 1; i < points.Length; i++)
            points[i] = points[i] with { X = Math.Max(points[i].X, points[i - 1].X + 1) };
        var formula =
            points.Length == 2
                ? "Spline(OutputParam=TotalHead,InputParam=Time,Smooth=100,Tension=100,SlopeBefore=0,SlopeAfter=0,LogInput=false,LogOutput=false)"
                : "Linear(OutputParam=TotalHead,InputParam=Time,SlopeBefore=0,SlopeAfter=0)";
        return functions[level] = root.Ensure(Project.BoundaryFunctions)
            .AppendNumbered(
                new(
                    "BoundFn",
                    new XElement("Name", Invariant($"Water level {functions.Count + 1}")),
                    new XElement("Function", formula),
                    List("Points", points.Select(p => Tag("Point", p)))
                )
            );
    }
}
