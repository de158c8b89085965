using System.Runtime.CompilerServices;
using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.StrengthReduction;

/// <summary>
/// Where a mechanism shears. The fewer elements share in that, the more the mesh overstates FS: n of them, by about
/// 1/n.
/// </summary>
internal sealed class ShearBand
{
    private readonly double[] shear;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ShearBand(Discretisation grid, Point[] mechanism)
    {
        Mesh = grid.Quadratic;
        shear = new double[grid.ElementCount];
        double sum = 0,
            squares = 0;
        for (var e = 0; e < shear.Length; e++)
        {
            shear[e] = grid.Shear(e, mechanism);
            (sum, squares) = (sum + shear[e], squares + shear[e] * shear[e]);
        }

        Elements = sum * sum / squares;
    }

    public QuadraticMesh Mesh { get; }

    /// <summary>How many elements shear, in effect: (Σs)²/Σs², which is n where n of them shear alike.</summary>
    public double Elements { get; }

    /// <summary>The fewest elements that hold 95 % of the shear.</summary>
    public IEnumerable<int> Core()
    {
        var left = 0.95 * shear.Sum();
        foreach (var e in Enumerable.Range(0, shear.Length).OrderByDescending(e => shear[e]).TakeWhile(_ => left > 0))
        {
            left -= shear[e];
            yield return e;
        }
    }
}
