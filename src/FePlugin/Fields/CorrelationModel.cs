namespace FePlugin.Fields;

/// <summary>
/// An autocorrelation function of the lag τ over the scale of fluctuation δ = 2∫ρ dτ (Vanmarcke 1977).
/// </summary>
/// <param name="Name">Its name in study files.</param>
/// <param name="At">ρ at τ/δ ≥ 0.</param>
/// <param name="Reach">The τ/δ beyond which ρ is zero, or lost in rounding.</param>
/// <param name="OtherLength">The other customary measure of its length: `distance` or `range`.</param>
/// <param name="OtherPerFluctuation">That length over δ.</param>
/// <param name="Separable">
/// Whether ρ in the plane is the product of ρ in two directions; otherwise it is ρ of the scaled distance.
/// </param>
internal sealed record CorrelationModel(
    string Name,
    Func<double, double> At,
    double Reach,
    string OtherLength,
    double OtherPerFluctuation,
    bool Separable = true
)
{
    public static CorrelationModel Gaussian { get; } =
        new("gaussian", t => Math.Exp(-Math.PI * t * t), 3.5, "distance", 1 / Math.Sqrt(Math.PI));

    public static CorrelationModel Exponential { get; } =
        new("exponential", t => Math.Exp(-2 * t), 18, "distance", 0.5);

    public static CorrelationModel SecondOrder { get; } =
        new("second-order", t => (1 + 4 * t) * Math.Exp(-4 * t), 10, "distance", 0.25);

    public static CorrelationModel Triangular { get; } = new("triangular", t => Math.Max(0, 1 - t), 1, "range", 1);

    public static CorrelationModel Spherical { get; } =
        new("spherical", t => Sphere(Math.Min(1, 0.75 * t)), 4.0 / 3, "range", 4.0 / 3, Separable: false);

    public static IReadOnlyList<CorrelationModel> All { get; } =
    [Gaussian, Exponential, SecondOrder, Triangular, Spherical];

    private static double Sphere(double h) => 1 - 1.5 * h + 0.5 * h * h * h;
}
