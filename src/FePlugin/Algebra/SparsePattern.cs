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
        (Size, Starts, Rows) = (size, new int[size + 1], []);
        int[] parent = new int[size],
            seenIn = new int[size],
            next = new int[size];
        foreach (var listing in (ReadOnlySpan<bool>)[false, true])
        {
            for (var row = 0; row < size; row++)
            {
                (parent[row], seenIn[row]) = (-1, row);
                foreach (var element in touching[row])
                {
                    foreach (var start in element)
                    {
                        for (var column = start; column < row && seenIn[column] != row; column = parent[column])
                        {
                            (seenIn[column], parent[column]) = (row, parent[column] < 0 ? row : parent[column]);
                            if (listing)
                                Rows[next[column]] = row;
                            next[column]++;
                        }
                    }
                }
            }

            if (listing)
                break;
            for (var column = 0; column < size; column++)
                (Starts[column + 1], next[column]) = (Starts[column] + next[column], Starts[column]);
            Rows = new int[Starts[size]];
        }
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
            while (
                last - first + 1 < Panel
                && Length(last) > 0
                && Rows[Starts[last]] == last + 1
                && Length(last) == Length(last + 1) + 1
            )
                last++;
            yield return (first, last);
        }
    }

    /// <summary>The place of an entry below the diagonal.</summary>
    public int Find(int row, int column) =>
        Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], row);
}
