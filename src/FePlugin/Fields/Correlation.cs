using FePlugin.Geometry;

namespace FePlugin.Fields;

/// <summary>The spatial correlation of the standard normal field behind a soil's properties.</summary>
/// <param name="Model">The shape of its decay.</param>
/// <param name="Along">The scale of fluctuation along the bedding, in metres.</param>
/// <param name="Across">The scale of fluctuation across it.</param>
/// <param name="Angle">The bedding's angle, in degrees anticlockwise from +x.</param>
/// <param name="Nugget">The fraction of the variance that is uncorrelated from one element to the next.</param>
internal sealed record Correlation(
    CorrelationModel Model,
    double Along,
    double Across,
    double Angle = 0,
    double Nugget = 0
)
{
    /// <summary>
    /// The scales of fluctuation met going along x and along y, to set beside an element's width and height.
    /// </summary>
    public Point AlongAxes => new(1 / Scaled(ToBedding(new(1, 0))).Length, 1 / Scaled(ToBedding(new(0, 1))).Length);

    /// <summary>A position as its coordinates along and across the bedding.</summary>
    public Point ToBedding(Point point) => Angle == 0 ? point : point.Rotated(-Angle);

    /// <summary>The correlation, without the nugget, over a lag in bedding coordinates.</summary>
    public double At(Point lag)
    {
        var scaled = Scaled(lag);
        return Model.Separable ? Model.At(Math.Abs(scaled.X)) * Model.At(Math.Abs(scaled.Y)) : Model.At(scaled.Length);
    }

    private Point Scaled(Point lag) => new(lag.X / Along, lag.Y / Across);
}
