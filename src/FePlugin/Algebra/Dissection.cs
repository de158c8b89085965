using System.Runtime.CompilerServices;
using FePlugin.Geometry;

namespace FePlugin.Algebra;

/// <summary>
/// Orders the nodes of a plane mesh by nested dissection, so that its factorised matrix stays sparse.
/// </summary>
/// <remarks>
/// The elements are halved, again and again, by the straight cut that crosses the fewest nodes. Those nodes come after
/// both halves.
/// </remarks>
internal sealed class Dissection
{
    private const int Directions = 4;

    private readonly int[][] elements;

    // The elements, sorted along each direction. A part is the same stretch of every one of these.
    private readonly int[][] sorted = new int[Directions][];
    private readonly int[] spare;
    private readonly bool[] inFirstHalf;
    private readonly int[] total;
    private readonly int[] passed;

    // −1 until a node is placed. Places are given from the last.
    private readonly int[] places;
    private int unplaced;

    private Dissection(int nodeCount, int[][] elements, Point[] centroids)
    {
        this.elements = elements;
        spare = new int[elements.Length];
        inFirstHalf = new bool[elements.Length];
        total = new int[nodeCount];
        passed = new int[nodeCount];
        places = new int[nodeCount];
        unplaced = nodeCount;
        Array.Fill(places, -1);
        for (var direction = 0; direction < Directions; direction++)
        {
            // The slight tilt makes a cut along a row of the grid pass its elements in order.
            var normal = new Point(1, 1e-6).Rotated(180.0 * direction / Directions);
            var distances = Array.ConvertAll(centroids, centroid => Point.Dot(normal, centroid));
            sorted[direction] = [.. Enumerable.Range(0, elements.Length)];
            Array.Sort(distances, sorted[direction]);
        }
    }

    /// <summary>The place of each node in the elimination order.</summary>
    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="elements">
    /// Each element's distinct nodes that carry unknowns. Nodes of no element come first.
    /// </param>
    /// <param name="centroids">Each element's centroid.</param>
    public static int[] Order(int nodeCount, int[][] elements, Point[] centroids)
    {
        var dissection = new Dissection(nodeCount, elements, centroids);
        dissection.Split(0, elements.Length);
        for (var node = 0; node < nodeCount; node++)
            dissection.Place(node);
        return dissection.places;
    }

    private void Place(int node)
    {
        if (places[node] < 0)
            places[node] = --unplaced;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int start, int length)
    {
        if (length <= 1)
        {
            Array.ForEach(length == 1 ? elements[sorted[0][start]] : [], Place);
            return;
        }

        Count(sorted[0].AsSpan(start, length), total, +1);
        var best = (Cost: double.MaxValue, Cut: 0, Direction: 0);
        for (var direction = 0; direction < Directions; direction++)
        {
            var (cost, cut) = CheapestCut(sorted[direction].AsSpan(start, length));
            if (cost < best.Cost)
                best = (cost, cut, direction);
        }

        var part = sorted[best.Direction].AsSpan(start, length);
        Count(part[..best.Cut], passed, +1);
        for (var i = 0; i < length; i++)
        {
            inFirstHalf[part[i]] = i < best.Cut;
            foreach (var node in i < best.Cut ? elements[part[i]] : [])
            {
                if (passed[node] < total[node])
                    Place(node);
            }
        }

        Count(part[..best.Cut], passed, -1);
        Count(part, total, -1);
        foreach (var order in sorted)
            Halve(order.AsSpan(start, length), best.Cut);
        Split(start + best.Cut, length - best.Cut);
        Split(start, best.Cut);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Cost, int Cut) CheapestCut(ReadOnlySpan<int> part)
    {
        var best = (Cost: double.MaxValue, Cut: 1);
        var crossed = 0;

        // Each half must have at least a fifth of the elements.
        var most = (int)(0.8 * part.Length);
        for (var i = 1; i <= most; i++)
        {
            foreach (var node in elements[part[i - 1]])
            {
                var met = ++passed[node];
                var opens = met == 1 ? 1 : 0;
                var closes = met == total[node] ? 1 : 0;
                crossed += places[node] < 0 ? opens - closes : 0;
            }

            var balance = (double)i * (part.Length - i);
            if (5 * i >= part.Length && crossed + 0.1 < best.Cost * balance)
                best = ((crossed + 0.1) / balance, i);
        }

        Count(part[..most], passed, -1);
        return best;
    }

    /// <summary>Moves the first half to the front, and keeps the order within each half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(Span<int> part, int cut)
    {
        var first = 0;
        foreach (var e in part)
            spare[inFirstHalf[e] ? first++ : cut++] = e;
        spare.AsSpan(0, part.Length).CopyTo(part);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<int> part, int[] counts, int change)
    {
        foreach (var e in part)
        {
            foreach (var node in elements[e])
                counts[node] += change;
        }
    }
}
