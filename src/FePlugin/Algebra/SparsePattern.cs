namespace FePlugin.Algebra;

/// <summary>Where the entries of a symmetric finite element matrix and of its factor L lie. Nodes are numbered in elimination order.</summary>
/// <remarks>The elimination tree gives each row of L as a union of paths (Davis, Direct Methods for Sparse Linear Systems, chapter 4).</remarks>
internal sealed class SparsePattern
{
    public SparsePattern(int size, IEnumerable<int[]> elements)
    {
        Size = size;
        var earlier = new List<int>[size];
        for (var i = 0; i < size; i++)
            earlier[i] = [];
        foreach (var element in elements)
        {
            foreach (var i in element)
            {
                foreach (var j in element)
                {
                    if (j < i)
                        earlier[i].Add(j);
                }
            }
        }

        var parent = new int[size];
        var seenIn = new int[size];
        var columns = new List<int>[size];
        for (var row = 0; row < size; row++)
        {
            (parent[row], seenIn[row], columns[row]) = (-1, row, []);
            foreach (var start in earlier[row])
            {
                for (var column = start; seenIn[column] != row; column = parent[column])
                {
                    seenIn[column] = row;
                    columns[column].Add(row);
                    if (parent[column] < 0)
                        parent[column] = row;
                }
            }
        }

        Starts = new int[size + 1];
        for (var column = 0; column < size; column++)
            Starts[column + 1] = Starts[column] + columns[column].Count;
        Rows = new int[Starts[size]];
        for (var column = 0; column < size; column++)
            columns[column].CopyTo(Rows, Starts[column]);
    }

    public int Size { get; }

    /// <summary>Column j of L, below the diagonal, has the entries from Starts[j] up to Starts[j + 1].</summary>
    public int[] Starts { get; }

    /// <summary>The row of each entry, rising within a column.</summary>
    public int[] Rows { get; }

    /// <summary>The place of an entry below the diagonal.</summary>
    public int Find(int row, int column) => Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], row);
}
