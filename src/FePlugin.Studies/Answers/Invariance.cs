using FePlugin.Notices;
using FePlugin.Probability;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Answers;

/// <summary>Tells when the realisations are copies of one case, whose count is no evidence of Pf.</summary>
internal static class Invariance
{
    // Of the mean FS. A solver's stopping rule alone scatters FS by less; the least scatter of a real strength gives
    // ten times as much.
    private const double NoiseSd = 1e-3;

    // One realisation this far from the rest has found another mechanism, however rare that is.
    private const double NoiseRange = 5e-3;

    /// <summary>Whether every realisation that has a result has the same FS, but for the solver's noise.</summary>
    public static bool Holds(SampleStatistics statistics)
    {
        var factors = statistics.Fs;
        if (factors.Count < statistics.Failures.Solved || !Holds(factors))
            return false;

        // The later levels of subset simulation are not among the plain samples, and nor is the mean case.
        Outcome?[] others = [statistics.Lowest, statistics.AtMeans];
        return !others.Any(other => Math.Abs(other?.Fs / factors.Mean - 1 ?? 0) > NoiseRange);
    }

    public static bool Holds(RunningMoments factors) =>
        factors.Count > 1
        && factors.Sd <= NoiseSd * factors.Mean
        && factors.Max - factors.Min <= NoiseRange * factors.Mean;

    /// <summary>Names the random keys, if they are known.</summary>
    public static Notice Warning(SampleStatistics statistics, IReadOnlyList<string> randomKeys)
    {
        var idle =
            randomKeys.Count > 0
                ? new Notice("random-keys-play", randomKeys.Select(key => $"`{key}`"), randomKeys.Count)
                : new Notice("what-differs-plays");
        return new Notice("fs-does-not-vary", statistics.Fs.Mean, statistics.Fs.Count, idle);
    }
}
