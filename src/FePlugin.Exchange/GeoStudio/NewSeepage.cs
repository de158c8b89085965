using System.Xml.Linq;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Seepage;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>A transient analysis: the day on which it starts, and the ends of its steps.</summary>
internal sealed record SeepageStage(double Start, double[] Steps);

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
        this.mesh = mesh;
        this.boundaries = boundaries;
        Times = times;
        if (!boundaries.All(CanBeWritten))
            throw new ModelException(new Notice("condition-not-for-seepw"));
        foreach (var (b, boundary) in boundaries.Index())
        {
            foreach (var (from, to, length) in boundary.Sides)
                Lay(b, from, to, length);
        }

        Pinned = [.. boundaries.Where(b => b.Sides.Length == 0).SelectMany(b => b.Nodes.Select(n => n.Node))];

        var end = times[^1];
        double[] InOrder(IEnumerable<double> days) => [.. days.Where(day => day > 0 && day <= end).Distinct().Order()];
        var changes = InOrder(boundaries.Where(b => b.Kind == FlowKind.Flux).SelectMany(DaysOf).Append(end));
        if (changes.Length > MostStages)
            throw new ModelException(new Notice("too-many-rain-stages", changes.Length, MostStages));
        var stops = InOrder(boundaries.SelectMany(DaysOf).Concat(times));
        var steps = StepsThrough(stops, longest: stepScale * end / UsualSteps);
        SeepageStage Stage(double from, double to) => new(from, [.. steps.Where(day => day > from && day <= to)]);
        Stages = [.. changes.Prepend(0).Zip(changes, Stage)];
    }

    public double[] Times { get; }

    /// <summary>The pressure head on day 0; null to start from the steady state.</summary>
    public Func<Point, double>? Initial { get; init; }

    public List<SeepageStage> Stages { get; }

    /// <summary>The nodes that have conditions of their own.</summary>
    public HashSet<int> Pinned { get; }

    /// <summary>Whether rain is left off ground that the reservoir covers for only a part of the time.</summary>
    public bool LosesRain { get; private set; }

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

        List<XElement> uses = [];
        foreach (var line in sketch.Lines)
        {
            if (sides.TryGetValue(line.FirstSide, out var on))
                uses.Add(Use(ProjectGeometry.LineKind, line.Id, boundaries[on.Boundary], on.Share));
        }

        // Where two conditions hold one node, the later wins.
        var onPoints = boundaries
            .Where(b => b.Sides.Length == 0)
            .SelectMany(b => b.Nodes.Select(n => (n.Node, Boundary: b)));
        foreach (var (node, boundary) in onPoints.Reverse().DistinctBy(n => n.Node))
            uses.Add(Use(ProjectGeometry.PointKind, sketch.PointOf(node), boundary, share: 0));
        return List("GeometryUsesHydraulicBCs", uses);
    }

    private static bool Varies(Series series) => series.Points.Any(p => p.Y != series.Points[0].Y);

    private static IEnumerable<double> DaysOf(FlowBoundary boundary) => boundary.Value.Points.Select(p => p.X);

    private static bool CanBeWritten(FlowBoundary boundary) =>
        boundary switch
        {
            { Kind: FlowKind.PressureHead } => !Varies(boundary.Value),
            { Kind: FlowKind.Flux, Sides: [], Nodes: [_, ..] } => boundary.Value.Points.All(p => p.Y == 0),
            _ => true,
        };

    /// <summary>The ends of steps from day 0, which are equal between one stop and the next.</summary>
    private static List<double> StepsThrough(double[] stops, double longest)
    {
        // A span of a whole number of steps must not gain one by rounding.
        const double slack = 1e-9;
        List<double> ends = [];
        foreach (var (from, to) in stops.Prepend(0).Zip(stops))
        {
            var count = (int)Math.Ceiling((to - from) / longest - slack);
            for (var i = 1; i < count; i++)
                ends.Add(double.Lerp(from, to, (double)i / count));
            ends.Add(to);
        }

        return ends;
    }

    /// <summary>Puts a boundary's condition on an element side, in place of any earlier one.</summary>
    private void Lay(int b, int from, int to, double length)
    {
        var boundary = boundaries[b];
        var key = Mesh.SideKey(from, to);
        var foot = Math.Min(mesh.Nodes[from].Y, mesh.Nodes[to].Y);
        var hasRain =
            sides.TryGetValue(key, out var earlier)
            && boundaries[earlier.Boundary] is { Kind: FlowKind.Flux, Value.Highest: > 0 };

        // Ground that a reservoir never reaches keeps its rain.
        var isWetted = boundary.Value.Highest >= foot;
        if (boundary.Kind == FlowKind.Head && hasRain && !isWetted)
            return;
        LosesRain |= hasRain && earlier.Share > 0 && boundary.Value.Points.Min(p => p.Y) < foot;

        // SEEP/W takes a flux per metre of the edge, however that slopes.
        var share =
            boundary.Kind == FlowKind.Flux ? Math.Round(length / (mesh.Nodes[from] - mesh.Nodes[to]).Length, 6) : 1;
        sides[key] = (b, share);
    }

    private int Condition(XElement root, FlowBoundary boundary, double share, double day)
    {
        var value = boundary.Value.At(day);
        var review = boundary.Seeps ? "true" : "false";
        int Level() => Function(root, boundary.Value);
        var (name, formula) = boundary.Kind switch
        {
            FlowKind.Head when day > 0 && Varies(boundary.Value) => (
                "Water level",
                Invariant($"HydHeadvsTime(Variability=Function,HydHeadvsTimeFnNum={Level()},Review={review})")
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
        if (conditions.TryGetValue(formula, out var id))
            return id;
        var condition = Tag(
            "BC",
            ("ID", 0),
            ("Name", Invariant($"{name} {conditions.Count + 1}")),
            ("Color", "RGB=(0,128,255)"),
            ("Hydraulic", formula)
        );
        return conditions[formula] = root.Ensure("BCs").AppendNumbered(condition);
    }

    private int Function(XElement root, Series level)
    {
        if (functions.TryGetValue(level, out var id))
            return id;

        // A function has one value at each time, so a jump takes a second.
        Point[] points = [.. level.Points.Select(p => p with { X = p.X * Project.SecondsInDay })];
        for (var i = 1; i < points.Length; i++)
            points[i] = points[i] with { X = Math.Max(points[i].X, points[i - 1].X + 1) };
        const string Axes = "OutputParam=TotalHead,InputParam=Time";
        var formula =
            points.Length == 2
                ? $"Spline({Axes},Smooth=100,Tension=100,SlopeBefore=0,SlopeAfter=0,LogInput=false,LogOutput=false)"
                : $"Linear({Axes},SlopeBefore=0,SlopeAfter=0)";
        var function = new XElement(
            "BoundFn",
            new XElement("Name", Invariant($"Water level {functions.Count + 1}")),
            new XElement("Function", formula),
            List("Points", points.Select(p => Tag("Point", p)))
        );
        return functions[level] = root.Ensure(Project.BoundaryFunctions).AppendNumbered(function);
    }
}
