using FePlugin.Geometry;

namespace FePlugin.Exchange.Meshes;

/// <summary>A position or a direction as a file gives it.</summary>
internal readonly record struct FilePoint(double X, double Y, double Z)
{
    /// <summary>By axis, from 0.</summary>
    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };
}

/// <summary>The two axes of a file that become x and y of the section, from 0.</summary>
internal sealed record MeshPlane(int Across, int Up)
{
    public const string NoneFits = "The nodes do not lie in the x-y plane, nor in x-z or y-z.";
    public const string Mend = "Draw the section in x and y, with y up; or in x and z, with z up.";

    private const string Axes = "xyz";

    // A smaller range along an axis, as a fraction of the mesh's diagonal, is a drawing's rounding.
    private const double MostDepth = 1e-4;

    public static MeshPlane Xy { get; } = new(0, 1);

    public char AcrossName => Axes[Across];

    public char UpName => Axes[Up];

    /// <summary>The axis that points out of it.</summary>
    public int Normal => 3 - Across - Up;

    /// <summary>The one that holds all of these nodes; null if none does.</summary>
    public static MeshPlane? Of(IReadOnlyCollection<FilePoint> nodes)
    {
        double RangeAlong(int axis) => nodes.Max(node => node[axis]) - nodes.Min(node => node[axis]);

        if (nodes.Count == 0)
            return Xy;
        double[] ranges = [RangeAlong(0), RangeAlong(1), RangeAlong(2)];
        var diagonal = Math.Sqrt(ranges.Sum(range => range * range));
        MeshPlane[] planes = [Xy, new(0, 2), new(1, 2)];
        return Array.Find(planes, plane => ranges[plane.Normal] <= MostDepth * diagonal);
    }

    public Point Flatten(FilePoint point) => new(point[Across], point[Up]);

    public override string ToString() => $"{AcrossName}-{UpName}";
}
