using FePlugin.Geometry;

namespace FePlugin.Meshing;

/// <summary>Finds the elements that a vertical line passes through.</summary>
internal sealed class Columns
{
    private readonly Mesh mesh;
    private readonly List<int>[] strips;

    public Columns(Mesh mesh)
    {
        this.mesh = mesh;
        strips = [.. Enumerable.Range(0, 1 + 2 * (int)Math.Sqrt(mesh.Count)).Select(_ => new List<int>())];
        for (var e = 0; e < mesh.Count; e++)
        {
            var box = Box.Around(mesh.Outline(e));
            for (var strip = Strip(box.Left); strip <= Strip(box.Right); strip++)
                strips[strip].Add(e);
        }
    }

    /// <summary>The elements on the vertical at x, with the heights at which it enters and leaves each. A vertical side belongs to the element on its right.</summary>
    public IEnumerable<(int Element, double Bottom, double Top)> At(double x)
    {
        foreach (var e in strips[Strip(x)])
        {
            double bottom = double.MaxValue, top = double.MinValue;
            for (var side = 0; side < Mesh.CornerCount(mesh.Elements[e]); side++)
            {
                var (from, to) = mesh.Side(e, side);
                Point a = mesh.Nodes[from], b = mesh.Nodes[to];
                if (a.X <= x != b.X <= x)
                {
                    var y = double.Lerp(a.Y, b.Y, (x - a.X) / (b.X - a.X));
                    (bottom, top) = (Math.Min(bottom, y), Math.Max(top, y));
                }
            }

            if (top > bottom)
                yield return (e, bottom, top);
        }
    }

    private int Strip(double x) => Math.Clamp((int)((x - mesh.Bounds.Left) / mesh.Bounds.Width * strips.Length), 0, strips.Length - 1);
}
