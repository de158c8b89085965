using System.Runtime.CompilerServices;
using FePlugin.Cases;
using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.LimitEquilibrium;

/// <summary>
/// Cuts trial surfaces into slices that break at every element side, so that each base has one strength.
/// </summary>
internal sealed class Slicer
{
    private const int FewestSlices = 40;

    private readonly Mesh mesh;
    private readonly Columns columns;
    private readonly double[] meanWeights;
    private readonly (int A, int B)[] edges;
    private readonly Loader loader;

    public Slicer(Mesh mesh, Boundary boundary, Columns columns, double[] meanWeights)
    {
        this.mesh = mesh;
        this.columns = columns;
        this.meanWeights = meanWeights;
        loader = new(mesh, columns, meanWeights);
        GroundLine = boundary.GroundLine;
        Slack = 1e-7 * mesh.Bounds.Diagonal;
        var underside = boundary.Sides.Where(side => side.Kind == SideKind.Base).ToList();
        Base = new([mesh.Nodes[underside[0].From], .. underside.Select(side => mesh.Nodes[side.To])]);
        Corners = Shapes.Simplify(GroundLine.Points, 100 * Slack);
        edges =
        [
            .. Enumerable
                .Range(0, mesh.Count)
                .SelectMany(e => Enumerable.Range(0, mesh.Corners(e).Length).Select(side => mesh.Side(e, side)))
                .Select(side => Mesh.SideKey(side.From, side.To))
                .Distinct(),
        ];
    }

    public Profile GroundLine { get; }

    public Profile Base { get; }

    /// <summary>The vertices at which the ground turns.</summary>
    public Point[] Corners { get; }

    /// <summary>A length that is mere rounding.</summary>
    public double Slack { get; }

    public Loading LoadingOf(SlopeCase slope) => loader.Of(slope);

    /// <summary>Whether the arc stays in the soil all the way from its entry to its exit.</summary>
    public bool Fits(Trial trial)
    {
        var hasWidth = trial.Right - trial.Left > 1000 * Slack;
        var undercuts = trial.Circle.Centre.Y < Math.Max(trial.Entry.Y, trial.Exit.Y) - Slack;
        if (!hasWidth || undercuts)
            return false;
        foreach (var corner in Corners)
        {
            var between = corner.X > trial.Left + Slack && corner.X < trial.Right - Slack;
            if (between && trial.Circle.At(corner.X) > corner.Y + 10 * Slack)
                return false;
        }

        // A point on a vertical face has soil on one side only.
        return trial.Circle.At(trial.Left + 100 * Slack) <= GroundLine.At(trial.Left + 100 * Slack) + 10 * Slack
            && trial.Circle.At(trial.Right - 100 * Slack) <= GroundLine.At(trial.Right - 100 * Slack) + 10 * Slack;
    }

    /// <summary>
    /// The largest stretch over which a circle's lower half is under the ground; null if it has none that starts and
    /// ends on the ground.
    /// </summary>
    public Trial? Cutting(Circle circle)
    {
        var crossings = Corners
            .Zip(Corners.Skip(1), circle.Crossings)
            .SelectMany(points => points)
            .Where(p => p.Y <= circle.Centre.Y + Slack)
            .OrderBy(p => p.X)
            .ToList();
        double Depth(double x) => GroundLine.At(x) - Math.Max(circle.At(x), Base.At(x));
        bool IsBuried(double from, double to) => to - from > 1000 * Slack && Depth((from + to) / 2) > Slack;
        var stretches = crossings.Zip(crossings.Skip(1)).Where(ends => IsBuried(ends.First.X, ends.Second.X)).ToList();
        if (stretches.Count == 0)
            return null;
        var (left, right) = stretches.MaxBy(ends => ends.Second.X - ends.First.X);

        // The mass turns towards the side of the centre that has less of it.
        const int Strips = 200;
        var middles = Enumerable.Range(0, Strips).Select(i => double.Lerp(left.X, right.X, (i + 0.5) / Strips));
        var turning = middles.Sum(x => Depth(x) * (circle.Centre.X - x));
        return turning > 0 ? new(Entry: left, Exit: right, circle) : new(Entry: right, Exit: left, circle);
    }

    /// <summary>The slices of a trial that fits; null if it cuts no soil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlipSurface? Cut(Trial trial)
    {
        var circle = trial.Circle;
        var direction = Math.Sign(trial.Exit.X - trial.Entry.X);
        var breaks = Breaks(trial);
        var slices = new List<Slice>(breaks.Count + FewestSlices);
        for (var b = 1; b < breaks.Count; b++)
        {
            // Long pieces are cut again, by equal lengths of arc.
            double Angle(double x) => Math.Asin(Math.Clamp((x - circle.Centre.X) / circle.Radius, -1, 1));
            double from = Angle(breaks[b - 1]),
                to = Angle(breaks[b]),
                left = breaks[b - 1];
            var pieces = (int)Math.Ceiling((to - from) / (Angle(trial.Right) - Angle(trial.Left)) * FewestSlices);
            for (var piece = 1; piece <= pieces; piece++)
            {
                var right =
                    piece == pieces
                        ? breaks[b]
                        : circle.Centre.X + circle.Radius * Math.Sin(double.Lerp(from, to, (double)piece / pieces));
                if (SliceBetween(circle, left, right, direction) is { } slice)
                    slices.Add(slice);
                left = right;
            }
        }

        if (direction < 0)
            slices.Reverse();
        return slices.Count < 3 ? null : new(trial, [.. slices], [.. Walls(trial, slices)]);
    }

    /// <summary>Null if its base is in no element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Slice? SliceBetween(Circle circle, double left, double right, int direction)
    {
        double Floor(double x) => Math.Max(circle.At(x), Base.At(x));
        var (leftLevel, rightLevel) = (Floor(left), Floor(right));
        var middle = new Point((left + right) / 2, (leftLevel + rightLevel) / 2);
        var width = right - left;

        // A slice of no height is kept. Without it, the pressures of deep water on a thin slip would not balance.
        var within = Math.Min(middle.Y + Slack, GroundLine.At(middle.X) - Slack);
        var (element, top, inside, overburden, level) = columns.Above(middle with { Y = within }, meanWeights);
        if (element < 0)
            return null;

        // The soil that was stepped over counts too, or pore pressure from ru would outweigh a very thin slice.
        var skipped = within - middle.Y;
        return new(
            Base: middle,
            Width: width,
            Tan: direction * (leftLevel - rightLevel) / width,
            Height: level - middle.Y,
            Rise: 2 * (GroundLine.At(middle.X + width / 4) - GroundLine.At(middle.X - width / 4)),
            Overburden: Math.Max(0, overburden + skipped * meanWeights[element]),
            Inside: inside + skipped,
            Element: element,
            TopElement: top
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<double> Breaks(Trial trial)
    {
        var circle = trial.Circle;
        var nodes = mesh.Nodes;
        var found = new List<double>();
        Span<bool> inside = nodes.Length <= 1 << 16 ? stackalloc bool[nodes.Length] : new bool[nodes.Length];
        for (var n = 0; n < nodes.Length; n++)
            inside[n] = Point.Dot(nodes[n] - circle.Centre, nodes[n] - circle.Centre) < circle.Radius * circle.Radius;
        foreach (var (a, b) in edges)
        {
            if (inside[a] != inside[b])
                found.AddRange(circle.Crossings(nodes[a], nodes[b]).Where(p => p.Y < circle.Centre.Y).Select(p => p.X));
        }

        found.AddRange(Corners.Concat(Base.Points.Where(p => circle.At(p.X) < p.Y)).Select(p => p.X));
        found.Sort();
        List<double> breaks = [trial.Left];
        var least = 1e-5 * (trial.Right - trial.Left);
        foreach (var x in found)
        {
            if (x > breaks[^1] + least && x < trial.Right - least)
                breaks.Add(x);
        }

        breaks.Add(trial.Right);
        return breaks;
    }

    private IEnumerable<Wall> Walls(Trial trial, List<Slice> slices)
    {
        foreach (var (a, b) in Corners.Zip(Corners.Skip(1)))
        {
            var isWall = Math.Abs(b.X - a.X) < Slack && a.X >= trial.Left - Slack && a.X <= trial.Right + Slack;
            if (!isWall)
                continue;
            var inward = Math.Sign(b.Y - a.Y);
            var foot = Math.Max(Math.Min(a.Y, b.Y), trial.Circle.At(a.X));
            var top = Math.Max(a.Y, b.Y);
            var behind = Enumerable
                .Range(0, slices.Count)
                .Where(i => inward * (slices[i].Base.X - a.X) > 0)
                .OrderBy(i => Math.Abs(slices[i].Base.X - a.X))
                .FirstOrDefault(-1);
            if (top > foot && behind >= 0)
                yield return new(behind, a with { Y = foot }, top - foot, inward);
        }
    }
}
