namespace FePlugin.Algebra;

/// <summary>The symbolic work of <see cref="LaneLu"/>, done once for all matrices on one graph.</summary>
internal sealed class LanePattern
{
    /// <summary>The most columns of the factor that are swept together.</summary>
    public const int Panel = 4;

    /// <summary>Analyses a graph.</summary>
    /// <param name="size">Its nodes, numbered in elimination order.</param>
    /// <param name="edges">Each with its earlier node first. One may repeat.</param>
    public LanePattern(int size, (int First, int Second)[] edges)
    {
        Factor = new(size, edges.Select(edge => (int[])[edge.First, edge.Second]));
        var (starts, rows) = (Factor.Starts, Factor.Rows);
        var byColumn = edges.Index().ToLookup(edge => edge.Item.First, edge => (edge.Index, edge.Item.Second));
        Entries = [.. Enumerable.Range(0, size).Select(column => byColumn[column].ToArray())];

        // Neighbouring columns with the same rows form a panel, which updates a later column in one sweep.
        var updates = new List<(int, int, int)>[size];
        for (var column = 0; column < size; column++)
            updates[column] = [];
        int Length(int column) => starts[column + 1] - starts[column];
        for (int first = 0, last; first < size; first = last + 1)
        {
            for (last = first; last - first + 1 < Panel && Length(last) > 0 && rows[starts[last]] == last + 1 && Length(last) == Length(last + 1) + 1; last++)
                updates[last + 1].Add((first, last - first + 1, Length(last + 1)));
            for (var p = starts[last]; p < starts[last + 1]; p++)
                updates[rows[p]].Add((first, last - first + 1, starts[last + 1] - p - 1));
        }

        Updates = Array.ConvertAll(updates, list => list.ToArray());
    }

    public SparsePattern Factor { get; }

    /// <summary>For each column, the edges that start there, and their other nodes.</summary>
    public (int Edge, int Row)[][] Entries { get; }

    /// <summary>For each column, the panels that update it: the first column, how many, and how many of their rows lie below it.</summary>
    public (int First, int Width, int Below)[][] Updates { get; }
}
