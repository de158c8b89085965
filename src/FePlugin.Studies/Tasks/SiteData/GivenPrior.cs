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
        if (
            text.Split('=', StringSplitOptions.TrimEntries) is not [var target, var range]
            || target.Split('.') is not { Length: 1 or 2 } path
        )
            throw new InputException(
                place,
                "This is not a prior.",
                "Write a=10:500 for all models, vgm.n=1.1:4 for one, or residual=0.05 to fix a value."
            );
        var model =
            path.Length == 1
                ? null
                : RetentionModel.All.FirstOrDefault(m => m.Key == path[0])
                    ?? throw new InputException(
                        place,
                        "There is no such model.",
                        Wording.Suggest(path[0], [.. RetentionModel.All.Select(m => m.Key)])
                    );
        var parameter = RetentionModel
            .Parameters.ToList()
            .IndexOf(
                path[^1] switch
                {
                    "theta_s" => "saturated",
                    "theta_r" => "residual",
                    var name => name,
                }
            );
        if (parameter < 0)
            throw new InputException(
                place,
                "There is no such parameter.",
                Wording.Suggest(path[^1], RetentionModel.Parameters)
            );
        if (parameter == RetentionModel.M && model is { TiesM: true })
            throw new InputException(place, $"In {model.Key}, m follows from n.", "Give a prior for n.");

        var (quantity, most) = parameter switch
        {
            RetentionModel.A => (Quantity.Stress, 1e6),
            RetentionModel.N => (Quantity.Fraction, 30),
            RetentionModel.M => (Quantity.Fraction, 100),
            _ => (Quantity.Fraction, 1),
        };
        double[] bounds = [.. range.Split(':').Select(part => quantity.Parse(part) ?? double.NaN)];
        return
            bounds.Length <= 2
            && bounds[0] >= 0
            && bounds[0] <= bounds[^1]
            && bounds[^1] <= most
            && (bounds[^1] > 0 || parameter == RetentionModel.Residual)
            ? new(place, model, parameter, new(bounds[0], bounds[^1]))
            : throw new InputException(
                place,
                "This is not a range that it can have.",
                Invariant($"Give LOW:HIGH, rising, within 0 to {most}; or one value to fix it.")
            );
    }

    /// <summary>The part of it in which a model's formula is valid.</summary>
    public Prior For(RetentionModel model) =>
        Parameter != RetentionModel.N ? Prior
        : Prior.High > model.LeastN ? Prior with { Low = Math.Max(Prior.Low, model.LeastN) }
        : throw new InputException(
            Place,
            Invariant($"In {model.Key}, n must be above {model.LeastN}."),
            "Raise the upper bound, or name the model that it is for, as in fx.n=0.5:2."
        );
}
