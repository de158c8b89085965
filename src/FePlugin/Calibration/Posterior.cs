using FePlugin.Probability;
using FePlugin.Reliability;
using MathNet.Numerics.Statistics;

namespace FePlugin.Calibration;

/// <summary>
/// What the data say of one retention model: a sample of its parameters, how far to trust that sample, and the model's
/// evidence.
/// </summary>
internal sealed class Posterior
{
    public const double MostRHat = 1.01,
        LeastEss = 1000;

    private const int CurvesInBand = 2000;

    /// <summary>
    /// Runs each chain for <paramref name="steps"/>, and again up to four times as long if they have not converged.
    /// </summary>
    public Posterior(RetentionProblem problem, long seed, int steps, CancellationToken cancellation)
    {
        Problem = problem;
        Best = problem.BestFit();
        var bits = default(RandomBits).Branch(seed).Branch(Model.Key);
        var chains = new MarkovChains(problem.LogDensity, problem.Mode(), bits, warmUp: steps / 2);
        double[][] Traces(int variable) =>
            Array.ConvertAll(chains.States, chain => chain.Select(state => state[variable]).ToArray());
        do
        {
            cancellation.ThrowIfCancellationRequested();
            chains.Run(Math.Max(steps, 2 * Steps));
            var checks = Enumerable.Range(0, problem.Free.Length).Select(Traces).Select(MarkovChains.Diagnose).ToList();
            RHat = checks.Max(c => c.RHat);
            Ess = checks.Min(c => c.Ess);
            Steps = chains.States[0].Count;
        } while (!Converged && Steps < 4 * steps);

        (LogEvidence, EvidenceError) = chains.LogIntegral(2 * Steps);
        Draws = [.. chains.States.SelectMany(chain => chain).Select(problem.ParametersAt)];
        Copula = Copula.Fit(Array.ConvertAll(problem.Free, Sample));
    }

    public RetentionProblem Problem { get; }

    public RetentionModel Model => Problem.Model;

    /// <summary>The parameters of greatest likelihood.</summary>
    public double[] Best { get; }

    public IReadOnlyList<double[]> Draws { get; }

    /// <summary>Of the free parameters.</summary>
    public Copula Copula { get; }

    /// <summary>The worst over the parameters, as is <see cref="Ess"/>.</summary>
    public double RHat { get; }

    public double Ess { get; }

    /// <summary>Kept from each chain.</summary>
    public int Steps { get; }

    public bool Converged => RHat <= MostRHat && Ess >= LeastEss;

    public double LogEvidence { get; }

    public double EvidenceError { get; }

    public double[] Sample(int parameter) => [.. Draws.Select(draw => draw[parameter])];

    /// <summary>The central 95 % credible interval.</summary>
    public Interval IntervalOf(int parameter) => Central(Sample(parameter));

    /// <summary>The same for the curve at a suction.</summary>
    public Interval BandAt(double suction) =>
        Central([
            .. Enumerable
                .Range(0, CurvesInBand)
                .Select(i => Model.Predict(Draws[(int)((long)i * Draws.Count / CurvesInBand)])(suction)),
        ]);

    /// <summary>
    /// How many times wider the band of the copula's curves is, summed over some suctions. A copula cannot follow a
    /// curved ridge.
    /// </summary>
    public double CopulaWidening(IReadOnlyList<double> suctions)
    {
        var model = new CalibratedModel(Model, 1, Best, Problem.Free, Copula);
        var normals = new double[Problem.Free.Length];
        var curves = Enumerable
            .Range(0, CurvesInBand)
            .Select(i =>
            {
                default(RandomBits).Branch(i).Normals(normals);
                return Model.Predict(model.Draw(normals));
            })
            .ToList();
        static double Width(Interval band) => band.High - band.Low;
        var ofCopula = suctions.Sum(s => Width(Central([.. curves.Select(curve => curve(s))])));
        var ofPosterior = suctions.Sum(s => Width(BandAt(s)));
        return ofCopula / ofPosterior;
    }

    /// <summary>
    /// Whether a bound of the prior cuts the posterior off: the density beside it is over a third of the greatest.
    /// </summary>
    public bool Presses(int parameter, bool upper)
    {
        const int Bins = 25;
        var prior = Problem.Priors[parameter];
        var gaps = Array.ConvertAll(Sample(parameter), value =>
            upper ? 1 - prior.FractionOf(value) : prior.FractionOf(value)
        );
        var reach = gaps.Quantile(0.99);
        var counts = new int[Bins + 1];
        foreach (var gap in gaps)
            counts[Math.Clamp((int)(Bins * gap / reach), 0, Bins)]++;
        return 3 * counts[0] > counts.Max();
    }

    private static Interval Central(double[] values) => new(values.Quantile(0.025), values.Quantile(0.975));
}
