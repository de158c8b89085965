namespace FePlugin.Reliability;

/// <summary>
/// The mean and spread of FS from 2n + 1 chosen points in the space of n standard normals (Xiang et al. 2021).
/// </summary>
/// <param name="Dimension">n.</param>
/// <param name="Alpha">
/// Scales the points' distance from the centre; 1 is the standard form. It multiplies a solver's noise by 1/α².
/// </param>
internal sealed record UnscentedTransform(int Dimension, double Alpha = 1)
{
    public int Count => 2 * Dimension + 1;

    /// <summary>√(n + λ): how many standard deviations out the points lie.</summary>
    public double Spread => Alpha * Math.Sqrt(Math.Max(3, Dimension));

    /// <summary>
    /// Point 1 is the centre; then come those on the positive side of each axis, and those on the negative.
    /// </summary>
    public void Fill(int number, Span<double> normals)
    {
        normals[..Dimension].Clear();
        if (number > 1)
            normals[(number - 2) % Dimension] = number <= Dimension + 1 ? Spread : -Spread;
    }

    public (double Mean, double Sd) Moments(IReadOnlyList<double> values)
    {
        var outer = 1 / (2 * Spread * Spread);
        var eta = Alpha == 1 ? 0 : 2;
        var mean = values[0] + outer * values.Skip(1).Sum(value => value - values[0]);
        var centre = 1 - 2 * Dimension * outer + 1 - Alpha * Alpha + eta;
        var outerSquares = values.Skip(1).Sum(value => Math.Pow(value - mean, 2));
        var variance = centre * Math.Pow(values[0] - mean, 2) + outer * outerSquares;
        return (mean, Math.Sqrt(Math.Max(0, variance)));
    }
}
