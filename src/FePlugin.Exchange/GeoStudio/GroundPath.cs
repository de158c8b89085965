using FePlugin.Geometry;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>The ground, measured along itself from its left end.</summary>
internal sealed class GroundPath
{
    private readonly Point[] points;
    private readonly double[] distances;

    public GroundPath(Profile ground)
    {
        points = ground.Points;
        distances = new double[points.Length];
        for (var i = 1; i < points.Length; i++)
            distances[i] = distances[i - 1] + (points[i] - points[i - 1]).Length;
    }

    public double Length => distances[^1];

    public double DistanceOf(Point point)
    {
        var next = Enumerable.Range(1, points.Length - 1).MinBy(i => point.DistanceTo(points[i - 1], points[i]));
        return double.Lerp(distances[next - 1], distances[next], point.FractionAlong(points[next - 1], points[next]));
    }

    public Point At(double distance)
    {
        var next = Array.FindIndex(distances, 1, d => d >= distance && d > 0);
        if (next < 0)
            return points[^1];
        var share = Math.Max(0, distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
        return Point.Between(points[next - 1], points[next], share);
    }
}
