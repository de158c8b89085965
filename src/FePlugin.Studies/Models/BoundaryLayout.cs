using FePlugin.Exchange;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Seepage;
using FePlugin.Studies.Definition;

namespace FePlugin.Studies.Models;

/// <summary>Lays the reservoir, rain, far head and explicit segments of a study on the nodes of a mesh.</summary>
internal sealed class BoundaryLayout
{
    private readonly Mesh mesh;
    private readonly double slack;

    /// <exception cref="InputException">A condition touches nothing, or nothing fixes the pressures.</exception>
    public BoundaryLayout(SeepageSpec spec, Mesh mesh, Boundary boundary)
    {
        (this.mesh, slack) = (mesh, 1e-4 * mesh.Bounds.Diagonal);
        var taken = spec
            .Segments.Select(segment =>
                boundary
                    .Sides.Where(side =>
                        segment is not { IsDrawn: true, Line.Length: > 2 } && IsOn(segment.Line, side.From, side.To)
                    )
                    .ToList()
            )
            .ToList();
        var free = boundary.Sides.Except(taken.SelectMany(sides => sides)).ToList();
        var ground = free.FindAll(side => side.Kind == SideKind.GroundLine);
        List<BoundarySide> End(int side) =>
            free.FindAll(s =>
                s.Kind == SideKind.Roller
                && Math.Sign(mesh.Nodes[s.From].X - mesh.Bounds.Left - mesh.Bounds.Width / 2) == side
            );
        var line = boundary.GroundLine.Points;
        var rise = line[^1].Y - line[0].Y;
        var near = spec.Reservoir?.Side ?? (rise > slack ? -1 : 1);
        if (spec.Reservoir is { Side: null } unplaced && Math.Abs(rise) <= 0.05 * Box.Around(line).Height + slack)
            throw new InputException(
                unplaced.Place,
                "water.reservoir: the ground is as high at one end as at the other, so the reservoir could be on either side.",
                "Give `side = \"left\"` or `\"right\"`."
            );
        if (spec.Reservoir is null && spec.FarLevel is not null && Math.Abs(rise) <= slack)
            Warnings.Add("The two ends of the section are equally high, so `far_level` is put on the left one.");

        if (spec.GroundSeeps || spec.Rain is not null)
            Boundaries.Add(
                On(FlowKind.Flux, spec.Rain ?? Series.Constant(0), ground, (a, b) => Math.Max(0, a.X - b.X))
            );
        if (spec.FarLevel is { } far)
        {
            if (End(-near) is not [_, ..] end || far < Lowest(end) - slack)
                throw new InputException(
                    spec.Place,
                    Invariant(
                        $"water.far_level: the section has no vertical end on the {Word(-near)} that reaches down to y = {far}."
                    ),
                    "Raise the level, give the section such an end, or use [[water.boundary]]."
                );
            Boundaries.Add(On(FlowKind.Head, Series.Constant(far), end));
        }

        if (spec.Reservoir is { } reservoir)
            AddReservoir(reservoir, near, line, ground, End(near));
        foreach (var (segment, sides) in spec.Segments.Zip(taken))
        {
            var laid = On(segment.Kind, segment.Value, sides, (a, b) => (a - b).Length);
            Boundaries.Add(
                laid with
                {
                    Nodes =
                        sides.Count > 0 ? laid.Nodes
                        : segment.IsDrawn ? Drawn(segment)
                        : Inside(segment),
                    Seeps = segment.Seeps,
                    Days = segment.Days,
                }
            );
        }
    }

    public List<FlowBoundary> Boundaries { get; } = [];

    public List<Notice> Warnings { get; } = [];

    /// <summary>
    /// A water table to start the search for a steady state from: straight between the leftmost and rightmost heads of
    /// day 0.
    /// </summary>
    public Profile? FirstGuess()
    {
        List<Point> heads =
        [
            .. Boundaries
                .Where(b => b.Kind != FlowKind.Flux && b.Days.From < 0)
                .SelectMany(b =>
                    b.Nodes.Select(n => mesh.Nodes[n.Node])
                        .Where(p => b.Kind == FlowKind.PressureHead || !b.Seeps || p.Y <= b.Value.At(0) + slack)
                        .Select(p => p with { Y = b.Value.At(0) + (b.Kind == FlowKind.Head ? 0 : p.Y) })
                ),
        ];
        return heads.Count == 0
            ? null
            : new([.. heads.GroupBy(p => p.X).OrderBy(g => g.Key).Select(g => new Point(g.Key, g.Max(p => p.Y)))]);
    }

    private static string Word(int side) => side < 0 ? "left" : "right";

    private FlowBoundary On(
        FlowKind kind,
        Series value,
        IEnumerable<BoundarySide> sides,
        Func<Point, Point, double>? length = null
    )
    {
        (int From, int To, double Length)[] spans =
        [
            .. sides.Select(side =>
                (side.From, side.To, length?.Invoke(mesh.Nodes[side.From], mesh.Nodes[side.To]) ?? 0)
            ),
        ];
        var ends = spans
            .SelectMany(side => new[] { (Node: side.From, side.Length), (Node: side.To, side.Length) })
            .GroupBy(end => end.Node);
        return new(kind, value, [.. ends.Select(node => (node.Key, node.Sum(end => end.Length) / 2))], Seeps: true)
        {
            Sides = spans,
        };
    }

    private double Lowest(IEnumerable<BoundarySide> sides) =>
        sides
            .Select(side => Math.Min(mesh.Nodes[side.From].Y, mesh.Nodes[side.To].Y))
            .DefaultIfEmpty(double.MaxValue)
            .Min();

    private static double Distance(Point[] line, Point point) =>
        line.Length == 1 ? (point - line[0]).Length : line.Zip(line.Skip(1), point.DistanceTo).Min();

    // A side belongs to a segment if at least half of it lies along the line.
    private bool IsOn(Point[] line, int from, int to) =>
        ((double[])[0.05, 0.45, 0.55, 0.95]).Count(t =>
            Distance(line, Point.Between(mesh.Nodes[from], mesh.Nodes[to], t))
            < Math.Min(10 * slack, 0.04 * (mesh.Nodes[from] - mesh.Nodes[to]).Length)
        ) >= 2;

    private void AddReservoir(
        ReservoirSpec reservoir,
        int side,
        Point[] line,
        List<BoundarySide> ground,
        List<BoundarySide> end
    )
    {
        // The crest is the far end of the highest ground, so that a level over the top of a bank covers all of it.
        var top = line.Max(p => p.Y);
        var crest = line.Where(p => p.Y >= top - slack).MinBy(p => side * p.X);
        var wetted = ground.FindAll(s =>
            side * (mesh.Nodes[s.From].X + mesh.Nodes[s.To].X - 2 * crest.X) > 0
            || (mesh.Nodes[s.From].X == crest.X && side * (mesh.Nodes[s.To].Y - mesh.Nodes[s.From].Y) > 0)
        );
        var hasFace = Lowest(wetted) < top - slack;

        // With no face on that side, as in a rectangular dam, the end of the section is the face. In a slope it is a
        // cut through the ground.
        var isSlope =
            !hasFace && line.Min(p => p.Y) < top - slack && line[side < 0 ? ^1 : 0].Y < top - slack && end.Count > 0;
        wetted.AddRange(hasFace ? [] : end);
        if (isSlope)
            throw new InputException(
                reservoir.Place,
                $"water.reservoir: it touches no face, because the ground does not fall to the {Word(side)} of the crest.",
                $"Give `side = \"{Word(-side)}\"`; for groundwater behind the slope, use `far_level`."
            );
        if (reservoir.Level.Highest < Lowest(wetted) - slack)
            throw new InputException(
                reservoir.Place,
                Invariant(
                    $"water.reservoir: it touches no face. Its highest level is {reservoir.Level.Highest}, and the ground on the {Word(side)} is nowhere below {Lowest(wetted):0.###}."
                ),
                "Levels are elevations, in the section's y, and not depths of water."
            );
        if (reservoir.Level.Highest > top + slack && line[side < 0 ? ^1 : 0].Y < top - slack)
            Warnings.Add(
                "The reservoir rises over the crest. The water that would then run down the other face is not modelled."
            );

        // Water that is level with the top of the ground does not yet stand on it.
        var onTop = wetted.ToLookup(s => Lowest([s]) >= top - slack);
        Boundaries.Add(
            On(FlowKind.Head, new([.. reservoir.Level.Points.Select(p => p with { Y = p.Y - 1e-6 })]), onTop[true])
        );
        Boundaries.Add(On(FlowKind.Head, reservoir.Level, onTop[false]));
    }

    /// <summary>The nodes in a region, or on a line or point of the drawing.</summary>
    private (int, double)[] Drawn(BoundarySpec segment)
    {
        var (line, nodes) = (segment.Line, mesh.Elements.SelectMany(element => element).Distinct().ToList());
        if (line.Length > 2 && Shapes.Polygon(line) is var region)
            return
            [
                .. nodes
                    .Where(node =>
                        region.IsWithinDistance(Shapes.Factory.CreatePoint(mesh.Nodes[node].ToCoordinate()), slack)
                    )
                    .Select(node => (node, 0.0)),
            ];
        var middle = Point.Between(line[0], line[^1], 0.5);
        if (
            !Enumerable
                .Range(0, mesh.Count)
                .Any(e =>
                    Shapes
                        .Polygon(mesh.Outline(e))
                        .IsWithinDistance(Shapes.Factory.CreatePoint(middle.ToCoordinate()), slack)
                )
        )
            return [];
        var on = nodes
            .Where(node => Distance(line, mesh.Nodes[node]) < slack)
            .OrderBy(node => (mesh.Nodes[node] - line[0]).Length)
            .ToList();
        return
            line.All(end => on.Exists(node => (mesh.Nodes[node] - end).Length < slack))
            && on.Zip(on.Skip(1)).All(pair => mesh.Elements.Any(e => e.Contains(pair.First) && e.Contains(pair.Second)))
            ?
            [
                .. on.Select(
                    (node, i) =>
                        (
                            node,
                            (mesh.Nodes[on[Math.Min(i + 1, on.Count - 1)]] - mesh.Nodes[on[Math.Max(i - 1, 0)]]).Length
                                / 2
                        )
                ),
            ]
            : Inside(segment);
    }

    /// <summary>The nodes nearest to a line inside the soil, such as a drain.</summary>
    private (int, double)[] Inside(BoundarySpec segment)
    {
        var corners = Enumerable.Range(0, mesh.Count).SelectMany(e => mesh.Corners(e).ToArray()).Distinct().ToList();
        var size = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        var pieces =
            segment.Line.Length == 1 ? [(segment.Line[0], segment.Line[0])] : segment.Line.Zip(segment.Line.Skip(1));
        var stations = pieces.SelectMany(piece =>
            (piece.Item2 - piece.Item1).Length is var length
            && 1 + (int)Math.Min(4 * length / Math.Min(size.X, size.Y), 2000) is var count
                ? Enumerable
                    .Range(0, count)
                    .Select(i =>
                        (At: Point.Between(piece.Item1, piece.Item2, (i + 0.5) / count), Length: length / count)
                    )
                : []
        );
        (int, double)[] nodes =
        [
            .. stations
                .Select(s => (Node: corners.MinBy(node => (mesh.Nodes[node] - s.At).Length), s.At, s.Length))
                .Where(s => (mesh.Nodes[s.Node] - s.At).Length < 0.75 * Math.Max(size.X, size.Y))
                .GroupBy(s => s.Node)
                .Select(near => (near.Key, near.Sum(s => s.Length))),
        ];
        return nodes.Length > 0
            ? nodes
            : throw new InputException(
                segment.Place,
                "water.boundary: its line touches no soil.",
                "Draw it along the outline of the section, or inside it."
            );
    }
}
