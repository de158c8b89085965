namespace FePlugin.Geometry;

/// <summary>An upright bounding rectangle.</summary>
internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public double Diagonal => new Point(Width, Height).Length;

    public bool Holds(Point p) => p.X >= Left && p.X <= Right && p.Y >= Bottom && p.Y <= Top;

    public static Box Around(IEnumerable<Point> points)
    {
        double left = double.MaxValue,
            bottom = double.MaxValue,
            right = double.MinValue,
            top = double.MinValue;
        foreach (var (x, y) in points)
            (left, bottom, right, top) = (Math.Min(left, x), Math.Min(bottom, y), Math.Max(right, x), Math.Max(top, y));
        return new(left, bottom, right, top);
    }
}
