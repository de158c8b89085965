using FePlugin.Geometry;
using FePlugin.Notices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Exchange.Dxf;

/// <summary>The way from the loose end of a stroke to the nearest other line.</summary>
internal sealed record Gap(Point From, Point To, Stroke Stroke)
{
    public double Length => (To - From).Length;
}

/// <summary>Finds the lines that stop short of closing a region.</summary>
internal sealed class GapFinder(LineNetwork network, double tolerance, Place place)
{
    private const int MostEnds = 2000,
        MostWideEnds = 200;

    // A line that overshoots also ends near another, but joining them encloses next to nothing. A real gap closes more
    // than this many times its length squared.
    private const double LeastEnclosed = 25;

    // Most of an outline is drawn: its missing side is less than this share of it.
    private const double MostMissing = 0.4;

    /// <summary>
    /// The loose ends that stop within reach of another line, where joining them would enclose a real area.
    /// </summary>
    public List<Gap> Narrow(double reach, Func<Stroke, bool> matters)
    {
        var ends = network.LooseEnds.Where(end => matters(end.Stroke)).Take(MostEnds).ToList();
        if (ends.Count == 0)
            return [];
        var index = new STRtree<Edge>();
        foreach (var edge in network.Edges.Keys)
            index.Insert(new(edge.From.ToCoordinate(), edge.To.ToCoordinate()), edge);
        List<Gap> gaps = [];
        foreach (var (at, stroke) in ends)
        {
            var nearby = index.Query(new(at.X - reach, at.X + reach, at.Y - reach, at.Y + reach));
            if (Nearest(at, nearby.Except(Tail(at, 3 * reach).Edges)) is { } to && (to - at).Length <= reach)
                gaps.Add(new(at, to, stroke));
        }

        var real = Closed(gaps)
            .Where(closed => closed.Face.Area > LeastEnclosed * closed.Gap.Length * closed.Gap.Length);
        return [.. real.Select(closed => closed.Gap)];
    }

    /// <summary>
    /// The outlines that lack a side, as a polyline does that was never closed, each with the face that it would
    /// enclose.
    /// </summary>
    /// <remarks>
    /// A water level or a leader also ends in the open. But an outline has turned a corner since it left the other
    /// lines, and most of it is drawn.
    /// </remarks>
    public List<(Gap Gap, Polygon Face)> Wide(double reach, Func<Stroke, bool> matters)
    {
        var gaps = new List<Gap>();
        foreach (var (at, stroke) in network.LooseEnds.Where(end => matters(end.Stroke)).Take(MostWideEnds))
        {
            var (tail, root) = Tail(at, double.PositiveInfinity);
            var hasTurned = tail.Any(edge =>
                Math.Max(edge.From.DistanceTo(at, root), edge.To.DistanceTo(at, root)) > reach
            );
            var others = network.Edges.Keys.Where(edge => !tail.Contains(edge)).Append(new(root, root));
            if (hasTurned && Nearest(at, others) is { } to && (to - at).Length > reach)
                gaps.Add(new(at, to, stroke));
        }

        return [.. Closed(gaps).Where(closed => closed.Gap.Length < MostMissing * closed.Face.Shell.Length)];
    }

    private static Point? Nearest(Point at, IEnumerable<Edge> edges)
    {
        Point? Foot(Edge edge) =>
            edge.From == edge.To ? edge.From : Point.Between(edge.From, edge.To, at.FractionAlong(edge.From, edge.To));
        return edges.Select(Foot).MinBy(point => (point!.Value - at).Length);
    }

    private static Stroke Segment(Stroke like, Point from, Point to)
    {
        Point[] line = [from, to];
        return like with { Lines = [line] };
    }

    /// <summary>
    /// The edges that lead to a loose end with no branch, over at most a length, and the point where they start.
    /// </summary>
    private (HashSet<Edge> Edges, Point Root) Tail(Point end, double length)
    {
        HashSet<Edge> path = [];
        while (length > 0 && network.Meeting[end].Where(e => !path.Contains(e)).ToList() is [var edge])
        {
            path.Add(edge);
            end = edge.From == end ? edge.To : edge.From;
            length -= edge.Length;
        }

        return (path, end);
    }

    /// <summary>The gaps that enclose something once all are closed, each with the smaller face beside it.</summary>
    private IEnumerable<(Gap Gap, Polygon Face)> Closed(IEnumerable<Gap> found)
    {
        var gaps = found.Where(gap => gap.From != gap.To).DistinctBy(gap => Edge.Between(gap.From, gap.To)).ToList();
        if (gaps.Count == 0)
            return [];

        // The bridges are told apart by having no layer.
        var drawn = network.Edges.Select(e => Segment(e.Value[0], e.Key.From, e.Key.To));
        var bridges = gaps.Select(gap => Segment(gap.Stroke, gap.From, gap.To) with { Layer = "" });
        var joined = new LineNetwork([.. drawn, .. bridges], 1e-3 * tolerance, place);
        var sides =
            from face in joined.Faces
            from edge in Edge.Around(face)
            where joined.Edges[edge].Exists(stroke => stroke.Layer.Length == 0)
            from end in new[] { edge.From, edge.To }
            select (End: end, Face: face);
        var beside = sides.ToLookup(side => side.End, side => side.Face);
        return gaps.Where(gap => beside.Contains(gap.From))
            .Select(gap => (gap, beside[gap.From].MinBy(face => face.Area)!));
    }
}
