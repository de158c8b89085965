using FePlugin.Geometry;

namespace FePlugin.LimitEquilibrium;

internal readonly record struct Circle(Point Centre, double Radius)
{
    /// <summary>The height of its lower half.</summary>
    public double At(double x) => Centre.Y - Math.Sqrt(Math.Max(0, Radius * Radius - (x - Centre.X) * (x - Centre.X)));

    /// <summary>Where it crosses the segment ab.</summary>
    public IEnumerable<Point> Crossings(Point a, Point b)
    {
        double square = Point.Dot(b - a, b - a),
            half = Point.Dot(a - Centre, b - a),
            discriminant = half * half - square * (Point.Dot(a - Centre, a - Centre) - Radius * Radius);
        for (var sign = -1; sign <= 1 && discriminant > 0; sign += 2)
        {
            var t = (sign * Math.Sqrt(discriminant) - half) / square;
            if (t is >= -1e-12 and <= 1 + 1e-12)
                yield return Point.Between(a, b, t);
        }
    }
}

/// <summary>
/// A circle between two points of the ground. Where it would pass under the firm base, the slip follows the base.
/// </summary>
/// <param name="Entry">Where the slip starts, at the top.</param>
/// <param name="Exit">Where it comes out; the mass slides this way.</param>
/// <param name="Circle">Through both.</param>
internal readonly record struct Trial(Point Entry, Point Exit, Circle Circle)
{
    public double Left => Math.Min(Entry.X, Exit.X);

    public double Right => Math.Max(Entry.X, Exit.X);

    public double Chord => (Exit - Entry).Length;

    /// <summary>How far the arc lies under the middle of its chord.</summary>
    public double Sagitta => Circle.Radius - Math.Sqrt(Math.Max(0, Circle.Radius * Circle.Radius - Chord * Chord / 4));

    /// <summary>As <see cref="Through"/> takes it.</summary>
    public double Depth => Sagitta / Through(Entry, Exit, 1).Sagitta;

    /// <summary>The lowest level of the arc.</summary>
    public double Lowest =>
        Circle.Centre.X > Left && Circle.Centre.X < Right ? Circle.Centre.Y - Circle.Radius : Math.Min(Entry.Y, Exit.Y);

    /// <summary>
    /// The arc whose depth below its chord is a fraction of the greatest possible, at which it enters vertically.
    /// </summary>
    public static Trial Through(Point entry, Point exit, double depth)
    {
        var chord = exit - entry;
        var half = chord.Length / 2;
        var sagitta = depth * half * Math.Tan((Math.PI / 2 - Math.Atan2(Math.Abs(chord.Y), Math.Abs(chord.X))) / 2);
        var radius = (half * half + sagitta * sagitta) / (2 * sagitta);
        var up = Math.Sign(chord.X) / (2 * half) * new Point(-chord.Y, chord.X);
        return new(entry, exit, new(Point.Between(entry, exit, 0.5) + (radius - sagitta) * up, radius));
    }

    /// <summary>
    /// The depth, as <see cref="Through"/> takes it, at which the arc touches a level; null if none does.
    /// </summary>
    public static double? DepthToTouch(Point entry, Point exit, double level)
    {
        if (level > Math.Min(entry.Y, exit.Y) + 1e-9 || Through(entry, exit, 1).Lowest >= level - 1e-9)
            return null;
        double low = 1e-4,
            high = 1;
        for (var i = 0; i < 36; i++)
        {
            var middle = (low + high) / 2;
            if (Through(entry, exit, middle).Lowest >= level - 1e-9)
                low = middle;
            else
                high = middle;
        }

        return low;
    }
}
