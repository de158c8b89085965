namespace FePlugin.Seepage;

/// <summary>Chooses when to analyse stability, so as not to miss its lowest point.</summary>
internal static class StabilityTimes
{
    private const int EvenTimes = 12,
        MostEvents = 8;

    /// <summary>
    /// Only the end, unless a level falls or it rains. Then also day 0, the end of each large fall and storm, and days
    /// that crowd where those happen.
    /// </summary>
    public static double[] Choose(double duration, IReadOnlyList<Series> levels, IReadOnlyList<Series> rains)
    {
        // A jump takes a thousandth of the whole, so that the state just after it is analysed.
        var instant = duration / 1000;
        var jumps = levels.SelectMany(level =>
            level.Points.Zip(level.Points.Skip(1)).Where(p => p.First.X == p.Second.X).Select(p => p.First.X + instant)
        );
        double[] days =
        [
            .. levels
                .Concat(rains)
                .SelectMany(s => s.Points.Select(p => p.X))
                .Concat(jumps)
                .Where(day => day > 0 && day < duration)
                .Append(0)
                .Append(duration)
                .Distinct()
                .Order(),
        ];
        var spans = days.Zip(days.Skip(1)).ToList();
        List<double[]> harms =
        [
            .. levels
                .Select(level => spans.Select(s => Math.Max(0, level.At(s.First) - level.At(s.Second))).ToArray())
                .Concat(
                    rains.Select(rain =>
                        spans.Select(s => Math.Max(0, rain.At(s.Second)) * (s.Second - s.First)).ToArray()
                    )
                )
                .Where(harm => harm.Sum() > 0),
        ];
        if (harms.Count == 0)
            return [duration];

        List<double> chosen =
        [
            0,
            duration,
            .. harms.SelectMany(harm =>
                Events(harm).OrderByDescending(e => e.Size).Take(MostEvents).Select(e => days[e.End])
            ),
        ];
        var totals = harms.ConvertAll(harm => harm.Sum());
        var weights = spans
            .Select(
                (s, i) =>
                    (s.Second - s.First) / duration / 2
                    + (
                        s.Second - s.First <= 1.001 * instant && spans.Count < 100
                            ? 0
                            : harms.Select((harm, h) => harm[i] / totals[h]).Sum()
                    )
            )
            .ToList();
        var (reached, whole) = (0.0, weights.Sum());
        foreach (var (span, weight) in spans.Zip(weights))
        {
            for (
                var mark = Math.Floor(reached / whole * EvenTimes) + 1;
                mark * whole / EvenTimes < reached + weight;
                mark++
            )
            {
                var day = Rounded(
                    double.Lerp(span.First, span.Second, (mark * whole / EvenTimes - reached) / weight),
                    (span.Second - span.First) * Math.Min(1, whole / EvenTimes / weight)
                );
                if (
                    chosen.All(other =>
                        Math.Abs(other - day)
                        > 0.3 * (span.Second - span.First) * Math.Min(1, whole / EvenTimes / weight)
                    )
                )
                    chosen.Add(day);
            }

            reached += weight;
        }

        return [.. chosen.Where(day => day <= duration).Distinct().Order()];
    }

    private static double Rounded(double day, double spacing) =>
        Math.Round(day, Math.Clamp(1 - (int)Math.Floor(Math.Log10(spacing * 2)), 0, 12));

    // A fall or a storm ends where its rate drops to nothing; each is given with its size.
    private static IEnumerable<(int End, double Size)> Events(double[] harm)
    {
        var size = 0.0;
        for (var i = 0; i < harm.Length; i++)
        {
            size = harm[i] > 0 ? size + harm[i] : 0;
            if (size > 0)
                yield return (i + 1, i + 1 == harm.Length || harm[i + 1] == 0 ? size : harm[i] / 2);
        }
    }
}
