namespace FePlugin.Algebra;

/// <summary>The Cholesky factor L of a small covariance matrix, by rows.</summary>
/// <remarks>
/// MathNet's throws where rounding makes a pivot negative, as a smooth correlation does. Here a pivot has a floor.
/// </remarks>
internal sealed class Triangle
{
    private readonly double[][] rows;

    /// <summary>Factorises a matrix.</summary>
    /// <param name="size">Its order.</param>
    /// <param name="entry">Gives its lower half.</param>
    /// <param name="jitter">
    /// The fraction by which its diagonal is raised, which is also the least of it that a pivot keeps.
    /// </param>
    public Triangle(int size, Func<int, int, double> entry, double jitter = 1e-12)
    {
        rows = new double[size][];
        for (var i = 0; i < size; i++)
        {
            var row = rows[i] = new double[i + 1];
            for (var j = 0; j < i; j++)
                row[j] = (entry(i, j) - Simd.Dot(row.AsSpan(0, j), rows[j])) / rows[j][j];
            var diagonal = entry(i, i);
            row[i] = Math.Sqrt(Math.Max(diagonal - Simd.Dot(row.AsSpan(0, i), row), 0) + jitter * diagonal);
        }
    }

    public double LogDeterminant => rows.Sum(row => Math.Log(row[^1]));

    /// <summary>L x, which turns independent normals into ones of this covariance.</summary>
    public double[] Times(ReadOnlySpan<double> x)
    {
        var product = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
            product[i] = Simd.Dot(rows[i], x);
        return product;
    }

    /// <summary>Replaces x by L⁻¹x.</summary>
    public void Solve(Span<double> x)
    {
        for (var i = 0; i < rows.Length; i++)
            x[i] = (x[i] - Simd.Dot(x[..i], rows[i])) / rows[i][i];
    }

    /// <summary>Replaces x by L⁻ᵀx.</summary>
    public void SolveTransposed(Span<double> x)
    {
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            var row = rows[i];
            x[i] /= row[i];
            var value = x[i];
            for (var j = 0; j < i; j++)
                x[j] -= row[j] * value;
        }
    }
}
