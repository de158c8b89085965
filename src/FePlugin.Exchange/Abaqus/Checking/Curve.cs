namespace FePlugin.Exchange.Abaqus.Checking;

internal static class Curve
{
    /// <summary>Interpolates a table as ABAQUS does: linearly, and holding the end values outside it.</summary>
    public static double At(List<(double X, double Y)> points, double x)
    {
        if (double.IsNaN(x) || points.Exists(point => double.IsNaN(point.X)))
            return double.NaN;
        var next = points.FindIndex(point => point.X > x);
        if (next <= 0)
            return points[next == 0 ? 0 : ^1].Y;
        var (a, b) = (points[next - 1], points[next]);
        return a.Y + (b.Y - a.Y) * (x - a.X) / (b.X - a.X);
    }
}
