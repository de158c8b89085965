using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Studies.Definition;

namespace FePlugin.Studies.Models;

/// <summary>Finds the sides or the nodes of a mesh that an explicit seepage condition acts on.</summary>
/// <param name="mesh">In metres.</param>
/// <param name="slack">The distance within which two points coincide.</param>
internal sealed class SegmentFinder(Mesh mesh, double slack)
{
    // A typed line may miss the outline by this many slacks.
    private const double MostMissInSlacks = 10;

    // Less than the first probe's distance from a side's end, so that a line which ends there does not reach it.
    private const double MostMissOfSide = 0.04;

    // A line inside the soil is followed closely enough to pass no node by, but an absurdly long one must not hang.
    private const double StationsPerElement = 4;
    private const double MostStations = 2000;

    // In elements. No point of a square is further than 0.71 sides from a corner, so beyond this there is no soil.
    private const double Reach = 0.75;

    // A side belongs to a segment if at least half of it lies along the line, as two of these points then do.
    private static readonly double[] Probes = [0.05, 0.45, 0.55, 0.95];

    private IEnumerable<int> Elements => Enumerable.Range(0, mesh.Count);

    public List<BoundarySide> SidesAlong(BoundarySpec segment, Boundary boundary) =>
        IsRegion(segment) ? [] : [.. boundary.Sides.Where(side => LiesAlong(segment.Line, side))];

    /// <summary>
    /// The nodes of a segment that takes no side, each with the length of the line that it stands for.
    /// </summary>
    /// <exception cref="InputException">A line that the study gives touches no soil.</exception>
    public (int Node, double Length)[] NodesInside(BoundarySpec segment)
    {
        if (IsRegion(segment))
            return NodesIn(segment.Line);
        return segment.IsDrawn ? NodesOnDrawn(segment) : NodesNearest(segment);
    }

    private static bool IsRegion(BoundarySpec segment) => segment is { IsDrawn: true, Line.Length: > 2 };

    private static double Distance(Point[] line, Point point) =>
        line.Length == 1 ? (point - line[0]).Length : line.Zip(line.Skip(1), point.DistanceTo).Min();

    private static IEnumerable<Station> Stations(Point from, Point to, ElementSize size)
    {
        var length = (to - from).Length;
        var count = 1 + (int)Math.Min(StationsPerElement * length / Math.Min(size.X, size.Y), MostStations);
        for (var i = 0; i < count; i++)
            yield return new(Point.Between(from, to, (i + 0.5) / count), length / count);
    }

    private bool LiesAlong(Point[] line, BoundarySide side)
    {
        var (from, to) = (mesh.Nodes[side.From], mesh.Nodes[side.To]);
        var mostMiss = Math.Min(MostMissInSlacks * slack, MostMissOfSide * (from - to).Length);
        return Probes.Count(t => Distance(line, Point.Between(from, to, t)) < mostMiss) >= 2;
    }

    private IEnumerable<int> UsedNodes() => mesh.Elements.SelectMany(element => element).Distinct();

    private bool Touches(NetTopologySuite.Geometries.Polygon shape, Point point) =>
        shape.IsWithinDistance(Shapes.Factory.CreatePoint(point.ToCoordinate()), slack);

    private (int Node, double Length)[] NodesIn(Point[] corners)
    {
        var region = Shapes.Polygon(corners);
        return [.. UsedNodes().Where(node => Touches(region, mesh.Nodes[node])).Select(node => (node, 0.0))];
    }

    /// <summary>The nodes on a line or point of the drawing, if the mesh follows it; otherwise the nearest.</summary>
    private (int Node, double Length)[] NodesOnDrawn(BoundarySpec segment)
    {
        var line = segment.Line;
        var middle = Point.Between(line[0], line[^1], 0.5);
        if (!Elements.Any(e => Touches(Shapes.Polygon(mesh.Outline(e)), middle)))
            return [];
        var chain = UsedNodes()
            .Where(node => Distance(line, mesh.Nodes[node]) < slack)
            .OrderBy(node => (mesh.Nodes[node] - line[0]).Length)
            .ToList();
        var reachesEnds = line.All(end => chain.Exists(node => (mesh.Nodes[node] - end).Length < slack));
        if (!reachesEnds || !IsUnbroken(chain))
            return NodesNearest(segment);

        Point At(int i) => mesh.Nodes[chain[Math.Clamp(i, 0, chain.Count - 1)]];
        return [.. chain.Select((node, i) => (node, (At(i + 1) - At(i - 1)).Length / 2))];
    }

    private bool IsUnbroken(List<int> chain) =>
        chain.Zip(chain.Skip(1)).All(pair => mesh.Elements.Any(e => e.Contains(pair.First) && e.Contains(pair.Second)));

    /// <summary>The nodes nearest to a line inside the soil, such as a drain.</summary>
    private (int Node, double Length)[] NodesNearest(BoundarySpec segment)
    {
        var line = segment.Line;
        var corners = Elements.SelectMany(e => mesh.Corners(e).ToArray()).Distinct().ToList();
        var size = ElementSize.Typical(mesh, Elements);
        var reach = Reach * Math.Max(size.X, size.Y);
        var pieces = line.Length == 1 ? line.Zip(line) : line.Zip(line.Skip(1));

        var lengths = new OrderedDictionary<int, double>();
        foreach (var station in pieces.SelectMany(piece => Stations(piece.First, piece.Second, size)))
        {
            var nearest = corners.MinBy(node => (mesh.Nodes[node] - station.At).Length);
            if ((mesh.Nodes[nearest] - station.At).Length < reach)
                lengths[nearest] = lengths.GetValueOrDefault(nearest) + station.Length;
        }

        if (lengths.Count == 0)
            throw new InputException(
                segment.Place,
                "water.boundary: its line touches no soil.",
                "Draw it along the outline of the section, or inside it."
            );
        return [.. lengths.Select(node => (node.Key, node.Value))];
    }

    /// <summary>The middle of a short piece of a line, and the length of that piece.</summary>
    private readonly record struct Station(Point At, double Length);
}
