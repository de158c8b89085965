namespace FePlugin.Algebra;

/// <summary>The symbolic work of <see cref="LaneLu"/>, done once for all matrices on one graph.</summary>
internal sealed class LanePattern
{
    /// <summary>Analyses a graph.</summary>
    /// <param name="size">Its nodes, numbered in elimination order.</param>
    /// <param name="edges">Each with its earlier node first. One may repeat.</param>
    public LanePattern(int size, (int First, int Second)[] edges)
    {
        Factor = new(size, Array.ConvertAll(edges, edge => (int[])[edge.First, edge.Second]));
        var (starts, rows) = (Factor.Starts, Factor.Rows);
        var byColumn = edges.Index().ToLookup(edge => edge.Item.First, edge => (edge.Index, edge.Item.Second));
        Entries = [.. Enumerable.Range(0, size).Select(column => byColumn[column].ToArray())];

        var updates = new List<(int, int, int)>[size];
        for (var column = 0; column < size; column++)
            updates[column] = [];
        foreach (var (first, last) in Factor.Panels())
        {
            for (var column = first + 1; column <= last; column++)
                updates[column].Add((first, column - first, Factor.Length(column)));
            for (var p = starts[last]; p < starts[last + 1]; p++)
                updates[rows[p]].Add((first, last - first + 1, starts[last + 1] - p - 1));
        }

        Updates = Array.ConvertAll(updates, list => list.ToArray());
    }

    public SparsePattern Factor { get; }

    /// <summary>For each column, the edges that start there, and their other nodes.</summary>
    public (int Edge, int Row)[][] Entries { get; }

    /// <summary>
    /// For each column, the panels that update it: the first column, how many, and how many of their rows lie below it.
    /// </summary>
    public (int First, int Width, int Below)[][] Updates { get; }
}
