using FePlugin.Geometry;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Exchange.Dxf;

/// <summary>A straight piece of a network, with its ends in a fixed order.</summary>
internal readonly record struct Edge(Point From, Point To)
{
    public double Length => (To - From).Length;

    public static Edge Between(Point a, Point b) => (a.X, a.Y).CompareTo((b.X, b.Y)) < 0 ? new(a, b) : new(b, a);

    public static IEnumerable<Edge> Along(Point[] line) => line.Zip(line.Skip(1), Between).Where(edge => edge.From != edge.To);

    public static IEnumerable<Edge> Around(Polygon face) => face.Rings().SelectMany(Along);

    public static List<Polygon> Faces(IEnumerable<Edge> edges) => Shapes.Faces(edges.Select(edge => Shapes.Line([edge.From, edge.To])));
}

/// <summary>Strokes snapped together and cut wherever they meet, with the faces that they enclose.</summary>
internal sealed class LineNetwork
{
    private readonly Place place;
    private readonly double tolerance;

    public LineNetwork(IReadOnlyList<Stroke> strokes, double tolerance, Place place)
    {
        (this.place, this.tolerance) = (place, tolerance);

        // The noder keeps its points in a tree that it never balances, so lines in order along the section would take quadratic time.
        var scattered = strokes.Index().OrderBy(s => s.Index * 0.6180339887 % 1).Select(s => s.Item).ToList();
        List<ISegmentString> Strings() => [.. scattered.SelectMany(s => s.Lines.Select(line => new NodedSegmentString(Array.ConvertAll(line, Shapes.ToCoordinate), s)))];
        if (strokes.Sum(s => s.Lines.Sum(line => line.Length - 1)) > Limits.TracedSegments)
            throw TooMany(place, "line segments");
        new MCIndexNoder(new CrossingCount(place), tolerance).ComputeNodes(Strings());

        var noder = new SnappingNoder(tolerance);
        noder.ComputeNodes(Strings());
        foreach (var piece in noder.GetNodedSubstrings())
        {
            foreach (var edge in Edge.Along(Array.ConvertAll(piece.Coordinates, Shapes.ToPoint)))
            {
                Edges.TryAdd(edge, []);
                Edges[edge].Add((Stroke)piece.Context);
            }
        }

        Faces = Edge.Faces(Edges.Keys);
    }

    /// <summary>Each edge once, with the strokes that draw it.</summary>
    public OrderedDictionary<Edge, List<Stroke>> Edges { get; } = [];

    public List<Polygon> Faces { get; }

    /// <summary>The ends of lines that meet nothing.</summary>
    public IEnumerable<(Point At, Stroke Stroke)> LooseEnds => Meeting.Where(node => node.Count() == 1).Select(node => (node.Key, Edges[node.First()][0]));

    private ILookup<Point, Edge> Meeting => field ??= Edges.Keys.SelectMany(e => ((Point At, Edge Edge)[])[(e.From, e), (e.To, e)]).ToLookup(end => end.At, end => end.Edge);

    /// <summary>The loose ends that stop within reach of another line, where joining them would enclose a real area.</summary>
    public List<(Point From, Point To, Stroke Stroke)> Gaps(double reach, Func<Stroke, bool> matters)
    {
        var ends = LooseEnds.Where(end => matters(end.Stroke)).Take(2000).ToList();
        if (ends.Count == 0)
            return [];
        var index = new STRtree<Edge>();
        foreach (var edge in Edges.Keys)
            index.Insert(new(edge.From.ToCoordinate(), edge.To.ToCoordinate()), edge);
        List<(Point From, Point To, Stroke Stroke)> bridges = [];
        HashSet<Edge> seen = [];
        foreach (var (at, stroke) in ends)
        {
            var own = LeadingTo(at, 3 * reach);
            var near = index.Query(new(at.X - reach, at.X + reach, at.Y - reach, at.Y + reach)).Where(e => !own.Contains(e)).Select(e => Point.Between(e.From, e.To, at.FractionAlong(e.From, e.To)));
            if (near.Where(p => (p - at).Length <= reach).Cast<Point?>().MinBy(p => (p!.Value - at).Length) is { } to && to != at && seen.Add(Edge.Between(at, to)))
                bridges.Add((at, to, stroke));
        }

        if (bridges.Count == 0)
            return [];

        // A line that overshoots also ends near another, but joining them encloses next to nothing.
        var joined = new LineNetwork(
            [.. Edges.Select(e => e.Value[0] with { Lines = [[e.Key.From, e.Key.To]] }), .. bridges.Select(b => b.Stroke with { Lines = [[b.From, b.To]], Layer = "" })], 1e-3 * tolerance, place);
        var closed = joined.Faces.SelectMany(face => Edge.Around(face).Where(e => joined.Edges[e].Exists(s => s.Layer.Length == 0)).SelectMany(e => ((Point End, double Area)[])[(e.From, face.Area), (e.To, face.Area)]))
            .ToLookup(side => side.End, side => side.Area);
        return bridges.FindAll(b => closed[b.From].DefaultIfEmpty().Min() > 25 * Point.Dot(b.To - b.From, b.To - b.From));
    }

    private static InputException TooMany(Place place, string what) =>
        Limits.Passed(place, $"{what} to trace regions from", Limits.TracedSegments, "List the layers of the section in `section.layers`, or copy it alone into a new drawing.");

    private HashSet<Edge> LeadingTo(Point end, double length)
    {
        HashSet<Edge> path = [];
        while (length > 0 && Meeting[end].Where(e => !path.Contains(e)).ToList() is [var edge])
        {
            path.Add(edge);
            (end, length) = (edge.From == end ? edge.To : edge.From, length - edge.Length);
        }

        return path;
    }

    /// <summary>Stops a tangle before it is cut up: n lines can cross n² times.</summary>
    private sealed class CrossingCount(Place place) : ISegmentIntersector
    {
        private readonly RobustLineIntersector intersector = new();
        private int crossings, pairs;

        public bool IsDone => false;

        public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
        {
            intersector.ComputeIntersection(e0.Coordinates[segIndex0], e0.Coordinates[segIndex0 + 1], e1.Coordinates[segIndex1], e1.Coordinates[segIndex1 + 1]);
            if (++pairs > 25 * Limits.TracedSegments || (intersector.IsInteriorIntersection() && ++crossings > Limits.TracedSegments))
                throw TooMany(place, "crossings and overlaps of lines");
        }
    }
}
