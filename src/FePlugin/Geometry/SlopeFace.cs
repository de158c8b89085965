namespace FePlugin.Geometry;

/// <summary>One side of a slope, from its crest to its toe, with any benches between.</summary>
/// <param name="Crest">Where the ground starts to fall.</param>
/// <param name="Toe">Where it ends falling.</param>
/// <param name="Direction">+1 when the ground falls to the right, −1 when it falls to the left.</param>
internal sealed record SlopeFace(Point Crest, Point Toe, int Direction)
{
    public double Height => Crest.Y - Toe.Y;

    /// <summary>The faces of a ground line. Bumps under a twentieth of its relief are roughness, not faces.</summary>
    public static List<SlopeFace> Find(Profile ground)
    {
        var bounds = Box.Around(ground.Points);
        var faces = new List<SlopeFace>();
        if (bounds.Height <= 1e-6 * bounds.Width)
            return faces;
        var line = Shapes.Simplify(ground.Points, 0.01 * Math.Min(bounds.Height, bounds.Width));
        foreach (var direction in (int[])[1, -1])
        {
            var path = direction > 0 ? line : [.. line.Reverse()];
            faces.AddRange(Descents(path, 0.05 * bounds.Height).Select(descent => Trim(descent, direction)));
        }

        return [.. faces.OrderBy(f => f.Toe.X)];
    }

    /// <summary>
    /// The faces that end at toes the user names: each takes the crest and direction of the nearest face found.
    /// </summary>
    public static List<SlopeFace> At(IEnumerable<Point> toes, Profile ground)
    {
        var found = Find(ground);
        return found.Count == 0
            ? found
            : [.. toes.Select(toe => found.MinBy(f => toe.DistanceTo(f.Crest, f.Toe))! with { Toe = toe })];
    }

    private static IEnumerable<Point[]> Descents(Point[] path, double roughness)
    {
        int peak = 0,
            foot = 0;
        for (var i = 1; i <= path.Length; i++)
        {
            var fell = path[peak].Y - path[foot].Y > roughness;
            if (i == path.Length || (fell && path[i].Y > path[foot].Y + roughness))
            {
                if (fell)
                    yield return path[peak..(foot + 1)];
                peak = foot = i;
            }
            else if (path[i].Y >= path[peak].Y)
                peak = foot = i;
            else if (path[i].Y < path[foot].Y)
                foot = i;
        }
    }

    // Gently falling ground behind the crest and beyond the toe is not part of the face.
    private static SlopeFace Trim(Point[] descent, int direction)
    {
        var angles = descent.Zip(descent.Skip(1), (a, b) => Math.Atan2(a.Y - b.Y, Math.Abs(b.X - a.X))).ToList();
        var steep = 0.25 * Math.Min(angles.Max(), Math.PI / 4);
        return new(
            descent[angles.FindIndex(a => a >= steep)],
            descent[angles.FindLastIndex(a => a >= steep) + 1],
            direction
        );
    }
}
