using FePlugin.Geometry;

namespace FePlugin.Sliding;

/// <summary>The part of a section between two verticals, in which one slide lies.</summary>
/// <param name="Left">The x at which it starts.</param>
/// <param name="Right">The x before which it ends.</param>
/// <param name="Direction">+1 if the slide moves to the right, −1 to the left; 0 if that is not known.</param>
internal readonly record struct Strip(double Left, double Right, int Direction)
{
    public static Strip Whole { get; } = new(double.NegativeInfinity, double.PositiveInfinity, 0);

    public bool Holds(double x) => x >= Left && x < Right;

    /// <summary>How far each node moves, with those outside the strip at rest.</summary>
    public double[] Movements(Point[] nodes, Point[] displacements)
    {
        var movements = new double[displacements.Length];
        for (var node = 0; node < movements.Length; node++)
            movements[node] = Holds(nodes[node].X) ? displacements[node].Length : 0;
        return movements;
    }
}

/// <summary>A node of the faster cluster.</summary>
/// <param name="X">Where it is.</param>
/// <param name="Area">What it stands for.</param>
/// <param name="Move">Its displacement.</param>
/// <param name="Piece">The same for all nodes that are joined through others of the cluster.</param>
internal readonly record struct SlidingNode(double X, double Area, Point Move, int Piece);

/// <summary>
/// Tells apart the slides of different faces, which all move at once if their factors of safety agree.
/// </summary>
/// <remarks>
/// Pieces that move the same way down the same face are one slide. Soil that only settles or heaves between two slides
/// is halved by a vertical.
/// </remarks>
internal static class SlideDivider
{
    // Soil whose travel along x is under this share of its whole movement only settles or heaves. A slip down a
    // vertical cut has 0.3 or more.
    private const double LeastSideways = 0.15;

    // A body is two slides only if the lesser has this share of the greater's travel. Less is the spreading of one.
    private const double LeastShare = 0.05;

    // The soil between two slides is that which holds no more than this share of the lesser's travel on either side.
    private const double Between = 0.05;

    /// <summary>The strip of each slide, that with the greatest area first.</summary>
    public static Strip[] Divide(IEnumerable<SlidingNode> sliding, ModeRule faces)
    {
        SlidingNode[] nodes = [.. sliding.OrderBy(node => node.X)];
        List<Strip> parts = [.. Bodies(nodes).SelectMany(Parts).Where(part => part.Direction != 0)];
        if (parts.Count == 0)
            return [Strip.Whole];

        var strips = new List<Strip>();
        var left = double.NegativeInfinity;
        foreach (var (part, next) in parts.Zip(parts.Skip(1)))
        {
            if (faces.FaceOf(part) == faces.FaceOf(next))
                continue;
            var divide = (part.Right + next.Left) / 2;
            strips.Add(new(left, divide, part.Direction));
            left = divide;
        }

        strips.Add(new(left, double.PositiveInfinity, parts[^1].Direction));
        double AreaIn(Strip strip) => nodes.Where(node => strip.Holds(node.X)).Sum(node => node.Area);
        return [.. strips.OrderByDescending(AreaIn)];
    }

    /// <summary>The runs of nodes between the verticals that cut no piece.</summary>
    private static IEnumerable<SlidingNode[]> Bodies(SlidingNode[] nodes)
    {
        var lastOf = new Dictionary<int, int>();
        for (var i = 0; i < nodes.Length; i++)
            lastOf[nodes[i].Piece] = i;
        for (int first = 0, last = 0, i = 0; i < nodes.Length; i++)
        {
            last = Math.Max(last, lastOf[nodes[i].Piece]);
            if (i < last)
                continue;
            yield return nodes[first..(i + 1)];
            first = i + 1;
        }
    }

    /// <summary>The extent of each part of a body that moves one way, from left to right.</summary>
    private static IEnumerable<Strip> Parts(SlidingNode[] body)
    {
        // The travel of all the soil before each node. It turns where the soil on either side moves opposite ways.
        var travel = new double[body.Length + 1];
        for (var i = 0; i < body.Length; i++)
            travel[i + 1] = travel[i] + body[i].Area * body[i].Move.X;
        double Lesser(double before) =>
            before * (travel[^1] - before) < 0 ? Math.Min(Math.Abs(before), Math.Abs(travel[^1] - before)) : 0;

        var turn = travel.MaxBy(Lesser);
        var lesser = Lesser(turn);
        var greater = lesser + Math.Abs(travel[^1]);
        if (lesser <= LeastShare * greater)
            return [new(body[0].X, body[^1].X, DirectionOf(body))];

        bool IsBetween(double before) => Math.Abs(before - turn) <= Between * lesser;
        var leftEnd = Array.FindIndex(travel, IsBetween);
        var rightStart = Array.FindLastIndex(travel, IsBetween);
        return [.. Parts(body[..leftEnd]), .. Parts(body[rightStart..])];
    }

    private static int DirectionOf(SlidingNode[] part)
    {
        var sideways = part.Sum(node => node.Area * node.Move.X);
        var whole = part.Sum(node => node.Area * node.Move.Length);
        return Math.Abs(sideways) < LeastSideways * whole ? 0 : Math.Sign(sideways);
    }
}
