using FePlugin.Geometry;

namespace FePlugin.Algebra;

/// <summary>Orders the nodes of a plane mesh by nested dissection, so that its factorised matrix stays sparse.</summary>
/// <remarks>The elements are halved, again and again, by the straight cut that crosses the fewest nodes. Those nodes come after both halves.</remarks>
internal sealed class Dissection
{
    private const int Directions = 6;

    private readonly int[][] elements;
    private readonly Point[] centroids;
    private readonly bool[] placed;
    private readonly int[] total;
    private readonly int[] passed;
    private readonly List<int> reversed = [];

    private Dissection(int nodeCount, int[][] elements, Point[] centroids)
    {
        (this.elements, this.centroids) = (elements, centroids);
        (placed, total, passed) = (new bool[nodeCount], new int[nodeCount], new int[nodeCount]);
    }

    /// <summary>The place of each node in the elimination order.</summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="elements">Each element's distinct nodes that carry unknowns. Nodes of no element come first.</param>
    /// <param name="centroids">Each element's centroid.</param>
    public static int[] Order(int nodeCount, int[][] elements, Point[] centroids)
    {
        var dissection = new Dissection(nodeCount, elements, centroids);
        dissection.Split([.. Enumerable.Range(0, elements.Length)]);
        dissection.Place(Enumerable.Range(0, nodeCount));
        var places = new int[nodeCount];
        for (var i = 0; i < nodeCount; i++)
            places[dissection.reversed[i]] = nodeCount - 1 - i;
        return places;
    }

    private void Place(IEnumerable<int> nodes)
    {
        foreach (var node in nodes.Where(n => !placed[n]))
        {
            placed[node] = true;
            reversed.Add(node);
        }
    }

    private void Split(int[] part)
    {
        if (part.Length == 1)
        {
            Place(elements[part[0]]);
            return;
        }

        Count(part, total, +1);
        var best = (Cost: double.MaxValue, Cut: 0, Sorted: part);
        var keys = new double[part.Length];
        for (var direction = 0; direction < Directions; direction++)
        {
            // The slight tilt makes a cut along a row of the grid pass its elements in order.
            var normal = new Point(1, 1e-6).Rotated(180.0 * direction / Directions);
            int[] sorted = [.. part];
            for (var i = 0; i < part.Length; i++)
                keys[i] = Point.Dot(normal, centroids[part[i]]);
            Array.Sort(keys, sorted);
            var (cost, cut) = CheapestCut(sorted);
            if (cost < best.Cost)
                best = (cost, cut, sorted);
        }

        int[] first = best.Sorted[..best.Cut], second = best.Sorted[best.Cut..];
        Count(first, passed, +1);
        Place(first.SelectMany(e => elements[e]).Where(node => passed[node] < total[node]));
        Count(first, passed, -1);
        Count(part, total, -1);
        Split(second);
        Split(first);
    }

    private (double Cost, int Cut) CheapestCut(int[] sorted)
    {
        var best = (Cost: double.MaxValue, Cut: 1);
        var crossed = 0;
        for (var i = 1; i <= sorted.Length; i++)
        {
            foreach (var node in elements[sorted[i - 1]])
            {
                if (++passed[node] == 1 && !placed[node])
                    crossed++;
                if (passed[node] == total[node] && !placed[node])
                    crossed--;
            }

            var share = (double)i / sorted.Length;
            var cost = (crossed + 0.1) / (share * (1 - share));
            if (share is >= 0.2 and <= 0.8 && cost < best.Cost)
                best = (cost, i);
        }

        Count(sorted, passed, -1);
        return best;
    }

    private void Count(int[] part, int[] counts, int change)
    {
        foreach (var e in part)
        {
            foreach (var node in elements[e])
                counts[node] += change;
        }
    }
}
