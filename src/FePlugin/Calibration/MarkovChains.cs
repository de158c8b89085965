using FePlugin.Algebra;
using FePlugin.Probability;
using MathNet.Numerics.Statistics;

namespace FePlugin.Calibration;

/// <summary>
/// Metropolis-Hastings with several chains, and the integral of their density by importance sampling.
/// </summary>
/// <remarks>
/// Steps take turns: a random walk, and a fresh draw from Student distributions strung along the first variable, which
/// crosses a curved ridge at once.
/// Both are fitted to earlier states and then frozen, so the kept states are a true Markov chain.
/// </remarks>
internal sealed class MarkovChains
{
    public const int Chains = 4;

    private const int Rounds = 8;

    // While warming up, the walk's stride moves at this rate towards the one that has this share of its steps accepted.
    private const double StrideRate = 0.1;
    private const double WantedAcceptance = 0.3;

    // The slices narrow towards the ends, where a ridge bends most and chains are apt to stick.
    private static readonly (double From, double To)[] Slices =
    [
        (0, 1),
        (0, 0.04),
        (0, 0.2),
        (0.15, 0.5),
        (0.5, 0.85),
        (0.8, 0.95),
        (0.92, 0.99),
        (0.98, 1),
    ];

    private readonly Func<double[], double> logDensity;
    private readonly RandomBits bits;
    private readonly (double[] State, double Density)[] current;

    // The first covers the whole posterior, and gives the walk its shape.
    private Student[] proposals;
    private double stride = 1;
    private long drawn;

    /// <summary>Warms the chains up, with <paramref name="warmUp"/> steps of each.</summary>
    public MarkovChains(Func<double[], double> logDensity, double[] mode, RandomBits bits, int warmUp)
    {
        this.logDensity = logDensity;
        this.bits = bits;
        proposals = [new Student(mode, new(mode.Length, (i, j) => i == j ? 0.01 : 0))];
        current = [.. Enumerable.Repeat((mode, logDensity(mode)), Chains)];
        for (var round = 0; round < Rounds; round++)
        {
            // Halfway, the chains are thrown well apart, or R-hat could not tell if they had failed to meet.
            if (round == Rounds / 2)
                Scatter(mode);
            var steps = warmUp / Rounds;
            for (var c = 0; c < Chains; c++)
            {
                var earlier = round > Rounds / 2 ? States[c] : [];
                States[c] = [.. earlier, .. Walk(c, steps, adapting: true).Skip(steps / 4)];
            }

            Adapt();
        }
    }

    /// <summary>Each chain's states in the last <see cref="Run"/>.</summary>
    public List<double[]>[] States { get; } = new List<double[]>[Chains];

    /// <summary>
    /// Split R-hat and the effective sample size of one quantity, on the normal scores of its ranks (Vehtari et al.
    /// 2021).
    /// </summary>
    public static (double RHat, double Ess) Diagnose(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length / 2;
        var halves = Scores([.. chains.SelectMany(chain => chain.Take(2 * length))]).Chunk(length).ToList();
        var within = halves.Average(half => half.Variance());
        var total = within * (length - 1) / length + halves.Select(half => half.Mean()).Variance();
        if (!(within > 0))
            return (double.MaxValue, 1);
        halves = halves.ConvertAll(Centred);
        double Correlation(int lag) =>
            1 - (within - halves.Average(half => Simd.Dot(half.AsSpan(lag), half)) / length) / total;

        // Geyer's rule: add pairs of autocorrelations while they are positive and falling.
        var time = -1.0;
        var pair = 2.0;
        for (var lag = 0; lag + 1 < length; lag += 2)
        {
            pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1));
            if (!(pair > 0))
                break;
            time += 2 * pair;
        }

        return (Math.Sqrt(total / within), halves.Count * length / Math.Max(time, 1));
    }

    /// <summary>The standard normal of each value's rank.</summary>
    public static double[] Scores(double[] values) =>
        Array.ConvertAll(values.Ranks(), rank => StandardNormal.Quantile((rank - 0.5) / values.Length));

    /// <summary>Walks on. All earlier states count as warm-up.</summary>
    public void Run(int steps)
    {
        Adapt();
        for (var c = 0; c < Chains; c++)
            States[c] = Walk(c, steps, adapting: false);
    }

    /// <summary>
    /// ln of the density's integral, and the standard error of that. The Student tails are the heavier, which bounds
    /// the weights.
    /// </summary>
    public (double Value, double Error) LogIntegral(int draws)
    {
        Adapt();
        double[] logs =
        [
            .. Enumerable
                .Range(0, draws)
                .Select(_ => DrawAfresh())
                .Select(state => logDensity(state) - LogProposal(state)),
        ];
        var largest = logs.Max();
        var (mean, sd) = logs.Select(log => Math.Exp(log - largest)).MeanStandardDeviation();
        return (largest + Math.Log(mean), sd / mean / Math.Sqrt(draws));
    }

    private static double[] Centred(double[] values)
    {
        var mean = values.Mean();
        return Array.ConvertAll(values, value => value - mean);
    }

    private RandomBits Next() => bits.Branch(drawn++);

    private void Scatter(double[] mode)
    {
        for (var c = 0; c < Chains; c++)
        {
            var start = proposals[0].Step(mode, 2, Next());
            current[c] = (start, logDensity(start));
        }
    }

    private void Adapt()
    {
        var sorted = States.SelectMany(chain => chain).OrderBy(state => state[0]).ToList();
        proposals =
        [
            .. Slices
                .Select(slice => sorted[(int)(slice.From * sorted.Count)..(int)(slice.To * sorted.Count)])
                .Where((states, i) => i == 0 || states.Distinct().Count() > 4 * sorted[0].Length)
                .Select(Student.Around),
        ];
    }

    private List<double[]> Walk(int chain, int steps, bool adapting)
    {
        var states = new List<double[]>(steps);
        for (var step = 0; step < steps; step++)
        {
            var (state, density) = current[chain];
            var afresh = step % 2 == 1;
            var proposal = afresh ? DrawAfresh() : proposals[0].Step(state, stride, Next());
            var proposed = logDensity(proposal);
            var asymmetry = afresh ? LogProposal(state) - LogProposal(proposal) : 0;
            var accepted = Math.Log(Next().Uniform(0)) < proposed - density + asymmetry;
            if (accepted)
                current[chain] = (proposal, proposed);
            if (adapting && !afresh)
                stride *= Math.Exp(StrideRate * ((accepted ? 1 : 0) - WantedAcceptance));
            states.Add(current[chain].State);
        }

        return states;
    }

    private double[] DrawAfresh() => proposals[(int)(Next().Uniform(0) * proposals.Length)].Draw(Next());

    private double LogProposal(double[] state) => Math.Log(proposals.Average(part => part.Density(state)));
}
