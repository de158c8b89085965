using FePlugin.Fields;
using FePlugin.Geometry;
using FePlugin.Probability;

namespace FePlugin.Calibration;

/// <summary>
/// A value at a place. Only values of the same <paramref name="Group"/> are compared, as when boreholes give depths but
/// no positions.
/// </summary>
internal readonly record struct Sample(Point Position, double Value, int Group = 0);

/// <summary>The pairs of one direction and class of lag.</summary>
/// <param name="Sector">0 along the bedding, 2 across it, and 1 and 3 between.</param>
/// <param name="Pairs">How many.</param>
/// <param name="Semivariance">Half their mean squared difference.</param>
/// <param name="Distance">Their mean lag, in scales of fluctuation.</param>
/// <param name="Lags">
/// A few of their lags, over which a model is averaged, so that the width of the class does not bias the fit.
/// </param>
internal sealed record LagClass(int Sector, long Pairs, double Semivariance, double Distance, Point[] Lags);

/// <summary>
/// Matheron's estimator in four directions. Lags are scaled by a correlation's lengths first, so that the sectors suit
/// thin layers too.
/// </summary>
internal static class ExperimentalVariogram
{
    public const int Along = 0,
        Across = 2;

    private const int Sectors = 4,
        Classes = 64,
        LagsKept = 12;
    private const long MostPairs = 4_000_000;

    // Classes widen with the lag, since the short lags fix the range.
    private const double Growth = 1.25;

    // As a share of the data's extent. Beyond about half of it, the pairs are few, and all from the edges.
    private const double LongestLag = 0.6;

    public static List<LagClass> Of(IReadOnlyList<Sample> samples, Correlation scaling)
    {
        Point[] bedded = [.. samples.Select(s => scaling.ToBedding(s.Position))];
        var box = Box.Around(samples.Select(s => s.Position));
        var longest = new Point(box.Width / scaling.AlongAxes.X, box.Height / scaling.AlongAxes.Y).Length;
        var sums = new Sum[Sectors * Classes];
        var stride = (int)(1 + (long)samples.Count * samples.Count / 2 / MostPairs);
        for (var i = 0; i < samples.Count; i++)
        {
            for (var j = i + 1 + i % stride; j < samples.Count; j += stride)
            {
                var lag = samples[j].Position - samples[i].Position;
                var isTooLong = Math.Abs(lag.X) > LongestLag * box.Width || Math.Abs(lag.Y) > LongestLag * box.Height;
                if (samples[i].Group != samples[j].Group || isTooLong)
                    continue;
                var turned = bedded[j] - bedded[i];
                var scaled = new Point(turned.X / scaling.Along, turned.Y / scaling.Across);
                var sector = (int)Math.Round(Sectors * (2 + Math.Atan2(scaled.Y, scaled.X) / Math.PI)) % Sectors;
                var classesFromLongest = Math.Log(scaled.Length / longest) / Math.Log(Growth);
                var rank = (int)Math.Clamp(Classes + classesFromLongest, 0, Classes - 1);
                var sum = sums[sector * Classes + rank] ??= new();
                sum.Add(lag, scaled.Length, samples[j].Value - samples[i].Value);
            }
        }

        var fewest = Math.Clamp(samples.Count / 3, 4, 30);
        return [.. sums.Chunk(Classes).SelectMany((classes, sector) => Merge(sector, classes.OfType<Sum>(), fewest))];
    }

    /// <summary>Joins neighbouring classes until each has pairs enough.</summary>
    private static IEnumerable<LagClass> Merge(int sector, IEnumerable<Sum> classes, int fewest)
    {
        var held = new List<Sum>();
        foreach (var sum in classes)
        {
            held.Add(sum);
            var pairs = held.Sum(h => h.Pairs);
            if (pairs < fewest)
                continue;
            Point[] lags =
            [
                .. held.SelectMany(h => h.Lags.Take((int)Math.Ceiling((double)LagsKept * h.Pairs / pairs))),
            ];
            yield return new(
                sector,
                pairs,
                held.Sum(h => h.Squares) / pairs / 2,
                held.Sum(h => h.Distances) / pairs,
                lags
            );
            held.Clear();
        }
    }

    private sealed class Sum
    {
        public long Pairs { get; private set; }

        public double Squares { get; private set; }

        public double Distances { get; private set; }

        /// <summary>An even sample of all that were added (a reservoir).</summary>
        public List<Point> Lags { get; } = [];

        public void Add(Point lag, double distance, double difference)
        {
            Pairs++;
            Squares += difference * difference;
            Distances += distance;
            if (Lags.Count < LagsKept)
            {
                Lags.Add(lag);
                return;
            }

            var slot = default(RandomBits)[Pairs] % (ulong)Pairs;
            if (slot < LagsKept)
                Lags[(int)slot] = lag;
        }
    }
}
