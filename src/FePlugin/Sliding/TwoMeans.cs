namespace FePlugin.Sliding;

/// <summary>k-means with two clusters in one dimension, where the best split is found exactly from a sort and running sums.</summary>
internal static class TwoMeans
{
    /// <summary>The value midway between the two clusters' means, which separates them; null if all values are equal.</summary>
    /// <param name="values">The values to split.</param>
    /// <param name="weights">How much each counts. Those of no weight are left out.</param>
    public static double? Threshold(double[] values, double[] weights)
    {
        double[] sorted = [.. values], weight = [.. weights];
        Array.Sort(sorted, weight);
        double total = 0, totalMoment = 0;
        for (var i = 0; i < sorted.Length; i++)
            (total, totalMoment) = (total + weight[i], totalMoment + weight[i] * sorted[i]);

        // The least spread within the clusters is the greatest spread between them.
        double below = 0, moment = 0, best = 0;
        double? threshold = null;
        for (var i = 0; i + 1 < sorted.Length; i++)
        {
            (below, moment) = (below + weight[i], moment + weight[i] * sorted[i]);
            if (sorted[i] == sorted[i + 1] || below == 0 || total - below < 1e-12 * total)
                continue;
            double slow = moment / below, fast = (totalMoment - moment) / (total - below);
            var between = below * (total - below) * (fast - slow) * (fast - slow);
            if (between > best)
                (best, threshold) = (between, (slow + fast) / 2);
        }

        return threshold;
    }
}
