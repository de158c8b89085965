using System.Runtime.CompilerServices;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Water;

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
    private readonly Lazy<(int Element, double Share)[][]> cover;

    public Slicer(Mesh mesh, Boundary boundary, Columns columns, double[] meanWeights)
    {
        (this.mesh, this.columns, this.meanWeights, GroundLine, Slack) = (
            mesh,
            columns,
            meanWeights,
            boundary.GroundLine,
            1e-7 * mesh.Bounds.Diagonal
        );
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
        cover = new(() =>
            [
                .. mesh.Centroids.Select(
                    (centroid, e) =>
                    {
                        var above = columns.At(centroid.X).Where(c => c.Element != e && c.Top > centroid.Y).ToList();
                        var height = above.Sum(c => c.Top - c.Bottom);
                        return above.Count == 0
                            ? [(e, 1.0)]
                            : above.ConvertAll(c => (c.Element, (c.Top - c.Bottom) / height)).ToArray();
                    }
                ),
            ]
        );
    }

    public Profile GroundLine { get; }

    public Profile Base { get; }

    /// <summary>The vertices at which the ground turns.</summary>
    public Point[] Corners { get; }

    /// <summary>A length that is mere rounding.</summary>
    public double Slack { get; }

    /// <summary>The loading of a realisation at one time.</summary>
    public Loading LoadingOf(double[] unitWeights, PoreWater water)
    {
        if (unitWeights == meanWeights && !water.AddsWeight)
            return new(water, null);
        double[] own =
        [
            .. unitWeights.Select((weight, e) => weight - meanWeights[e] + water.RetainedWeight(e, mesh.Centroids[e])),
        ];
        return new(water, [.. cover.Value.Select((above, e) => (own[e], above.Sum(c => c.Share * own[c.Element])))]);
    }

    /// <summary>Whether the arc stays in the soil all the way from its entry to its exit.</summary>
    public bool Fits(Trial trial)
    {
        if (
            !(trial.Right - trial.Left > 1000 * Slack)
            || trial.Circle.Centre.Y < Math.Max(trial.Entry.Y, trial.Exit.Y) - Slack
        )
            return false;
        foreach (var corner in Corners)
        {
            if (
                corner.X > trial.Left + Slack
                && corner.X < trial.Right - Slack
                && trial.Circle.At(corner.X) > corner.Y + 10 * Slack
            )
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
        return crossings
            .Zip(crossings.Skip(1))
            .Where(span =>
                span.Second.X - span.First.X > 1000 * Slack && Depth((span.First.X + span.Second.X) / 2) > Slack
            )
            .OrderByDescending(span => span.Second.X - span.First.X)
            .Select(span =>
            {
                // The mass turns towards the side of the centre that has less of it.
                var turning = Enumerable
                    .Range(0, 200)
                    .Select(i => double.Lerp(span.First.X, span.Second.X, (i + 0.5) / 200))
                    .Sum(x => Depth(x) * (circle.Centre.X - x));
                return (Trial?)(
                    turning > 0 ? new(span.First, span.Second, circle) : new(span.Second, span.First, circle)
                );
            })
            .FirstOrDefault();
    }

    /// <summary>The slices of a trial that fits; null if it cuts no soil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlipSurface? Cut(Trial trial)
    {
        var (circle, direction) = (trial.Circle, Math.Sign(trial.Exit.X - trial.Entry.X));
        double Floor(double x) => Math.Max(circle.At(x), Base.At(x));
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
                var (middle, width) = (new Point((left + right) / 2, (Floor(left) + Floor(right)) / 2), right - left);
                var (element, top, inside, overburden, ground) = columns.Above(
                    middle with
                    {
                        Y = middle.Y + Slack,
                    },
                    meanWeights
                );
                if (element >= 0)
                    slices.Add(
                        new(
                            middle,
                            width,
                            direction * (Floor(left) - Floor(right)) / width,
                            ground - middle.Y,
                            2 * (GroundLine.At(middle.X + width / 4) - GroundLine.At(middle.X - width / 4)),
                            overburden,
                            inside,
                            element,
                            top
                        )
                    );
                left = right;
            }
        }

        if (direction < 0)
            slices.Reverse();
        return slices.Count < 3 ? null : new(trial, [.. slices], [.. Walls(trial, slices)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<double> Breaks(Trial trial)
    {
        var (circle, nodes, found) = (trial.Circle, mesh.Nodes, new List<double>());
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
        var (breaks, least) = (new List<double> { trial.Left }, 1e-5 * (trial.Right - trial.Left));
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
        foreach (
            var (a, b) in Corners
                .Zip(Corners.Skip(1))
                .Where(side =>
                    Math.Abs(side.Second.X - side.First.X) < Slack
                    && side.First.X >= trial.Left - Slack
                    && side.First.X <= trial.Right + Slack
                )
        )
        {
            var (inward, foot, top) = (
                Math.Sign(b.Y - a.Y),
                Math.Max(Math.Min(a.Y, b.Y), trial.Circle.At(a.X)),
                Math.Max(a.Y, b.Y)
            );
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
