using FePlugin.Algebra;
using FePlugin.Reliability;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace FePlugin.Calibration;

/// <summary>Metropolis-Hastings with several chains, and the integral of their density by importance sampling.</summary>
/// <remarks>
/// Steps take turns: a random walk, and a fresh draw from a Student distribution, which crosses a long ridge at once.
/// Both are fitted to the warm-up and then frozen, so the kept states are a true Markov chain.
/// </remarks>
internal sealed class MarkovChains
{
    public const int Chains = 4;

    private const int Freedom = 4, Rounds = 8;

    private readonly Func<double[], double> logDensity;
    private readonly RandomBits bits;
    private readonly int size;
    private readonly (double[] State, double Density)[] current;
    private double[] centre;
    private Triangle spread;
    private double stride = 1;
    private long drawn;

    /// <summary>Warms the chains up, with <paramref name="warmUp"/> steps of each.</summary>
    public MarkovChains(Func<double[], double> logDensity, double[] mode, RandomBits bits, int warmUp)
    {
        (this.logDensity, this.bits, size, centre) = (logDensity, bits, mode.Length, mode);
        spread = new(size, (i, j) => i == j ? 0.01 : 0);
        current = [.. Enumerable.Repeat((mode, logDensity(mode)), Chains)];
        for (var round = 0; round < Rounds; round++)
        {
            // Halfway, the chains are thrown well apart, or R-hat could not tell if they had failed to meet.
            for (var c = 0; c < Chains && round == Rounds / 2; c++)
                current[c] = Offset(centre, 2) is var start ? (start, logDensity(start)) : default;
            var states = Enumerable.Range(0, Chains).SelectMany(c => Walk(c, warmUp / Rounds, adapting: true).Skip(warmUp / Rounds / 4)).ToList();
            var mean = centre = [.. Enumerable.Range(0, size).Select(i => states.Average(s => s[i]))];
            spread = new(size, (i, j) => states.Average(s => (s[i] - mean[i]) * (s[j] - mean[j])) + (i == j ? 1e-14 : 0));
        }
    }

    /// <summary>Each chain's states since the warm-up.</summary>
    public List<double[]>[] States { get; } = [.. Enumerable.Range(0, Chains).Select(_ => new List<double[]>())];

    /// <summary>Split R-hat and the effective sample size of one quantity, on the normal scores of its ranks (Vehtari et al. 2021).</summary>
    public static (double RHat, double Ess) Diagnose(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length / 2;
        var halves = Scores([.. chains.SelectMany(chain => chain.Take(2 * length))]).Chunk(length).ToList();
        var within = halves.Average(half => half.Variance());
        var total = within * (length - 1) / length + halves.Select(half => half.Mean()).Variance();
        if (!(within > 0))
            return (double.MaxValue, 1);
        halves = halves.ConvertAll(half => half.Mean() is var mean ? Array.ConvertAll(half, v => v - mean) : []);
        double Correlation(int lag) => 1 - (within - halves.Average(half => Simd.Dot(half.AsSpan(lag), half)) / length) / total;

        // Geyer's rule: add pairs of autocorrelations while they are positive and falling.
        var (time, pair) = (-1.0, 2.0);
        for (var lag = 0; lag + 1 < length && (pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
            time += 2 * pair;
        return (Math.Sqrt(total / within), halves.Count * length / Math.Max(time, 1));
    }

    /// <summary>The standard normal of each value's rank.</summary>
    public static double[] Scores(double[] values) => Array.ConvertAll(values.Ranks(), rank => StandardNormal.Quantile((rank - 0.5) / values.Length));

    public void Advance(int steps)
    {
        for (var c = 0; c < Chains; c++)
            States[c].AddRange(Walk(c, steps, adapting: false));
    }

    /// <summary>ln of the density's integral, and the standard error of that. The Student tails are the heavier, which bounds the weights.</summary>
    public (double Value, double Error) LogIntegral(int draws)
    {
        double[] logs = [.. Enumerable.Range(0, draws).Select(_ => DrawStudent()).Select(state => logDensity(state) - LogStudent(state))];
        var largest = logs.Max();
        var (mean, sd) = logs.Select(log => Math.Exp(log - largest)).MeanStandardDeviation();
        return (largest + Math.Log(mean), sd / mean / Math.Sqrt(draws));
    }

    private List<double[]> Walk(int chain, int steps, bool adapting)
    {
        var states = new List<double[]>(steps);
        for (var step = 0; step < steps; step++)
        {
            var ((state, density), afresh) = (current[chain], step % 2 == 1);
            var proposal = afresh ? DrawStudent() : Offset(state, stride);
            var proposed = logDensity(proposal);
            var accepted = Math.Log(bits.Uniform(drawn++)) < proposed - density + (afresh ? LogStudent(state) - LogStudent(proposal) : 0);
            if (accepted)
                current[chain] = (proposal, proposed);
            if (adapting && !afresh)
                stride *= Math.Exp(0.1 * ((accepted ? 1 : 0) - 0.3));
            states.Add(current[chain].State);
        }

        return states;
    }

    private double[] Offset(double[] from, double scale)
    {
        Span<double> normals = stackalloc double[size];
        bits.Branch(drawn++).Normals(normals);
        var moved = spread.Times(normals);
        for (var i = 0; i < size; i++)
            moved[i] = from[i] + scale * moved[i];
        return moved;
    }

    // χ² with four degrees of freedom is the sum of two exponentials.
    private double[] DrawStudent() => Offset(centre, Math.Sqrt(Freedom / (-2 * Math.Log(bits.Uniform(drawn++) * bits.Uniform(drawn++)))));

    private double LogStudent(double[] state)
    {
        Span<double> standard = stackalloc double[size];
        for (var i = 0; i < size; i++)
            standard[i] = state[i] - centre[i];
        spread.Solve(standard);
        return SpecialFunctions.GammaLn((Freedom + size) / 2.0) - SpecialFunctions.GammaLn(Freedom / 2.0) - size / 2.0 * Math.Log(Freedom * Math.PI)
            - spread.LogDeterminant - (Freedom + size) / 2.0 * Math.Log(1 + Simd.Dot(standard, standard) / Freedom);
    }
}
