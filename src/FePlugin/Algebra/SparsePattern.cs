using System.Runtime.CompilerServices;

namespace FePlugin.Algebra;

/// <summary>
/// Where the entries of a symmetric finite element matrix and of its factor L lie. Nodes are numbered in elimination
/// order.
/// </summary>
/// <remarks>
/// The elimination tree gives each row of L as a union of paths (Davis, Direct Methods for Sparse Linear Systems,
/// chapter 4).
/// </remarks>
internal sealed class SparsePattern
{
    /// <summary>The most columns in a panel.</summary>
    public const int Panel = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparsePattern(int size, int[][] elements)
    {
        var touching = new List<int[]>[size];
        for (var node = 0; node < size; node++)
            touching[node] = [];
        foreach (var element in elements)
        {
            foreach (var node in element)
                touching[node].Add(element);
        }

        // The paths are walked once to count each column's rows, and again to list them.
        Size = size;
        var lengths = new int[size];
        WalkPaths(touching, next: lengths, rows: null);
        Starts = new int[size + 1];
        for (var column = 0; column < size; column++)
            Starts[column + 1] = Starts[column] + lengths[column];
        Rows = new int[Starts[size]];
        WalkPaths(touching, next: Starts[..size], Rows);
    }

    public int Size { get; }

    /// <summary>Column j of L, below the diagonal, has the entries from Starts[j] up to Starts[j + 1].</summary>
    public int[] Starts { get; }

    /// <summary>The row of each entry, rising within a column.</summary>
    public int[] Rows { get; }

    /// <summary>How many entries a column has below the diagonal.</summary>
    public int Length(int column) => Starts[column + 1] - Starts[column];

    /// <summary>
    /// Runs of neighbouring columns that share their rows below the last of them, and so update a later column in one
    /// sweep.
    /// </summary>
    public IEnumerable<(int First, int Last)> Panels()
    {
        for (int first = 0, last = 0; first < Size; first = ++last)
        {
            while (last - first + 1 < Panel && SharesRowsWithNext(last))
                last++;
            yield return (first, last);
        }
    }

    /// <summary>The place of an entry below the diagonal.</summary>
    public int Find(int row, int column) =>
        Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], row);

    /// <summary>Visits each entry of L, row by row.</summary>
    /// <param name="touching">The elements at each node.</param>
    /// <param name="next">For each column, a place that moves on by one at each of its entries.</param>
    /// <param name="rows">If given, takes the row of each entry at that place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WalkPaths(List<int[]>[] touching, int[] next, int[]? rows)
    {
        var parent = new int[touching.Length];
        var seenIn = new int[touching.Length];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Climb(int start, int row)
        {
            for (var column = start; column < row && seenIn[column] != row; column = parent[column])
            {
                seenIn[column] = row;
                if (parent[column] < 0)
                    parent[column] = row;
                if (rows is not null)
                    rows[next[column]] = row;
                next[column]++;
            }
        }

        for (var row = 0; row < touching.Length; row++)
        {
            parent[row] = -1;
            seenIn[row] = row;
            foreach (var element in touching[row])
            {
                foreach (var start in element)
                    Climb(start, row);
            }
        }
    }

    private bool SharesRowsWithNext(int column) =>
        Length(column) > 0 && Rows[Starts[column]] == column + 1 && Length(column) == Length(column + 1) + 1;
}
