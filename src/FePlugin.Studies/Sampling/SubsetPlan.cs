using FePlugin.Notices;
using FePlugin.Reliability;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Sampling;

/// <summary>Subset simulation over a run folder.</summary>
internal sealed class SubsetPlan(SamplingSpec sampling, RandomSpace space) : SamplingPlan(sampling, space)
{
    // With a COV above this, only the order of Pf is known.
    private const double RoughCov = 0.5;

    private readonly SubsetSimulation simulation = new(sampling.Samples, sampling.Sampler, space.Streams);
    private int taken;

    public override int Last => simulation.Last;

    public override int LastPlain => Spec.Samples;

    public override Notice Description => new Notice("sampling-subset", Spec.Samples, Spec.Seed);

    public override Notice Assumption => new Notice("interval-of-subset");

    /// <summary>The failed states of the last level, with their ancestors in the first.</summary>
    public IEnumerable<(int Number, int Root)> Failures => simulation.Failures;

    public override void Advance(IOutcomeSource outcomes)
    {
        while (simulation.Result is null)
        {
            // A job that may yet give a result holds the run up, since every later sample depends on it.
            var batch = outcomes.Between(taken + 1, Last).Where(outcome => !Status.MayPass(outcome.Status)).ToList();
            if (batch.Count != Last - taken)
                return;
            taken = Last;
            simulation.Take(batch.ConvertAll(outcome => new Evaluation(RankingFs(outcome), outcome.Mass?.Volume ?? 0)));
        }
    }

    public override int? LevelOf(int number) => simulation.LevelOf(number);

    public override Conclusion Conclude(SampleStatistics statistics)
    {
        var levels = simulation.Levels.ToList();
        var result = simulation.Result;
        var effort = new Notice("subset-effort", levels.Count + 1, Last);
        var lowestReached = levels.Count > 0 ? levels[^1].Threshold : statistics.Fs.Min ?? 1;
        List<Notice> warnings = result switch
        {
            null => [new Notice("subset-unfinished", levels.Count + 1)],
            { Pf: 0 } => [new Notice("subset-no-failure", effort, lowestReached)],
            { PfCov: > RoughCov } => [new Notice("subset-rough", result.PfCov)],
            _ => [],
        };
        var evidence = result switch
        {
            { Pf: > 0, PfInterval: { } interval } => new Notice("evidence-subset", effort, interval.Low, interval.High),
            { PfInterval: not null } => new Notice("evidence-subset-no-failure", effort),
            _ => new Notice("evidence-unfinished"),
        };
        return new(result ?? new(), evidence)
        {
            Warnings = warnings,
            Levels = levels,
            Counted = false,
        };
    }

    public override void Normals(int number, Span<double> normals) => simulation.Fill(number, normals);

    /// <summary>Its FS, or a bound on the right side of 1; null if it has no result.</summary>
    private static double? RankingFs(Outcome outcome) =>
        outcome switch
        {
            { Failed: null } => null,
            { Fs: { } fs } => fs,
            { Failed: true } => Math.Min(outcome.FsBound!.Value, Math.BitDecrement(1)),
            _ => outcome.FsBound,
        };
}
