using FePlugin.Probability;

namespace FePlugin.Reliability;

/// <summary>What subset simulation needs to know of a solved realisation.</summary>
/// <param name="Fs">Its FS, or a bound that settles failure; null if it has no result.</param>
/// <param name="Volume">Of its sliding mass.</param>
internal readonly record struct Evaluation(double? Fs, double Volume);

/// <summary>
/// Subset simulation (Au &amp; Beck 2001) with adaptive conditional sampling (Papaioannou et al. 2015).
/// </summary>
/// <remarks>
/// It asks for realisations in batches, and depends only on the seed and on their evaluations. So a run is resumed by
/// giving it the stored ones again.
/// </remarks>
internal sealed class SubsetSimulation(int samples, NormalSampler sampler, IReadOnlyList<NormalStream> streams)
{
    /// <summary>Each level keeps one sample in this many, so the last reaches a Pf of 1e-12.</summary>
    public const int ChainLength = 10,
        MostLevels = 12;

    // By number from 1: the state that each proposal started from, and the size of its step.
    private readonly List<(State? From, double Step, int Level)> proposals =
    [
        .. Enumerable.Repeat<(State?, double, int)>((null, 1, 1), samples),
    ];
    private readonly List<(double Threshold, double Probability, double Variance)> passed = [];
    private List<State>[] chains = [];
    private double step = 0.6;
    private double doubt;
    private int taken;

    /// <summary>The last realisation asked for so far.</summary>
    public int Last => proposals.Count;

    /// <summary>Null until it has ended.</summary>
    public FailureEstimate? Result { get; private set; }

    /// <summary>
    /// For each level passed, the FS under which the next one samples, and the probability of being under it.
    /// </summary>
    public IEnumerable<(double Threshold, double Probability)> Levels =>
        passed.Select(level => (level.Threshold, level.Probability));

    /// <summary>
    /// The failed states of the last level, each as often as its chain stood on it, with its ancestor in the first
    /// level.
    /// </summary>
    public IEnumerable<(int Number, int Root)> Failures =>
        chains
            .SelectMany(chain => chain)
            .Where(state => state.Evaluation.Fs < 1)
            .Select(state => (state.Number, state.Root));

    private double Reached => passed.Count > 0 ? passed[^1].Probability : 1;

    /// <summary>The level, from 1, that a realisation was proposed for.</summary>
    public int LevelOf(int number) => proposals[number - 1].Level;

    /// <summary>
    /// The normals of a realisation that has been asked for. They are rebuilt along its chain, which costs less than
    /// keeping them.
    /// </summary>
    public void Fill(int number, Span<double> normals)
    {
        var (from, size, _) = proposals[number - 1];
        sampler.Fill(number, streams, normals);
        if (from is null)
            return;
        var earlier = new double[streams.Sum(stream => stream.Count)];
        Fill(from.Number, earlier);
        for (var i = 0; i < earlier.Length; i++)
            normals[i] = Math.Sqrt(1 - size * size) * earlier[i] + size * normals[i];
    }

    /// <summary>
    /// Takes the evaluations of the batch that was last asked for, in order, and asks for the next unless it has ended.
    /// </summary>
    public void Take(IReadOnlyList<Evaluation> batch)
    {
        var first = taken + 1;
        taken += batch.Count;
        doubt += Reached * batch.Count(r => r.Fs is null) / samples;
        if (passed.Count == 0)
            chains =
            [
                .. batch
                    .Select((evaluation, i) => new List<State> { new(first + i, first + i, evaluation) })
                    .Where(chain => chain[0].Evaluation.Fs is not null),
            ];
        else
        {
            foreach (var (c, chain) in chains.Index())
                chain.Add(batch[c].Fs <= passed[^1].Threshold ? new(first + c, chain[0].Root, batch[c]) : chain[^1]);

            // Steps grow or shrink towards the acceptance rate of 0.44 that mixes best.
            var accepted = chains.Average(chain => chain[^1].Number >= first ? 1.0 : 0);
            step = Math.Clamp(step * Math.Exp((accepted - 0.44) / Math.Sqrt(chains[0].Count - 1)), 0.01, 1);
        }

        if (passed.Count == 0 || chains[0].Count == ChainLength)
            EndLevel();
        if (Result is null)
            proposals.AddRange(chains.Select(chain => ((State?)chain[^1], step, passed.Count + 1)));
    }

    private void EndLevel()
    {
        var states = chains.SelectMany(chain => chain).OrderBy(state => state.Evaluation.Fs).ToList();
        var kept = samples / ChainLength;
        var threshold =
            states.Count > kept ? (states[kept - 1].Evaluation.Fs + states[kept].Evaluation.Fs)!.Value / 2 : 0;
        var seeds = states.Take(kept).ToList();

        // Many samples may share one FS: the bound of a ramp, or a slip that nothing random bears on. A threshold there
        // would let in far more than a tenth, so the next level lies just under it, and its fewer seeds start several
        // chains each.
        if (
            states.Count > kept
            && states.Where(state => state.Evaluation.Fs == threshold).DistinctBy(state => state.Number).Count() > 1
        )
        {
            threshold = Math.BitDecrement(threshold);
            seeds = [.. seeds.Where(state => state.Evaluation.Fs <= threshold).OrderBy(state => state.Number)];
        }

        if (
            threshold < 1
            || seeds.Count == 0
            || passed.Count == MostLevels - 1
            || (passed.Count > 0 && threshold >= passed[^1].Threshold)
        )
        {
            Result = Conclude(states);
            return;
        }

        passed.Add(
            (
                threshold,
                Reached * seeds.Count / states.Count,
                Variance(state => state.Evaluation.Fs <= threshold ? 1 : 0)
            )
        );
        chains = [.. Enumerable.Range(0, kept).Select(c => new List<State> { seeds[c % seeds.Count] })];
    }

    /// <summary>The squared COV of a mean over this level, with each chain as one independent sample.</summary>
    private double Variance(Func<State, double> value)
    {
        var sums = new RunningMoments();
        foreach (var chain in chains)
            sums.Add(chain.Sum(value));
        return Math.Pow(sums.Sd / sums.Mean ?? 0, 2) / sums.Count;
    }

    private FailureEstimate Conclude(List<State> states)
    {
        var failed = states.Count(state => state.Evaluation.Fs < 1);
        if (passed.Count == 0)
        {
            var volumes = new RunningMoments();
            states.ForEach(state => volumes.Add(state.Evaluation.Fs < 1 ? state.Evaluation.Volume : 0));
            return FailureEstimate.Of(new(failed, states.Count - failed, samples - states.Count), volumes);
        }

        // Adding the levels' variances leaves out that they share ancestors. Grouping the failures by their first-level
        // ancestor takes that in, but is noisy when few are left.
        (double Mean, double Cov) Average(Func<State, double> value)
        {
            var total = states.Sum(value);
            var byAncestor =
                states.GroupBy(state => state.Root).Sum(family => Math.Pow(family.Sum(value) / total, 2))
                - 1.0 / samples;
            return (
                Reached * total / states.Count,
                Math.Sqrt(Math.Max(byAncestor, passed.Sum(level => level.Variance) + Variance(value)))
            );
        }

        Interval Around(double pf, double cov) =>
            Math.Sqrt(Math.Log(1 + cov * cov)) is var s
                ? new(pf * Math.Exp(s * s / 2 - 1.96 * s), Math.Min(1, pf * Math.Exp(s * s / 2 + 1.96 * s)))
                : default;
        var (pf, cov) = failed > 0 ? Average(state => state.Evaluation.Fs < 1 ? 1 : 0) : (0, 0);
        var interval =
            failed > 0
                ? Around(pf, cov)
                : new(
                    0,
                    Around(Reached, Math.Sqrt(passed.Sum(level => level.Variance))).High
                        * new FailureCount(0, chains.DistinctBy(chain => chain[0].Number).Count())
                            .PfInterval!
                            .Value
                            .High
                );
        var (risk, riskCov) = states.Any(state => state.Evaluation is { Fs: < 1, Volume: > 0 })
            ? Average(state => state.Evaluation.Fs < 1 ? state.Evaluation.Volume : 0)
            : (0, 0);
        return new()
        {
            Pf = pf,
            PfInterval = interval,
            PfBounds = new(pf, Math.Min(1, pf + doubt)),
            Widest = interval with { High = Math.Min(1, interval.High + doubt) },
            PfCov = failed > 0 ? cov : null,
            Risk = risk,
            RiskCov = risk > 0 ? riskCov : null,
        };
    }

    /// <summary>A realisation that a chain stands on.</summary>
    /// <param name="Number">Its number.</param>
    /// <param name="Root">That of its ancestor in the first level.</param>
    /// <param name="Evaluation">What it gave.</param>
    private sealed record State(int Number, int Root, Evaluation Evaluation);
}
