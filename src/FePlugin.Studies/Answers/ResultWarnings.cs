using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Answers;

/// <summary>What a reader must know before relying on a scenario's results.</summary>
internal static class ResultWarnings
{
    public static IEnumerable<Notice> Of(ScenarioResults results)
    {
        var (statistics, wanted) = (results.Statistics, results.Brief.Wanted);
        if (statistics.Count < wanted || (statistics.AtMeans is null && results.Brief.HasMeanCase))
            yield return Invariant(
                $"The run is not finished: these results are from {statistics.Count:N0} of {wanted:N0} realisations. The same `run` command takes it up again."
            );
        if (statistics.AtMeans is { Failed: null, Status: not Status.Ok } mean)
            yield return $"The case with mean properties has no result ({mean.Status}). {mean.Note}".TrimEnd();
        if (statistics.AtMeans is { Fs: { } fs, FinerFs: { } finer } && finer < 0.98 * fs)
            yield return $"The mesh is coarse: at mean properties FS falls by {Numerals.Percent(1 - finer / fs)} when the elements are halved, so every FS here may be about {Numerals.Percent(2 * (1 - finer / fs))} too high, and Pf too low. Use smaller elements.";
        foreach (var (status, (count, first)) in statistics.OtherStatuses)
            yield return OfStatus(status, count, first);
        if (statistics.WithoutFs > 0)
            yield return $"For {Wording.Count(statistics.WithoutFs, "job")} there are displacements but no history of a reduction, so FS is left empty. It needs the job's .sta and .msg files, and its deck or --ramp.";
        foreach (var (doubt, count) in statistics.Doubts)
            yield return $"{doubt} ({Wording.Count(count, "realisation")})";
        if (
            statistics.Unsolved + statistics.WithoutFs > 0
            && results.Estimate is { Pf: not null, PfBounds: { } bounds }
        )
            yield return $"Pf counts only the solved realisations. It is {Numerals.Percent(bounds.Low)} if the unsolved are all safe, and {Numerals.Percent(bounds.High)} if they all fail.";
        foreach (var warning in results.Conclusion.Warnings)
            yield return warning;
        if (statistics.Rejecting > 0)
            yield return $"In {Wording.Count(statistics.Rejecting, "realisation")}, a trial surface that might have been critical did not converge or was inadmissible; the `rejected` column counts them. Check some with `crosscheck --solver fem`.";
        if (Math.Max(statistics.WorstBalance, statistics.AtMeans?.MassBalanceError ?? 0) is > 0.005 and var imbalance)
            yield return $"The mass balance of the seepage is out by up to {Numerals.Percent(imbalance)}. Check the results with `water.step_scale = 0.5`.";
        if (statistics.FailedWithoutVolume > 0)
            yield return $"{Wording.Count(statistics.FailedWithoutVolume, "failed realisation")} gave no sliding mass, so the risk is a lower bound.";
        if (statistics.Clipped.Realisations > 0)
            yield return Invariant(
                $"In {Wording.Count(statistics.Clipped.Realisations, "realisation")}, {Wording.Count(statistics.Clipped.Values, "element value")} fell outside the valid range, as a negative cohesion does, and were clipped to its end; the `clipped` column counts them. A lognormal or beta distribution stays in range."
            );
        if (statistics.Ravelling > 0 || statistics.AtMeans is { Ravels: true })
        {
            var which =
                statistics.Ravelling > 0
                    ? $"In {Wording.Count(statistics.Ravelling, "realisation")}"
                    : "At mean properties";
            yield return $"{which} the surface ravels: soil with no cohesion runs down the face, in a slip of no depth and no volume, before anything deeper moves. To see deeper slides, give the soil at the face a cohesion of 1 or 2 kPa.";
        }

        if (results.Ends is var (left, right))
        {
            var slack = 0.002 * (right - left);
            var slips = statistics
                .Specimens.Select(s => s.Slips)
                .Concat(statistics.AtMeans?.Mass is { } mass ? [mass.Slips] : [])
                .ToList();
            var cut = slips.Count(slide => slide.Any(slip => slip.Length > 0 && ReachesEnd(slip, left, right, slack)));
            if (cut > 0.1 * slips.Count)
                yield return Invariant(
                    $"In {100.0 * cut / slips.Count:0} % of the cases the sliding mass reaches an end of the section, which then limits its volume and may raise FS. Widen the section."
                );
        }
    }

    // A slope that runs out at its toe has no end there to cut anything short, and a slip never starts at its lowest
    // point.
    private static bool ReachesEnd(Point[] slip, double left, double right, double slack) =>
        slip.Min(p => p.Y) is var lowest
        && (
            (slip[0].X < left + slack && slip[0].Y > lowest + 10 * slack)
            || (slip[^1].X > right - slack && slip[^1].Y > lowest + 10 * slack)
        );

    private static string OfStatus(string status, int count, Outcome first)
    {
        var which =
            count == 1
                ? Invariant($"realisation {first.Number}{(first.Source is null ? "" : $" ({first.Source})")}")
                : Invariant(
                    $"{Wording.Count(count, "realisation")} (the first is number {first.Number}{(first.Source is null ? "" : ", ")}{first.Source})"
                );
        var bound = Invariant($"{(status == Status.AboveRange ? "above" : "below")} {first.FsBound:G3}");
        return first.Failed is { } failed
            ? $"Of {which} it is only known that FS is {bound}. {(count == 1 ? "It counts" : "They count")} as {(failed ? "failed" : "safe")} in Pf, but not in the statistics of FS. {first.Note}".TrimEnd()
            : $"There is no result for {which}: {status}. {first.Note}".TrimEnd();
    }
}
