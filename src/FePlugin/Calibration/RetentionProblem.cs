using MathNet.Numerics;

namespace FePlugin.Calibration;

/// <summary>A laboratory point: a suction in kPa, and the saturation or water content there, as a fraction.</summary>
internal readonly record struct RetentionPoint(double Suction, double Value);

/// <summary>
/// One model's posterior density, with independent Gaussian errors whose sd σ is uniform on 0..1 and is integrated out.
/// </summary>
/// <remarks>
/// A state holds the logit of each free parameter's place in its prior, so it has no bounds and the ridges of the
/// posterior are nearly straight.
/// </remarks>
internal sealed class RetentionProblem
{
    // No laboratory is better than this, and data made from a formula would otherwise have a posterior of no width.
    private const double LeastError = 1e-4;

    private readonly (double Suction, double Mean, int Count)[] stages;
    private readonly double scatter;
    private readonly double constant;
    private readonly int count;

    public RetentionProblem(RetentionModel model, IReadOnlyList<Prior> priors, IReadOnlyList<RetentionPoint> points)
    {
        Model = model;
        Priors = priors;
        count = points.Count;
        bool IsTied(int parameter) => parameter == RetentionModel.M && model.TiesM;
        Free = [.. Enumerable.Range(0, priors.Count).Where(p => !priors[p].IsFixed && !IsTied(p))];
        var bySuction = points.GroupBy(p => p.Suction).OrderBy(g => g.Key);
        stages = [.. bySuction.Select(g => (g.Key, g.Average(p => p.Value), g.Count()))];
        var squares = points.Join(stages, p => p.Suction, s => s.Suction, (p, s) => Math.Pow(p.Value - s.Mean, 2));
        scatter = squares.Sum() + count * LeastError * LeastError;
        constant = SpecialFunctions.GammaLn((count - 1) / 2.0) - Math.Log(2) - count / 2.0 * Math.Log(2 * Math.PI);
    }

    public RetentionModel Model { get; }

    public IReadOnlyList<Prior> Priors { get; }

    /// <summary>The parameters that are calibrated.</summary>
    public int[] Free { get; }

    public double[] ParametersAt(double[] state)
    {
        var values = new double[Priors.Count];
        for (var p = 0; p < values.Length; p++)
            values[p] = Priors[p].Low;
        for (var i = 0; i < Free.Length; i++)
            values[Free[i]] = Priors[Free[i]].At(SpecialFunctions.Logistic(Math.Clamp(state[i], -20, 20)));
        if (Model.TiesM)
            values[RetentionModel.M] = 1 - Model.LeastN / values[RetentionModel.N];
        return values;
    }

    public double RmsError(double[] parameters) => Math.Sqrt(Squares(parameters) / count);

    /// <summary>ln of the likelihood times the prior density of a state. Its integral is the evidence.</summary>
    public double LogDensity(double[] state)
    {
        var half = Squares(ParametersAt(state)) / 2;
        var shape = (count - 1) / 2.0;
        var forBoundOnSigma = count < 60 ? Math.Log(SpecialFunctions.GammaUpperRegularized(shape, half)) : 0;
        var density = constant - shape * Math.Log(half) + forBoundOnSigma;
        foreach (var logit in state)
            density -= Math.Abs(logit) + 2 * Math.Log(1 + Math.Exp(-Math.Abs(logit)));
        return density;
    }

    /// <summary>The parameters of greatest likelihood within the priors.</summary>
    public double[] BestFit() =>
        ParametersAt(Simplex.Minimise(state => Math.Log(Squares(ParametersAt(state))), Starts()).Point);

    /// <summary>The state of greatest density.</summary>
    public double[] Mode() => Simplex.Minimise(state => -LogDensity(state), Starts()).Point;

    private IEnumerable<double[]> Starts() =>
        from a in (double[])[-1.5, -0.5, 0, 0.5, 1.5]
        from n in (double[])[-2, 0]
        select Array.ConvertAll(Free, parameter => StartOf(parameter, a, n));

    private static double StartOf(int parameter, double a, double n) =>
        parameter switch
        {
            RetentionModel.A => a,
            RetentionModel.N => n,
            _ => 0,
        };

    private double Squares(double[] parameters)
    {
        var predict = Model.Predict(parameters);
        var sum = scatter;
        foreach (var (suction, mean, repeats) in stages)
        {
            var error = predict(suction) - mean;
            sum += repeats * error * error;
        }

        return sum;
    }
}
