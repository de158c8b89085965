using System.Runtime.CompilerServices;
using FePlugin.Geometry;

namespace FePlugin.Library;

/// <summary>Checks the plain arrays that the public types take.</summary>
internal static class Columnar
{
    /// <summary>Two columns as points.</summary>
    public static Point[] Points(
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        int? count = null,
        [CallerArgumentExpression(nameof(x))] string xName = "",
        [CallerArgumentExpression(nameof(y))] string yName = ""
    )
    {
        foreach (var (values, name) in new[] { (x, xName), (y, yName) })
        {
            ArgumentNullException.ThrowIfNull(values, name);
            count ??= values.Count;
            if (values.Count == 0 || values.Count != count || !values.All(double.IsFinite))
                throw new ArgumentException(
                    Invariant($"Give one finite number for each of the {count} points, and at least one point."),
                    name
                );
        }

        return [.. x.Zip(y, (a, b) => new Point(a, b))];
    }
}
