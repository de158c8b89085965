namespace FePlugin.Seepage;

/// <summary>Chooses when to analyse stability, so as not to miss its lowest point.</summary>
internal static class StabilityTimes
{
    private const int EvenTimes = 12,
        MostEvents = 8;

    // A day is not added within this share of the spacing there from one that is already chosen.
    private const double LeastGap = 0.3;

    /// <summary>
    /// Only the end, unless a level falls or it rains. Then also day 0, the end of each large fall and storm, and days
    /// that crowd where those happen.
    /// </summary>
    public static double[] Choose(double duration, IReadOnlyList<Series> levels, IReadOnlyList<Series> rains)
    {
        // A jump takes a thousandth of the whole, so that the state just after it is analysed.
        var instant = duration / 1000;
        var days = TurningDays(duration, instant, levels, rains);
        var spans = days.Zip(days.Skip(1), (from, to) => new Period(from, to)).ToList();

        // For each level and each rain, the harm done in each span.
        double[] Falls(Series level) => [.. spans.Select(span => Math.Max(0, level.At(span.From) - level.At(span.To)))];
        double[] Depths(Series rain) => [.. spans.Select(span => Math.Max(0, rain.At(span.To)) * span.Length)];
        var harms = levels.Select(Falls).Concat(rains.Select(Depths)).Where(harm => harm.Sum() > 0).ToList();
        if (harms.Count == 0)
            return [duration];

        var largest = harms.SelectMany(harm => Events(harm).OrderByDescending(e => e.Size).Take(MostEvents));
        List<double> chosen = [0, duration, .. largest.Select(e => days[e.End])];
        AddEvenly(chosen, spans, Weights(spans, harms, duration, instant));
        return [.. chosen.Where(day => day <= duration).Distinct().Order()];
    }

    /// <summary>The start, the end, and the days between on which a series turns or has just jumped.</summary>
    private static double[] TurningDays(
        double duration,
        double instant,
        IReadOnlyList<Series> levels,
        IReadOnlyList<Series> rains
    )
    {
        var turns = levels.Concat(rains).SelectMany(series => series.Points).Select(point => point.X);
        var legs = levels.SelectMany(level => level.Points.Zip(level.Points.Skip(1)));
        var afterJumps = legs.Where(leg => leg.First.X == leg.Second.X).Select(leg => leg.First.X + instant);
        var between = turns.Concat(afterJumps).Where(day => day > 0 && day < duration);
        return [.. between.Append(0).Append(duration).Distinct().Order()];
    }

    /// <summary>Each span's claim on the days: half its share of the time, and its share of each harm.</summary>
    private static List<double> Weights(List<Period> spans, List<double[]> harms, double duration, double instant)
    {
        var totals = harms.ConvertAll(harm => harm.Sum());
        double Weight(Period span, int place)
        {
            var isJump = span.Length <= 1.001 * instant && spans.Count < 100;
            var forHarm = isJump ? 0 : harms.Select((harm, h) => harm[place] / totals[h]).Sum();
            return span.Length / duration / 2 + forHarm;
        }

        return [.. spans.Select(Weight)];
    }

    /// <summary>Adds the days that cut the whole weight into equal parts.</summary>
    private static void AddEvenly(List<double> chosen, List<Period> spans, List<double> weights)
    {
        var whole = weights.Sum();
        var reached = 0.0;
        foreach (var (span, weight) in spans.Zip(weights))
        {
            var shareOfSpan = Math.Min(1, whole / EvenTimes / weight);
            var leastGap = LeastGap * span.Length * shareOfSpan;
            var firstMark = Math.Floor(reached / whole * EvenTimes) + 1;
            for (var mark = firstMark; mark * whole / EvenTimes < reached + weight; mark++)
            {
                var fraction = (mark * whole / EvenTimes - reached) / weight;
                var day = Rounded(double.Lerp(span.From, span.To, fraction), spacing: span.Length * shareOfSpan);
                if (chosen.All(other => Math.Abs(other - day) > leastGap))
                    chosen.Add(day);
            }

            reached += weight;
        }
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
            var ends = i + 1 == harm.Length || harm[i + 1] == 0;
            if (size > 0)
                yield return (i + 1, ends ? size : harm[i] / 2);
        }
    }

    private readonly record struct Period(double From, double To)
    {
        public double Length => To - From;
    }
}
