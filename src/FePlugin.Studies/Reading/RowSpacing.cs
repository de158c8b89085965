using FePlugin.Exchange.Tables;

namespace FePlugin.Studies.Reading;

/// <summary>How far apart the rows of a record are, and so how long each of them lasts.</summary>
/// <param name="Step">The usual time from one row to the next, in days.</param>
/// <param name="IsEven">Whether every row comes about one step after the last.</param>
/// <param name="IsMostlyEven">Whether most do, so that the others follow gaps.</param>
internal sealed record RowSpacing(double Step, bool IsEven, bool IsMostlyEven)
{
    // Months differ by this much, as do the days on which clocks change and hours rounded to 0.04 days.
    private const double Unevenness = 0.26;

    public bool IsDaily => Math.Abs(Step - 1) < Timeline.Instant;

    public static RowSpacing Of(List<SeriesRow> rows)
    {
        var steps = rows.Zip(rows.Skip(1), (from, to) => to.Day - from.Day).ToList();
        if (steps.Count == 0)
            return new(Step: 1, IsEven: false, IsMostlyEven: false);
        var commonest = steps.GroupBy(Timeline.WholeSeconds).OrderBy(g => g.Key).MaxBy(group => group.Count())!.First();
        var usual = steps.Count(step => IsAbout(step, commonest));

        // A list of wet days alone has steps of any length. Longer periods show as steps that are alike.
        var isLong = commonest > 1 + Unevenness;
        if (isLong && (usual < steps.Count || steps.Count == 1))
            return new(Step: 1, IsEven: false, IsMostlyEven: false);
        return new(commonest, IsEven: usual == steps.Count, IsMostlyEven: 2 * usual > steps.Count);
    }

    /// <summary>When a row ends: with the next one, unless that comes after a gap.</summary>
    public double EndOf(double day, double? next) =>
        next is { } then && then - day <= Step * (1 + Unevenness) ? then : day + Step;

    private static bool IsAbout(double step, double usual) => Math.Abs(step - usual) <= Unevenness * usual;
}
