using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Seepage;

namespace FePlugin.Water;

/// <summary>A reservoir's level, and the sides of the ground under it that a lining or a drain keeps it from.</summary>
internal sealed record LinedShore(Series Level, IReadOnlySet<BoundarySide> Sides);

/// <summary>Where water stands on the ground in a seepage analysis. Read-only, and shared by all threads.</summary>
/// <remarks>
/// On ground that is open, the pressure in the soil is that of the water on it: a head holds it, or it seeps and so
/// has none. Behind closed ground it is only pore pressure, and nothing stands there but a reservoir.
/// </remarks>
internal sealed class Ponds
{
    // A point is on a side if it is within this share of the side's length.
    private const double OnSide = 1e-3;

    private readonly Point[] nodes;
    private readonly LinedShore? lined;
    private readonly bool startsFromTable;
    private readonly BoundarySide[] ground;
    private readonly Dictionary<int, BoundarySide[]> groundByElement;
    private readonly Dictionary<BoundarySide, (double From, double To)[]> openDays;
    private readonly bool isAllOpen;

    /// <param name="mesh">That of the analysis.</param>
    /// <param name="boundary">Its outline.</param>
    /// <param name="conditions">All of them, for all times.</param>
    /// <param name="lined">Null with no reservoir.</param>
    /// <param name="startsFromTable">
    /// Whether day 0 is given, and not solved. It then stands as a water line does.
    /// </param>
    public Ponds(
        Mesh mesh,
        Boundary boundary,
        IEnumerable<FlowBoundary> conditions,
        LinedShore? lined,
        bool startsFromTable
    )
    {
        nodes = mesh.Nodes;
        this.lined = lined;
        this.startsFromTable = startsFromTable;
        ground = [.. boundary.Sides.Where(side => side.Kind == SideKind.GroundLine)];
        groundByElement = ground.GroupBy(side => side.Element).ToDictionary(own => own.Key, own => own.ToArray());
        var opened = conditions
            .SelectMany(condition => OpenedBy(condition).Select(side => (Side: side, condition.Days)))
            .ToLookup(opening => opening.Side, opening => opening.Days);
        openDays = ground.ToDictionary(side => side, side => opened[side].ToArray());
        var always = (double.NegativeInfinity, double.PositiveInfinity);
        isAllOpen = lined is not { Sides.Count: > 0 } && openDays.Values.All(days => days.Contains(always));
    }

    /// <summary>The depth of water at a point of a side of the ground, in metres; 0 or less if there is none.</summary>
    /// <param name="side">That side.</param>
    /// <param name="point">That point.</param>
    /// <param name="day">The time.</param>
    /// <param name="head">The pressure head in the soil there.</param>
    public double Depth(BoundarySide side, Point point, double day, double head)
    {
        var depth = IsOpen(side, day) ? head : 0;
        return lined?.Sides.Contains(side) == true ? Math.Max(depth, lined.Level.At(day) - point.Y) : depth;
    }

    /// <summary>The same at a point of the ground line, which is usually on this element.</summary>
    public double Depth(int element, Point point, double day, double head) =>
        isAllOpen ? head : Depth(SideAt(element, point), point, day, head);

    private IEnumerable<BoundarySide> OpenedBy(FlowBoundary condition)
    {
        var sides = condition.Sides.Select(side => (side.From, side.To)).ToHashSet();
        if (condition.Kind == FlowKind.Flux || sides.Count > 0)
        {
            var isSeal = condition is { Kind: FlowKind.Flux, Seeps: false };
            return isSeal ? [] : ground.Where(side => sides.Contains((side.From, side.To)));
        }

        // A head in a region has nodes alone.
        var held = condition.Nodes.Select(node => node.Node).ToHashSet();
        return ground.Where(side => held.Contains(side.From) && held.Contains(side.To));
    }

    private bool IsOpen(BoundarySide side, double day)
    {
        if (startsFromTable && day <= 0)
            return true;
        foreach (var (from, to) in openDays[side])
        {
            if (day > from && day <= to)
                return true;
        }

        return false;
    }

    private BoundarySide SideAt(int element, Point point)
    {
        if (groundByElement.TryGetValue(element, out var own))
        {
            var side = Nearest(own, point);
            var (from, to) = (nodes[side.From], nodes[side.To]);
            if (point.DistanceTo(from, to) <= OnSide * (to - from).Length)
                return side;
        }

        return Nearest(ground, point);
    }

    private BoundarySide Nearest(BoundarySide[] sides, Point point) =>
        sides is [var only] ? only : sides.MinBy(side => point.DistanceTo(nodes[side.From], nodes[side.To]));
}
