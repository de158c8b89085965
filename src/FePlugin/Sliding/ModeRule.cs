using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.Sliding;

/// <summary>Tells a deep slip from a shallow one by where it passes the toe of its face.</summary>
/// <param name="faces">The faces of the slope.</param>
/// <param name="blur">How exactly a slip can be placed: the size of an element.</param>
internal sealed class ModeRule(IReadOnlyList<SlopeFace> faces, ElementSize blur)
{
    // As a fraction of the face's height. The toe mechanism of Griffiths and Lane's example 2 dips 0.07 on any mesh.
    private const double Dip = 0.08;

    public bool FallsBothWays { get; } = faces.Any(face => face.Direction != faces[0].Direction);

    /// <summary>The face that soil slides down, given its extent and the way that it moves.</summary>
    public SlopeFace FaceOf(Strip slide)
    {
        var (left, right, direction) = slide;
        return faces.MaxBy(f =>
            (f.Direction == direction, HeightWithin(f, left, right), -Math.Abs(f.Toe.X - (left + right) / 2))
        )!;
    }

    /// <param name="slip">From left to right.</param>
    /// <param name="direction">The way that it moves; 0 for towards its lower end.</param>
    public FailureMode? Classify(Point[] slip, int direction = 0)
    {
        if (faces.Count == 0)
            return null;

        if (direction == 0)
            direction = slip[0].Y >= slip[^1].Y ? 1 : -1;
        double left = slip[0].X,
            right = slip[^1].X;
        var face = FaceOf(new(left, right, direction));

        // A slip through the toe is smeared over an element, and on a gentle slope dips a little below it too.
        var beyond = face.Direction > 0 ? right - face.Toe.X : face.Toe.X - left;
        var below = face.Toe.Y - slip.Min(p => p.Y);
        return beyond > Math.Max(1.5 * blur.X, Dip * face.Height) || below > Math.Max(0.75 * blur.Y, Dip * face.Height)
            ? FailureMode.Deep
            : FailureMode.Shallow;
    }

    private static double HeightWithin(SlopeFace face, double left, double right)
    {
        double from = Math.Min(face.Crest.X, face.Toe.X),
            to = Math.Max(face.Crest.X, face.Toe.X);
        var shared = Math.Min(to, right) - Math.Max(from, left);
        if (shared < 0)
            return 0;
        return to > from ? face.Height * shared / (to - from) : face.Height;
    }
}
