using NetTopologySuite.Geometries;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.Polygonize;
using NetTopologySuite.Simplify;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace FePlugin.Geometry;

/// <summary>The bridge between our points and NetTopologySuite's shapes.</summary>
internal static class Shapes
{
    public static GeometryFactory Factory { get; } = new();

    public static Coordinate ToCoordinate(this Point point) => new(point.X, point.Y);

    public static Point ToPoint(this Coordinate coordinate) => new(coordinate.X, coordinate.Y);

    public static Point[] Vertices(this Shape shape) => Array.ConvertAll(shape.Coordinates, ToPoint);

    public static LineString Line(IEnumerable<Point> points) =>
        Factory.CreateLineString([.. points.Select(ToCoordinate)]);

    /// <summary>The polygon through these corners, whether or not the last repeats the first.</summary>
    public static Polygon Polygon(IReadOnlyList<Point> corners) =>
        Factory.CreatePolygon([
            .. (corners[0] == corners[^1] ? corners : corners.Append(corners[0])).Select(ToCoordinate),
        ]);

    /// <summary>The closed rings of a polygon, the outer one first.</summary>
    public static IEnumerable<Point[]> Rings(this Polygon polygon) =>
        polygon.Holes.Prepend(polygon.Shell).Select(Vertices);

    /// <summary>The polygon with each of its corners moved.</summary>
    public static Polygon Moved(Polygon polygon, Func<Point, Point> move)
    {
        LinearRing[] rings =
        [
            .. polygon.Rings().Select(ring => Factory.CreateLinearRing([.. ring.Select(move).Select(ToCoordinate)])),
        ];
        return Factory.CreatePolygon(rings[0], rings[1..]);
    }

    /// <summary>Pieces that meet end to end, within a tolerance, as whole lines.</summary>
    public static IEnumerable<Point[]> Joined(IEnumerable<Point[]> pieces, double tolerance)
    {
        var merger = new LineMerger();
        merger.Add(Node(pieces, tolerance));
        return merger.GetMergedLineStrings().Select(Vertices);
    }

    /// <summary>The line without the vertices that move it by less than the tolerance.</summary>
    public static Point[] Simplify(Point[] line, double tolerance) =>
        line.Length < 3 ? line : DouglasPeuckerSimplifier.Simplify(Line(line), tolerance).Vertices();

    /// <summary>
    /// Cuts lines wherever they meet, within a tolerance, and gives each resulting segment once, in a fixed order.
    /// </summary>
    public static List<LineString> Node(IEnumerable<Point[]> lines, double tolerance)
    {
        var noder = new SnappingNoder(tolerance);
        noder.ComputeNodes([
            .. lines.Select(line => (ISegmentString)new NodedSegmentString(Array.ConvertAll(line, ToCoordinate), null)),
        ]);
        var segments = new SortedSet<(Coordinate From, Coordinate To)>();
        foreach (var piece in noder.GetNodedSubstrings())
        {
            foreach (
                var (a, b) in piece.Coordinates.Zip(piece.Coordinates.Skip(1)).Where(s => !s.First.Equals2D(s.Second))
            )
                segments.Add(a.CompareTo(b) < 0 ? (a, b) : (b, a));
        }

        return [.. segments.Select(s => Factory.CreateLineString([s.From, s.To]))];
    }

    /// <summary>The areas enclosed by lines that meet only at their ends.</summary>
    public static List<Polygon> Faces(IEnumerable<Shape> nodedLines)
    {
        var polygonizer = new Polygonizer();
        foreach (var line in nodedLines)
            polygonizer.Add(line);
        return [.. polygonizer.GetPolygons().Cast<Polygon>()];
    }

    /// <summary>The area of a polygon given by its corners: positive when they run anticlockwise.</summary>
    public static double SignedArea(ReadOnlySpan<Point> corners)
    {
        var twice = 0.0;
        for (var i = 2; i < corners.Length; i++)
            twice += Point.Turn(corners[0], corners[i - 1], corners[i]);
        return twice / 2;
    }
}
