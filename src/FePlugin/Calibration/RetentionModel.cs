using FePlugin.Retention;

namespace FePlugin.Calibration;

/// <summary>One of the four retention formulas that are calibrated (Liu et al. 2024).</summary>
/// <param name="Key">Its name in outputs.</param>
/// <param name="Title">Its name in words.</param>
/// <param name="LeastN">What n must exceed.</param>
internal sealed record RetentionModel(string Key, string Title, double LeastN)
{
    /// <summary>
    /// The places in a vector of parameters: a in kPa, n, m, and what is measured in wet and in dry soil.
    /// </summary>
    public const int A = 0,
        N = 1,
        M = 2,
        Saturated = 3,
        Residual = 4;

    public static IReadOnlyList<string> Parameters { get; } = ["a", "n", "m", "saturated", "residual"];

    public static IReadOnlyList<RetentionModel> All { get; } =
    [
        new(VanGenuchten.Mualem, "van Genuchten-Mualem", 1),
        new(VanGenuchten.Burdine, "van Genuchten-Burdine", 2),
        new(VanGenuchten.Free, "van Genuchten, m free", 0),
        new("fx", "Fredlund-Xing", 0),
    ];

    /// <summary>Whether m follows from n.</summary>
    public bool TiesM => LeastN > 0;

    public RetentionCurve Curve(double[] p) =>
        Key == "fx"
            ? new FredlundXing(p[A], p[N], p[M], p[Saturated], p[Residual])
            : VanGenuchten.Of(Key, p[A], p[N], p[M], p[Saturated], p[Residual]);

    /// <summary>What these parameters say would be measured at each suction.</summary>
    public Func<double, double> Predict(double[] p)
    {
        var curve = Curve(p);
        return suction => double.Lerp(curve.Residual, curve.Saturated, curve.Saturation(suction));
    }
}
