using FePlugin.Geometry;

namespace FePlugin.Fields;

/// <summary>
/// Finds the points nearest to one of a list, among those that come before it. A k-d tree whose nodes know their
/// earliest point.
/// </summary>
internal sealed class EarlierNeighbours
{
    private readonly Point[] points;

    // The middle of each run of the tree is the node that splits it.
    private readonly int[] tree;
    private readonly int[] earliest;
    private readonly bool[] splitsX;
    private readonly PriorityQueue<int, (float Nearness, int Earliness)> found = new();

    public EarlierNeighbours(Point[] points)
    {
        this.points = points;
        tree = [.. Enumerable.Range(0, points.Length)];
        earliest = new int[points.Length];
        splitsX = new bool[points.Length];
        Build(0, points.Length);
    }

    /// <summary>Up to <paramref name="count"/> of them, the nearest first.</summary>
    public int[] Of(int point, int count)
    {
        Search(0, points.Length, point, count);
        var nearest = new int[found.Count];
        for (var i = nearest.Length - 1; i >= 0; i--)
            nearest[i] = found.Dequeue();
        return nearest;
    }

    private int Build(int from, int to)
    {
        if (from >= to)
            return int.MaxValue;
        var middle = (from + to) / 2;
        var box = Box.Around(tree[from..to].Select(p => points[p]));
        var byX = splitsX[middle] = box.Width >= box.Height;
        var keys = Array.ConvertAll(tree[from..to], p => byX ? points[p].X : points[p].Y);
        keys.AsSpan().Sort(tree.AsSpan(from..to));
        return earliest[middle] = Math.Min(tree[middle], Math.Min(Build(from, middle), Build(middle + 1, to)));
    }

    private void Search(int from, int to, int point, int count)
    {
        var middle = (from + to) / 2;
        if (from >= to || earliest[middle] >= point)
            return;
        var node = tree[middle];
        var lag = points[point] - points[node];

        // Rounded, so that the choice among equals does not hang on the last bit.
        var rank = (-(float)Point.Dot(lag, lag), -node);
        if (node < point && found.Count < count)
            found.Enqueue(node, rank);
        else if (node < point)
            found.EnqueueDequeue(node, rank);

        var beyond = splitsX[middle] ? lag.X : lag.Y;
        var lower = (From: from, To: middle);
        var upper = (From: middle + 1, To: to);
        var (near, far) = beyond < 0 ? (lower, upper) : (upper, lower);
        Search(near.From, near.To, point, count);
        if (found.Count < count || ReachesAsFarAs(beyond))
            Search(far.From, far.To, point, count);
    }

    private bool ReachesAsFarAs(double distance) =>
        found.TryPeek(out _, out var furthest) && (float)(distance * distance) <= -furthest.Nearness;
}
