using FePlugin.Exchange.Meshes;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Results;

/// <summary>The displacements of one increment. Whatever the file does not say is null.</summary>
internal sealed class Frame
{
    public int? Step { get; init; }

    public string? StepName { get; init; }

    public int? Increment { get; init; }

    public double? StepTime { get; init; }

    /// <summary>The .odb that a report took it from.</summary>
    public string? Source { get; init; }

    /// <summary>
    /// Nodes as places in <see cref="NodalResults.Labels"/>, each with its displacement. One may occur twice.
    /// </summary>
    public List<(int Node, Point Move)> Moves { get; } = [];
}

/// <summary>The nodal displacements in one result file, with as much of the mesh as the file holds.</summary>
internal sealed class NodalResults(string path)
{
    // Most files list plain numbers from 1 in order, and need no index.
    private Dictionary<Label, int>? places;

    public string Path => path;

    public List<Label> Labels { get; } = [];

    /// <summary>By node; null where the file gives none.</summary>
    public List<Point?> Positions { get; } = [];

    public List<int[]> Elements { get; } = [];

    /// <summary>The whole and converged ones, in order.</summary>
    public List<Frame> Frames { get; } = [];

    /// <summary>Whether the file stops in the middle of something.</summary>
    public bool Truncated { get; set; }

    /// <summary>Whether nodes that do not move are left out, as in the tables of an ABAQUS .dat.</summary>
    public bool OmitsZeros { get; set; }

    /// <summary>Whether the tables are of a named set, which may or may not be every node.</summary>
    public bool OfASet { get; set; }

    /// <summary>Whether each displacement is only a magnitude, held as its x.</summary>
    public bool MagnitudesOnly { get; set; }

    /// <summary>Whether only one of the two components was written.</summary>
    public bool OneComponent { get; set; }

    /// <summary>Whether labels are the solver's own, which differ from the deck's when that has parts.</summary>
    public bool SolverNumbers { get; set; }

    /// <summary>
    /// Whether the solver wrote the file as it went, so that it should reach the last converged increment.
    /// </summary>
    public bool WrittenBySolver { get; init; }

    /// <summary>Metres in one unit of the positions, if the file says.</summary>
    public double? Scale { get; set; }

    /// <summary>The place of a node, which is added if it is new.</summary>
    public int Node(Label label)
    {
        if (places is null && label.Instance.Length == 0 && label.Number >= 1 && label.Number <= Labels.Count + 1)
        {
            if (label.Number > Labels.Count)
                Add(label);
            return label.Number - 1;
        }

        places ??= Labels.Index().ToDictionary(n => n.Item, n => n.Index);
        if (places.TryAdd(label, Labels.Count))
            Add(label);
        return places[label];
    }

    public int Node(int number) => Node(new Label("", number));

    /// <summary>A frame's displacement at every node; null where it has none.</summary>
    public Point?[] Spread(Frame frame)
    {
        var moves = new Point?[Labels.Count];
        foreach (var (node, move) in frame.Moves)
            moves[node] = move;
        return moves;
    }

    private void Add(Label label)
    {
        Labels.Add(label);
        Positions.Add(null);
    }
}
