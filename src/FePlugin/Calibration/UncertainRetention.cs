using FePlugin.Probability;
using FePlugin.Retention;

namespace FePlugin.Calibration;

/// <summary>What a study needs of one calibrated model.</summary>
/// <param name="Model">Its formula.</param>
/// <param name="Probability">Its share of the realisations.</param>
/// <param name="Fixed">All parameters, of which the free ones are then drawn.</param>
/// <param name="Free">The parameters of the copula.</param>
/// <param name="Copula">Their posterior.</param>
internal sealed record CalibratedModel(
    RetentionModel Model,
    double Probability,
    double[] Fixed,
    int[] Free,
    Copula Copula
)
{
    /// <summary>The values that a parameter is drawn between, rising.</summary>
    public double[] Values(int parameter)
    {
        var place = Array.IndexOf(Free, parameter);
        return place >= 0 ? Copula.Quantiles[place] : [Fixed[parameter]];
    }

    public double[] Draw(ReadOnlySpan<double> normals)
    {
        double[] parameters = [.. Fixed];
        foreach (var (parameter, value) in Free.Zip(Copula.Draw(normals)))
            parameters[parameter] = value;
        return parameters;
    }
}

/// <summary>
/// Maps standard normals to a soil's retention curve: one chooses the model, if there are several, and the rest give
/// its parameters.
/// </summary>
/// <param name="models">The likeliest first; their probabilities add up to 1.</param>
/// <param name="saturated">θs, in place of the calibrated one.</param>
/// <param name="residual">θr; without it, the calibrated fraction of θs.</param>
internal sealed class UncertainRetention(IReadOnlyList<CalibratedModel> models, double? saturated, double? residual)
{
    private readonly int choices = models.Count > 1 ? 1 : 0;
    private readonly int parameters = models.Max(m => m.Free.Length);

    public IReadOnlyList<CalibratedModel> Models => models;

    public int Dimension => choices + parameters;

    /// <summary>The likeliest model at the medians of its parameters, which is what normals of 0 give.</summary>
    public RetentionCurve Central => Draw(new double[Dimension]);

    /// <summary>The name of the stream whose one normal chooses a soil's model.</summary>
    public static string ChoiceStream(string soil) => $"{soil}/retention/model";

    /// <summary>
    /// A place among models of these probabilities. The further the normal is from 0, the less likely the model.
    /// </summary>
    public static int Choose(IReadOnlyList<double> probabilities, double normal)
    {
        var left = 1 - 2 * StandardNormal.Cdf(-Math.Abs(normal));
        var chosen = 0;
        while (chosen < probabilities.Count - 1 && left >= probabilities[chosen])
        {
            left -= probabilities[chosen];
            chosen++;
        }

        return chosen;
    }

    public IEnumerable<NormalStream> Streams(string soil) =>
        [new(ChoiceStream(soil), choices), new($"{soil}/retention", parameters)];

    /// <summary>A place in <see cref="Models"/>.</summary>
    public int Choose(ReadOnlySpan<double> normals) =>
        Choose([.. models.Select(model => model.Probability)], normals[0]);

    public RetentionCurve Draw(ReadOnlySpan<double> normals)
    {
        var model = models[Choose(normals)];
        var drawn = model.Draw(normals[choices..]);
        var wet = saturated ?? drawn[RetentionModel.Saturated];
        var dry = residual ?? wet * drawn[RetentionModel.Residual] / drawn[RetentionModel.Saturated];
        drawn[RetentionModel.Saturated] = wet;
        drawn[RetentionModel.Residual] = dry;
        return model.Model.Curve(drawn);
    }
}
