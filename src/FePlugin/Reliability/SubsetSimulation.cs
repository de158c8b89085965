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

    // Steps grow or shrink towards the acceptance rate that mixes best.
    private const double BestAcceptance = 0.44;
    private const double FirstStep = 0.6;
    private const double LeastStep = 0.01;

    // The standard normal at the ends of a 95 % interval.
    private const double Z95 = 1.96;

    // By number from 1.
    private readonly List<Proposal> proposals =
    [
        .. Enumerable.Repeat(new Proposal(From: null, Step: 1, Level: 1), samples),
    ];
    private readonly List<PassedLevel> passed = [];
    private List<State>[] chains = [];
    private double step = FirstStep;

    // The probability that the realisations with no result stand for.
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
        chains.SelectMany(chain => chain).Where(state => state.Fails).Select(state => (state.Number, state.Root));

    private double Reached => passed.Count > 0 ? passed[^1].Probability : 1;

    private double PassedVariance => passed.Sum(level => level.Variance);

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
            StartChains(batch, first);
        else
            ExtendChains(batch, first);

        if (passed.Count == 0 || chains[0].Count == ChainLength)
            EndLevel();
        if (Result is null)
            proposals.AddRange(chains.Select(chain => new Proposal(chain[^1], step, Level: passed.Count + 1)));
    }

    /// <summary>The 95 % interval of an estimate that is lognormal.</summary>
    private static Interval Around(double pf, double cov)
    {
        var s = Math.Sqrt(Math.Log(1 + cov * cov));
        var low = pf * Math.Exp(s * s / 2 - Z95 * s);
        var high = pf * Math.Exp(s * s / 2 + Z95 * s);
        return new(low, Math.Min(1, high));
    }

    /// <summary>In the first level, each solved realisation is a chain of its own.</summary>
    private void StartChains(IReadOnlyList<Evaluation> batch, int first)
    {
        var states = batch.Select((evaluation, i) => new State(Number: first + i, Root: first + i, evaluation));
        chains = [.. states.Where(state => state.Fs is not null).Select(state => new List<State> { state })];
    }

    /// <summary>
    /// Each chain moves to its proposal if that is within the level, and otherwise stays where it is.
    /// </summary>
    private void ExtendChains(IReadOnlyList<Evaluation> batch, int first)
    {
        foreach (var (c, chain) in chains.Index())
        {
            var isWithin = batch[c].Fs <= passed[^1].Threshold;
            chain.Add(isWithin ? new State(Number: first + c, chain[0].Root, batch[c]) : chain[^1]);
        }

        var acceptance = chains.Average(chain => chain[^1].Number >= first ? 1.0 : 0);
        var moves = chains[0].Count - 1;
        step = Math.Clamp(step * Math.Exp((acceptance - BestAcceptance) / Math.Sqrt(moves)), LeastStep, 1);
    }

    private void EndLevel()
    {
        var states = chains.SelectMany(chain => chain).OrderBy(state => state.Fs).ToList();
        var kept = samples / ChainLength;
        var (threshold, seeds) = NextLevel(states, kept);
        var reachesFailure = threshold < 1;
        var isStuck = seeds.Count == 0 || (passed.Count > 0 && threshold >= passed[^1].Threshold);
        if (reachesFailure || isStuck || passed.Count == MostLevels - 1)
        {
            Result = passed.Count == 0 ? ConcludeFirstLevel(states) : Conclude(states);
            return;
        }

        var probability = Reached * seeds.Count / states.Count;
        var variance = Variance(state => state.Fs <= threshold ? 1 : 0);
        passed.Add(new(threshold, probability, variance));
        chains = [.. Enumerable.Range(0, kept).Select(c => new List<State> { seeds[c % seeds.Count] })];
    }

    /// <summary>The FS under which the next level samples, and the states that start its chains.</summary>
    /// <param name="states">Of this level, by rising FS.</param>
    /// <param name="kept">How many chains are wanted.</param>
    private static (double Threshold, List<State> Seeds) NextLevel(List<State> states, int kept)
    {
        var seeds = states.Take(kept).ToList();
        if (states.Count <= kept)
            return (0, seeds);
        var threshold = (states[kept - 1].Fs + states[kept].Fs)!.Value / 2;
        var tied = states.Where(state => state.Fs == threshold).DistinctBy(state => state.Number).Count();
        if (tied <= 1)
            return (threshold, seeds);

        // Many samples may share one FS: the bound of a ramp, or a slip that nothing random bears on. A threshold there
        // would let in far more than a tenth, so the next level lies just under it, and its fewer seeds start several
        // chains each.
        var justUnder = Math.BitDecrement(threshold);
        return (justUnder, [.. seeds.Where(state => state.Fs <= justUnder).OrderBy(state => state.Number)]);
    }

    /// <summary>The squared COV of a mean over this level, with each chain as one independent sample.</summary>
    private double Variance(Func<State, double> value)
    {
        var sums = new RunningMoments();
        foreach (var chain in chains)
            sums.Add(chain.Sum(value));
        return Math.Pow(sums.Sd / sums.Mean ?? 0, 2) / sums.Count;
    }

    /// <summary>A run that ends in its first level is plain Monte Carlo.</summary>
    private FailureEstimate ConcludeFirstLevel(List<State> states)
    {
        var failed = states.Count(state => state.Fails);
        var volumes = new RunningMoments();
        foreach (var state in states)
            volumes.Add(state.FailedVolume);
        return FailureEstimate.Of(new FailureCount(failed, states.Count - failed, samples - states.Count), volumes);
    }

    private FailureEstimate Conclude(List<State> states)
    {
        var anyFails = states.Exists(state => state.Fails);
        var (pf, cov) = anyFails ? Average(states, state => state.Fails ? 1 : 0) : (0, 0);
        var interval = anyFails ? Around(pf, cov) : IntervalWithoutFailures();
        var anySlides = states.Exists(state => state.FailedVolume > 0);
        var (risk, riskCov) = anySlides ? Average(states, state => state.FailedVolume) : (0, 0);
        return new()
        {
            Pf = pf,
            PfInterval = interval,
            PfBounds = new(pf, Math.Min(1, pf + doubt)),
            Widest = interval with { High = Math.Min(1, interval.High + doubt) },
            PfCov = anyFails ? cov : null,
            Risk = risk,
            RiskCov = risk > 0 ? riskCov : null,
        };
    }

    /// <summary>The mean over all realisations of a value that is zero outside the last level, and its COV.</summary>
    private (double Mean, double Cov) Average(List<State> states, Func<State, double> value)
    {
        // Adding the levels' variances leaves out that they share ancestors. Grouping the failures by their first-level
        // ancestor takes that in, but is noisy when few are left.
        var total = states.Sum(value);
        var families = states.GroupBy(state => state.Root);
        var byAncestor = families.Sum(family => Math.Pow(family.Sum(value) / total, 2)) - 1.0 / samples;
        var byLevel = PassedVariance + Variance(value);
        return (Reached * total / states.Count, Math.Sqrt(Math.Max(byAncestor, byLevel)));
    }

    /// <summary>The most that the last level's probability may be, times the most of it that may fail unseen.</summary>
    private Interval IntervalWithoutFailures()
    {
        var ofLevel = Around(Reached, Math.Sqrt(PassedVariance));
        var seeds = chains.DistinctBy(chain => chain[0].Number).Count();
        var withinLevel = new FailureCount(0, seeds).PfInterval!.Value;
        return new(0, ofLevel.High * withinLevel.High);
    }

    /// <summary>A realisation that a chain stands on.</summary>
    /// <param name="Number">Its number.</param>
    /// <param name="Root">That of its ancestor in the first level.</param>
    /// <param name="Evaluation">What it gave.</param>
    private sealed record State(int Number, int Root, Evaluation Evaluation)
    {
        public double? Fs => Evaluation.Fs;

        public bool Fails => Fs < 1;

        public double FailedVolume => Fails ? Evaluation.Volume : 0;
    }

    /// <summary>A realisation that has been asked for.</summary>
    /// <param name="From">The state that it started from; null in the first level.</param>
    /// <param name="Step">The size of its step from there.</param>
    /// <param name="Level">From 1.</param>
    private readonly record struct Proposal(State? From, double Step, int Level);

    /// <summary>A level that has ended.</summary>
    /// <param name="Threshold">The FS under which the next one samples.</param>
    /// <param name="Probability">Of being under it.</param>
    /// <param name="Variance">The squared COV of this level's own part of that probability.</param>
    private readonly record struct PassedLevel(double Threshold, double Probability, double Variance);
}
