using FePlugin.Notices;
using FePlugin.Reliability;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Sampling;

/// <summary>Subset simulation over a run folder.</summary>
internal sealed class SubsetPlan(SamplingSpec sampling, RandomSpace space) : SamplingPlan(sampling, space)
{
    private readonly SubsetSimulation simulation = new(sampling.Samples, sampling.Sampler, space.Streams);
    private int taken;

    public override int Last => simulation.Last;

    public override int LastPlain => Spec.Samples;

    public override string Description =>
        Invariant(
            $"subset simulation with {Spec.Samples:N0} samples a level, each level keeping a tenth, seed {Spec.Seed}"
        );

    public override string Assumption =>
        "Pf and the risk come from subset simulation; their intervals allow for the correlation within and between its levels. The statistics of FS and volume are those of its first level alone.";

    /// <summary>The failed states of the last level, with their ancestors in the first.</summary>
    public IEnumerable<(int Number, int Root)> Failures => simulation.Failures;

    public override void Advance(IOutcomeSource outcomes)
    {
        // A job that may yet give a result holds the run up, since every later sample depends on it.
        while (
            simulation.Result is null
            && outcomes.Between(taken + 1, Last).Where(o => !Status.MayPass(o.Status)).ToList() is var batch
            && batch.Count == Last - taken
        )
        {
            taken = Last;
            simulation.Take(
                batch.ConvertAll(outcome => new Evaluation(
                    outcome.Failed is not { } failed
                        ? null
                        : outcome.Fs
                            ?? (failed ? Math.Min(outcome.FsBound!.Value, Math.BitDecrement(1)) : outcome.FsBound),
                    outcome.Mass?.Volume ?? 0
                ))
            );
        }
    }

    public override int? LevelOf(int number) => simulation.LevelOf(number);

    public override Conclusion Conclude(SampleStatistics statistics)
    {
        var (levels, result) = (simulation.Levels.ToList(), simulation.Result);
        var effort = $"{Wording.Count(levels.Count + 1, "level")} and {Wording.Count(Last, "evaluation")}";
        List<Notice> warnings =
            result is null
                ?
                [
                    Invariant(
                        $"The subset simulation has not finished: it is in level {levels.Count + 1}. The same `run` command takes it up again."
                    ),
                ]
            : result.Pf == 0
                ?
                [
                    $"No failure was found in {effort}, which does not make Pf zero. FS hardly fell below {Numerals.Factor(levels.Count > 0 ? levels[^1].Threshold : statistics.Fs.Min ?? 1)}.",
                ]
            : result.PfCov > 0.5
                ?
                [
                    $"Pf has a COV of {Numerals.Percent(result.PfCov)}, so only its order is known. Use more samples a level.",
                ]
            : [];
        return new(
            result ?? new(),
            result?.PfInterval is not { } interval ? "the run is not finished"
                : result.Pf > 0
                    ? $"{effort}; 95 % interval {Numerals.Percent(interval.Low)} to {Numerals.Percent(interval.High)}"
                : $"none failed in {effort}; upper end of the 95 % interval"
        )
        {
            Warnings = warnings,
            Levels = levels,
            Counted = false,
        };
    }

    public override void Normals(int number, Span<double> normals) => simulation.Fill(number, normals);
}
