namespace FePlugin.Calibration;

/// <summary>
/// A parameter's prior: uniform between two bounds, or uniform in its logarithm. Equal bounds fix it.
/// </summary>
internal readonly record struct Prior(double Low, double High, bool Logarithmic = false)
{
    public bool IsFixed => Low == High;

    public static Prior Fixed(double value) => new(value, value);

    /// <summary>The value that has this fraction of the prior below it.</summary>
    public double At(double fraction) =>
        Logarithmic ? Low * Math.Pow(High / Low, fraction) : double.Lerp(Low, High, fraction);

    public double FractionOf(double value) =>
        Logarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);
}

/// <summary>The priors of a, n and m for each model.</summary>
/// <param name="Name">`paper` or `wide`.</param>
/// <param name="For">Gives a model's three.</param>
internal sealed record PriorSet(string Name, Func<RetentionModel, Prior[]> For)
{
    public const string PaperName = "paper",
        WideName = "wide";

    /// <summary>Those of Liu et al. (2024), cut to where each formula is valid. They suit one silty clay.</summary>
    public static PriorSet Paper { get; } = new(PaperName, PaperPriors);

    /// <summary>
    /// Priors for any soil that starts to drain near this suction. The scales a and m are as likely to be halved as
    /// doubled.
    /// </summary>
    public static PriorSet Wide(double scale) =>
        new(WideName, model =>
            [
                new(scale / 30, scale * 30, Logarithmic: true),
                new(Math.Max(0.2, model.LeastN), 20, Logarithmic: true),
                new(0.01, 10, Logarithmic: true),
            ]
        );

    private static Prior[] PaperPriors(RetentionModel model)
    {
        var highestA = model.Key switch
        {
            "vgb" => 300,
            "fx" => 650,
            _ => 550,
        };
        var highestN = model.Key == "vgb" ? 5 : 3;
        return [new(200, highestA), new(model.LeastN, highestN), new(0, 10)];
    }
}
