using FePlugin.Geometry;

namespace FePlugin.Sliding;

internal enum FailureMode
{
    /// <summary>The slip comes out at or above the toe, and stays above its level.</summary>
    Shallow,

    /// <summary>The slip comes out beyond the toe, or passes below its level.</summary>
    Deep,
}

/// <summary>The soil that slides down one face at collapse, in one piece or several.</summary>
/// <param name="Volume">Its area, in m³ per metre run.</param>
/// <param name="HullVolume">
/// The area of the convex hull of its nodes, which takes in air above the toe and ground between its pieces.
/// </param>
/// <param name="Mode">The mode of the largest piece; null on ground with no toe.</param>
/// <param name="Slips">The lower boundary of each piece, from left to right; the largest first.</param>
internal sealed record SlidingMass(double Volume, double HullVolume, FailureMode? Mode, Point[][] Slips)
{
    /// <summary>A slip of no depth.</summary>
    public static SlidingMass Skin { get; } = new(0, 0, FailureMode.Shallow, []);

    /// <summary>kN per metre run, if unit weights were given.</summary>
    public double? Weight { get; init; }

    /// <summary>The movement above which a node slides.</summary>
    public double Threshold { get; init; }

    /// <summary>Where it lies. Soil that moves outside this belongs to another face's slide.</summary>
    public Strip Strip { get; init; } = Strip.Whole;

    /// <summary>The corners of the convex hull.</summary>
    public Point[] Hull { get; init; } = [];
}

internal static class FailureModes
{
    /// <summary>The mode as outputs spell it.</summary>
    public static string Word(this FailureMode mode) => mode == FailureMode.Deep ? "deep" : "shallow";
}
