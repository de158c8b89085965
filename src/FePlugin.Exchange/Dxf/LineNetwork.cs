using FePlugin.Exchange.Input;
using FePlugin.Geometry;
using FePlugin.Notices;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Exchange.Dxf;

/// <summary>A straight piece of a network, with its ends in a fixed order.</summary>
internal readonly record struct Edge(Point From, Point To)
{
    public double Length => (To - From).Length;

    public static Edge Between(Point a, Point b) => (a.X, a.Y).CompareTo((b.X, b.Y)) < 0 ? new(a, b) : new(b, a);

    public static IEnumerable<Edge> Along(Point[] line) =>
        line.Zip(line.Skip(1), Between).Where(edge => edge.From != edge.To);

    public static IEnumerable<Edge> Around(Polygon face) => face.Rings().SelectMany(Along);

    public static List<Polygon> Faces(IEnumerable<Edge> edges) =>
        Shapes.Faces(edges.Select(edge => Shapes.Line([edge.From, edge.To])));
}

/// <summary>Strokes snapped together and cut wherever they meet, with the faces that they enclose.</summary>
internal sealed class LineNetwork
{
    public LineNetwork(IReadOnlyList<Stroke> strokes, double tolerance, Place place)
    {
        // The noder keeps its points in a tree that it never balances, so lines in order along the section would take
        // quadratic time.
        var scattered = strokes.Index().OrderBy(s => s.Index * 0.6180339887 % 1).Select(s => s.Item).ToList();
        List<ISegmentString> Strings() =>
            [
                .. scattered.SelectMany(s =>
                    s.Lines.Select(line => new NodedSegmentString(Array.ConvertAll(line, Shapes.ToCoordinate), s))
                ),
            ];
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
    public IEnumerable<(Point At, Stroke Stroke)> LooseEnds =>
        Meeting.Where(node => node.Count() == 1).Select(node => (node.Key, Edges[node.First()][0]));

    /// <summary>The edges that end at each point.</summary>
    public ILookup<Point, Edge> Meeting =>
        field ??= Edges
            .Keys.SelectMany(e => ((Point At, Edge Edge)[])[(e.From, e), (e.To, e)])
            .ToLookup(end => end.At, end => end.Edge);

    private static InputException TooMany(Place place, string what) =>
        Limits.Passed(
            place,
            $"{what} to trace regions from",
            Limits.TracedSegments,
            "List the layers of the section in `section.layers`, or copy it alone into a new drawing."
        );

    /// <summary>Stops a tangle before it is cut up: n lines can cross n² times.</summary>
    private sealed class CrossingCount(Place place) : ISegmentIntersector
    {
        private readonly RobustLineIntersector intersector = new();
        private int crossings,
            pairs;

        public bool IsDone => false;

        public void ProcessIntersections(ISegmentString e0, int segIndex0, ISegmentString e1, int segIndex1)
        {
            intersector.ComputeIntersection(
                e0.Coordinates[segIndex0],
                e0.Coordinates[segIndex0 + 1],
                e1.Coordinates[segIndex1],
                e1.Coordinates[segIndex1 + 1]
            );
            if (
                ++pairs > 25 * Limits.TracedSegments
                || (intersector.IsInteriorIntersection() && ++crossings > Limits.TracedSegments)
            )
                throw TooMany(place, "crossings and overlaps of lines");
        }
    }
}
