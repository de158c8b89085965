using FePlugin.Exchange.Text;
using FePlugin.Probability;
using FePlugin.Soils;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>Reads a property: a number, or a table of its statistics.</summary>
internal static class MarginalReader
{
    private const double LargestCov = 5;

    public static Marginal? Read(Keys soil, Property property)
    {
        var (quantity, valid) = (Quantity.In(property.Unit), Allowed.Between(property.Lowest, property.Highest));
        if (soil[property.Key] is not TableSetting)
            return soil.Number(property.Key, quantity, valid) is { } value ? new FixedValue(value) : null;

        var keys = soil.Table(property.Key);
        var distribution = keys.Choice("distribution", ["lognormal", "normal", "uniform", "beta"], "lognormal");
        double? min = keys.Number("min", quantity, valid),
            max = keys.Number("max", quantity, valid),
            mean = keys.Number("mean", quantity, valid);
        var spread = keys.OneOf("cov", "sd");
        var sd = keys.Number("sd", quantity, Allowed.NotNegative) ?? ReadCov(keys) * (mean ?? (min + max) / 2);
        var bounded = keys.Has("min") || keys.Has("max");
        if (distribution is "lognormal" or "normal")
            keys.Refuse(
                $"a {distribution} distribution has no bounds.",
                "Remove it, or give `distribution = \"beta\"` or `\"uniform\"`.",
                "min",
                "max"
            );
        else if (distribution == "beta" || bounded)
        {
            keys.Require($"A {distribution} distribution needs both of its bounds.", "min");
            keys.Require($"A {distribution} distribution needs both of its bounds.", "max");
        }

        if (min >= max)
        {
            keys.Fault("max", "it is not above `min`.", "Swap them, or widen the range.");
            return null;
        }

        if (distribution == "uniform" && bounded)
            return min is { } low && max is { } high ? Uniform(keys, new(low, high), mean, sd) : null;
        keys.Require("Give the mean of the property itself.", "mean");
        keys.Require("Give `cov` or `sd`; for a fixed value, write the number alone.", "cov", "sd");
        return mean is { } m && sd is { } s ? FromMoments(keys, distribution!, spread!, m, s, min, max) : null;
    }

    private static double? ReadCov(Keys keys)
    {
        var cov = keys.Number("cov", Quantity.Fraction, Allowed.NotNegative);
        if (!(cov > LargestCov))
            return cov;
        keys.Fault(
            "cov",
            Invariant($"{cov} is too large."),
            Invariant($"It is a fraction; for {cov} % write {cov / 100:G12}.")
        );
        return null;
    }

    private static UniformMarginal Uniform(Keys keys, UniformMarginal uniform, double? mean, double? sd)
    {
        if (
            Math.Abs((mean ?? uniform.Mean) - uniform.Mean) > 0.01 * uniform.Sd
            || Math.Abs((sd ?? uniform.Sd) - uniform.Sd) > 0.01 * uniform.Sd
        )
            keys.Fault(
                "min",
                Invariant(
                    $"these bounds give a mean of {uniform.Mean:G4} and an sd of {uniform.Sd:G4}, not those stated."
                ),
                "Give either `min` and `max`, or the mean and its spread."
            );
        return uniform;
    }

    private static Marginal? FromMoments(
        Keys keys,
        string distribution,
        string spread,
        double mean,
        double sd,
        double? min,
        double? max
    )
    {
        switch (distribution)
        {
            case var _ when sd == 0:
                return new FixedValue(mean);
            case "normal":
                return new NormalMarginal(mean, sd);
            case "uniform":
                return new UniformMarginal(mean - Math.Sqrt(3) * sd, mean + Math.Sqrt(3) * sd);
            case "lognormal" when mean > 0:
                return new LognormalMarginal(mean, sd);
            case "lognormal":
                keys.Fault(
                    "mean",
                    "a lognormal property cannot have a mean of 0.",
                    "Give a mean above 0, or write the number 0 alone."
                );
                return null;
            case var _ when min is null || max is null:
                return null;
            case var _ when mean <= min || mean >= max:
                keys.Fault("mean", "it does not lie between `min` and `max`.", "Move the bounds or the mean.");
                return null;
            default:
                var widest = Math.Sqrt((mean - min.Value) * (max.Value - mean));
                if (sd < widest)
                    return new BetaMarginal(mean, sd, min.Value, max.Value);
                keys.Fault(
                    spread,
                    Invariant($"no beta distribution within these bounds has an sd of {sd:G4}."),
                    Invariant($"Keep the sd under {widest:G4}, or widen the bounds.")
                );
                return null;
        }
    }
}
