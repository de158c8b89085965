using FePlugin.Geometry;

namespace FePlugin.StrengthReduction;

/// <summary>Where displacement, plotted against the reduction factor, turns upward.</summary>
internal static class Knee
{
    /// <summary>
    /// The point of the curve furthest below its chord, and how far below: 0 for a straight line, 1 for a right angle.
    /// </summary>
    /// <param name="curve">Displacement (y) against the factor (x), in order.</param>
    public static (double Factor, double Sharpness)? Of(IReadOnlyList<Point> curve)
    {
        if (curve.Count < 4 || curve[^1] - curve[0] is not { X: > 0, Y: > 0 } span)
            return null;
        return curve
            .Select(p => (Factor: p.X, Sharpness: (p.X - curve[0].X) / span.X - (p.Y - curve[0].Y) / span.Y))
            .MaxBy(p => p.Sharpness);
    }
}
