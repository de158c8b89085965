using System.Runtime.CompilerServices;
using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>Finds the elements that a vertical line passes through.</summary>
internal sealed class Columns
{
    private readonly Mesh mesh;
    private readonly Box[] boxes;
    private readonly List<int>[] strips;

    public Columns(Mesh mesh)
    {
        this.mesh = mesh;
        boxes = new Box[mesh.Count];
        strips = [.. Enumerable.Range(0, 1 + 4 * (int)Math.Sqrt(mesh.Count)).Select(_ => new List<int>())];
        for (var e = 0; e < mesh.Count; e++)
        {
            var box = boxes[e] = Box.Around(mesh.Outline(e));
            for (var strip = Strip(box.Left); strip <= Strip(box.Right); strip++)
                strips[strip].Add(e);
        }
    }

    /// <summary>
    /// The elements on the vertical at x, with the heights at which it enters and leaves each. A vertical side belongs
    /// to the element on its right.
    /// </summary>
    public IEnumerable<(int Element, double Bottom, double Top)> At(double x)
    {
        foreach (var e in strips[Strip(x)])
        {
            var (bottom, top) = Span(e, x);
            if (top > bottom)
                yield return (e, bottom, top);
        }
    }

    /// <summary>What lies on the vertical above a point.</summary>
    /// <returns>
    /// The element that holds it, or −1; the one at the ground; the height of the first above the point; the weight of
    /// all above it; and the ground's level.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Element, int Top, double Inside, double Weight, double Ground) Above(Point point, double[] unitWeights)
    {
        int element = -1,
            top = -1;
        double inside = 0,
            weight = 0,
            ground = double.MinValue;
        foreach (var e in strips[Strip(point.X)])
        {
            if (boxes[e].Top <= point.Y)
                continue;
            var (from, to) = Span(e, point.X);
            var lowest = Math.Max(from, point.Y);
            if (to <= lowest)
                continue;
            weight += unitWeights[e] * (to - lowest);
            if (from <= point.Y)
            {
                element = e;
                inside = to - point.Y;
            }

            if (to > ground)
            {
                top = e;
                ground = to;
            }
        }

        return (element, top, inside, weight, ground);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bottom, double Top) Span(int element, double x)
    {
        double bottom = double.MaxValue,
            top = double.MinValue;
        var corners = x < boxes[element].Left || x > boxes[element].Right ? [] : mesh.Corners(element);
        for (var i = 0; i < corners.Length; i++)
        {
            Point a = mesh.Nodes[corners[i]],
                b = mesh.Nodes[corners[i + 1 == corners.Length ? 0 : i + 1]];
            if (a.X <= x != b.X <= x)
            {
                var y = double.Lerp(a.Y, b.Y, (x - a.X) / (b.X - a.X));
                (bottom, top) = (Math.Min(bottom, y), Math.Max(top, y));
            }
        }

        return (bottom, top);
    }

    private int Strip(double x) =>
        Math.Clamp((int)((x - mesh.Bounds.Left) / mesh.Bounds.Width * strips.Length), 0, strips.Length - 1);
}
