using System.Runtime.CompilerServices;

namespace FePlugin.Sliding;

/// <summary>
/// k-means with two clusters in one dimension, where the best split is found exactly from a sort and running sums.
/// </summary>
internal static class TwoMeans
{
    // Three digits of this size cover a key.
    private const int DigitBits = 11;
    private const int LargestDigit = (1 << DigitBits) - 1;

    /// <summary>
    /// The value midway between the two clusters' means, which separates them; null if all values are equal.
    /// </summary>
    /// <param name="values">The values to split.</param>
    /// <param name="weights">How much each counts. Those of no weight are left out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? Threshold(double[] values, double[] weights)
    {
        var order = Order(values);
        double[] sorted = new double[values.Length],
            weight = new double[values.Length];
        for (var i = 0; i < order.Length; i++)
        {
            sorted[i] = values[order[i]];
            weight[i] = weights[order[i]];
        }

        double total = 0,
            totalMoment = 0;
        for (var i = 0; i < sorted.Length; i++)
        {
            total += weight[i];
            totalMoment += weight[i] * sorted[i];
        }

        // The least spread within the clusters is the greatest spread between them.
        double below = 0,
            moment = 0,
            best = 0;
        double? threshold = null;
        for (var i = 0; i + 1 < sorted.Length; i++)
        {
            below += weight[i];
            moment += weight[i] * sorted[i];
            if (sorted[i] == sorted[i + 1] || below == 0 || total - below < 1e-12 * total)
                continue;
            double slow = moment / below,
                fast = (totalMoment - moment) / (total - below);
            var between = below * (total - below) * (fast - slow) * (fast - slow);
            if (between > best)
            {
                best = between;
                threshold = (slow + fast) / 2;
            }
        }

        return threshold;
    }

    // A radix sort by the upper half of each value's bits, which leaves only a few ties to compare.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Order(double[] values)
    {
        int[] order = new int[values.Length],
            spare = new int[values.Length];
        var keys = new uint[values.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            var bits = BitConverter.DoubleToInt64Bits(values[i] + 0.0);
            var rising = bits ^ ((bits >> 63) | long.MinValue);
            keys[i] = (uint)(rising >> 32);
            order[i] = i;
        }

        Span<int> starts = stackalloc int[LargestDigit + 2];
        for (var shift = 0; shift < 32; shift += DigitBits)
        {
            starts.Clear();
            foreach (var key in keys)
                starts[(int)((key >> shift) & LargestDigit) + 1]++;
            for (var digit = 1; digit < starts.Length; digit++)
                starts[digit] += starts[digit - 1];
            foreach (var i in order)
                spare[starts[(int)((keys[i] >> shift) & LargestDigit)]++] = i;
            (order, spare) = (spare, order);
        }

        for (int first = 0, end; first < order.Length; first = end)
        {
            var alike = true;
            for (end = first + 1; end < order.Length && keys[order[end]] == keys[order[first]]; end++)
                alike &= values[order[end]] == values[order[first]];
            if (!alike)
                SortRun(order.AsSpan(first..end), values);
        }

        return order;
    }

    private static void SortRun(Span<int> run, double[] values) => run.Sort((a, b) => values[a].CompareTo(values[b]));
}
