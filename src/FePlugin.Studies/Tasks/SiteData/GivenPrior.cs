using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>A `--prior` flag.</summary>
/// <param name="Place">The flag as typed.</param>
/// <param name="Model">The one it is for; null for all.</param>
/// <param name="Parameter">A place in <see cref="RetentionModel.Parameters"/>.</param>
/// <param name="Prior">Uniform, or fixed.</param>
internal sealed record GivenPrior(Place Place, RetentionModel? Model, int Parameter, Prior Prior)
{
    public static GivenPrior Parse(string text)
    {
        var place = new Place($"--prior {text}");
        var sides = text.Split('=', StringSplitOptions.TrimEntries);
        var path = sides[0].Split('.');
        if (sides.Length != 2 || path.Length > 2)
            throw new InputException(
                place,
                "This is not a prior.",
                "Write a=10:500 for all models, vgm.n=1.1:4 for one, or residual=0.05 to fix a value."
            );
        var model = path.Length == 1 ? null : ModelNamed(path[0], place);
        var parameter = ParameterNamed(path[^1], place);
        if (parameter == RetentionModel.M && model is { TiesM: true })
            throw new InputException(place, $"In {model.Key}, m follows from n.", "Give a prior for n.");
        return new GivenPrior(place, model, parameter, Range(sides[1], parameter, place));
    }

    /// <summary>The part of it in which a model's formula is valid.</summary>
    public Prior For(RetentionModel model)
    {
        if (Parameter != RetentionModel.N)
            return Prior;
        if (Prior.High > model.LeastN)
            return Prior with { Low = Math.Max(Prior.Low, model.LeastN) };
        throw new InputException(
            Place,
            Invariant($"In {model.Key}, n must be above {model.LeastN}."),
            "Raise the upper bound, or name the model that it is for, as in fx.n=0.5:2."
        );
    }

    private static RetentionModel ModelNamed(string key, Place place) =>
        RetentionModel.All.FirstOrDefault(m => m.Key == key)
        ?? throw new InputException(
            place,
            "There is no such model.",
            Wording.Suggest(key, [.. RetentionModel.All.Select(m => m.Key)])
        );

    private static int ParameterNamed(string word, Place place)
    {
        var name = word switch
        {
            "theta_s" => "saturated",
            "theta_r" => "residual",
            _ => word,
        };
        var parameter = RetentionModel.Parameters.ToList().IndexOf(name);
        if (parameter < 0)
            throw new InputException(
                place,
                "There is no such parameter.",
                Wording.Suggest(word, RetentionModel.Parameters)
            );
        return parameter;
    }

    private static Prior Range(string text, int parameter, Place place)
    {
        var quantity = parameter == RetentionModel.A ? Quantity.Stress : Quantity.Fraction;
        var most = parameter switch
        {
            RetentionModel.A => 1e6,
            RetentionModel.N => 30,
            RetentionModel.M => 100,
            _ => 1,
        };
        double[] bounds = [.. text.Split(':').Select(part => quantity.Parse(part) ?? double.NaN)];
        var (low, high) = (bounds[0], bounds[^1]);
        var isInOrder = bounds.Length <= 2 && low >= 0 && low <= high && high <= most;
        if (isInOrder && (high > 0 || parameter == RetentionModel.Residual))
            return new Prior(low, high);
        throw new InputException(
            place,
            "This is not a range that it can have.",
            Invariant($"Give LOW:HIGH, rising, within 0 to {most}; or one value to fix it.")
        );
    }
}
