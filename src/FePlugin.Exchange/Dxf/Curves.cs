using FePlugin.Geometry;

namespace FePlugin.Exchange.Dxf;

/// <summary>Divides the curves of a drawing into straight pieces.</summary>
internal static class Curves
{
    private const double ArcStep = Math.PI / 180;
    private const int PiecesPerSpan = 24;

    /// <summary>
    /// An arc from an angle through a signed sweep, in radians. The inner points stand a hair outside it, so that the
    /// pieces enclose its exact area.
    /// </summary>
    public static IEnumerable<Point> Arc(Point centre, double radius, double start, double sweep) =>
        Ellipse(centre, new(radius, 0), 1, start, sweep);

    public static IEnumerable<Point> Ellipse(Point centre, Point major, double ratio, double start, double sweep)
    {
        var count = Math.Max(3, (int)Math.Ceiling(Math.Abs(sweep) / ArcStep - 1e-6));
        var step = Math.Abs(sweep) / count;

        // The fan of triangles has the sector's area when 2k + (n − 2)k² = nδ / sin δ.
        var swell = step < 1e-6 ? 1 : (Math.Sqrt(1 + (count - 2.0) * count * step / Math.Sin(step)) - 1) / (count - 2);
        var minor = ratio * new Point(-major.Y, major.X);
        for (var i = 0; i <= count; i++)
        {
            var (sin, cos) = Math.SinCos(start + sweep * i / count);
            yield return centre + (i == 0 || i == count ? 1 : swell) * (cos * major + sin * minor);
        }
    }

    /// <summary>The anticlockwise turn from one angle to another: a whole one if they are the same.</summary>
    public static double Sweep(double from, double to)
    {
        var sweep = ((to - from) % Math.Tau + Math.Tau) % Math.Tau;
        return sweep > 1e-12 ? sweep : Math.Tau;
    }

    /// <summary>A polyline in which each vertex has the bulge, tan(θ/4), of the edge that leaves it.</summary>
    public static IEnumerable<Point> Polyline(List<(Point At, double Bulge)> vertices, bool closed)
    {
        foreach (var (i, (from, bulge)) in vertices.Index())
        {
            yield return from;
            var to = vertices[(i + 1) % vertices.Count].At;
            if (Math.Abs(bulge) < 1e-7 || to == from || (!closed && i == vertices.Count - 1))
                continue;
            var centre =
                Point.Between(from, to, 0.5)
                + (1 - bulge * bulge) / (4 * bulge) * new Point(from.Y - to.Y, to.X - from.X);
            foreach (var point in Ellipse(centre, from - centre, 1, 0, 4 * Math.Atan(bulge)).Skip(1).SkipLast(1))
                yield return point;
        }

        if (closed && vertices.Count > 0)
            yield return vertices[0].At;
    }

    /// <summary>
    /// A rational B-spline, by de Boor's algorithm. There must be as many knots as points and degree, and one more.
    /// </summary>
    public static IEnumerable<Point> Spline(int degree, List<double> knots, List<Point> controls, List<double> weights)
    {
        var work = new (Point Sum, double Weight)[degree + 1];
        var pieces = degree == 1 ? 1 : Math.Max(PiecesPerSpan, 8 * PiecesPerSpan / (controls.Count - degree));
        for (var span = degree; span < controls.Count; span++)
        {
            for (var piece = 0; piece <= pieces && knots[span + 1] > knots[span]; piece++)
            {
                var t = double.Lerp(knots[span], knots[span + 1], (double)piece / pieces);
                for (var j = 0; j <= degree; j++)
                {
                    var weight = weights.Count == controls.Count ? weights[span - degree + j] : 1;
                    work[j] = (weight * controls[span - degree + j], weight);
                }

                yield return DeBoor(work, knots, span, t);
            }
        }
    }

    /// <summary>
    /// The cubic spline through points, with chord length as its parameter. An end with no tangent has no curvature.
    /// </summary>
    public static IEnumerable<Point> Through(List<Point> fit, Point startTangent, Point endTangent)
    {
        var points = fit.Where((p, i) => i == 0 || (p - fit[i - 1]).Length > 1e-12).ToList();
        if (points.Count < 2)
            yield break;
        var last = points.Count - 1;
        var chords = points.Zip(points.Skip(1), (a, b) => (b - a).Length).ToList();
        var tangents = Tangents(points, chords, startTangent, endTangent);
        for (var i = 0; i < last; i++)
        {
            for (var piece = 0; piece < PiecesPerSpan; piece++)
            {
                var t = (double)piece / PiecesPerSpan;
                yield return Point.Between(points[i], points[i + 1], t * t * (3 - 2 * t))
                    + chords[i] * t * (1 - t) * ((1 - t) * tangents[i] - t * tangents[i + 1]);
            }
        }

        yield return points[last];
    }

    /// <summary>Blends the weighted control points of a span, in place, down to the point at t.</summary>
    private static Point DeBoor((Point Sum, double Weight)[] work, List<double> knots, int span, double t)
    {
        var degree = work.Length - 1;
        for (var level = 1; level <= degree; level++)
        {
            for (var j = degree; j >= level; j--)
            {
                var from = knots[span - degree + j];
                var share = (t - from) / (knots[span + 1 + j - level] - from);
                work[j].Sum = Point.Between(work[j - 1].Sum, work[j].Sum, share);
                work[j].Weight = double.Lerp(work[j - 1].Weight, work[j].Weight, share);
            }
        }

        return 1 / work[degree].Weight * work[degree].Sum;
    }

    // The tangents solve a tridiagonal system.
    private static Point[] Tangents(List<Point> points, List<double> chords, Point start, Point end)
    {
        var last = points.Count - 1;
        var upper = new double[last + 1];
        var tangents = new Point[last + 1];
        Point Slope(int i) => 1 / chords[i] * (points[i + 1] - points[i]);
        void Eliminate(int i, double below, double middle, double above, Point right)
        {
            var pivot = middle - below * upper[i - 1];
            upper[i] = above / pivot;
            tangents[i] = 1 / pivot * (right - below * tangents[i - 1]);
        }

        upper[0] = start.Length > 0 ? 0 : 0.5;
        tangents[0] = start.Length > 0 ? 1 / start.Length * start : 1.5 * Slope(0);
        for (var i = 1; i < last; i++)
        {
            var right = 3 * (chords[i] * Slope(i - 1) + chords[i - 1] * Slope(i));
            Eliminate(i, below: chords[i], middle: 2 * (chords[i - 1] + chords[i]), above: chords[i - 1], right);
        }

        if (end.Length > 0)
            Eliminate(last, below: 0, middle: 1, above: 0, right: 1 / end.Length * end);
        else
            Eliminate(last, below: 1, middle: 2, above: 0, right: 3 * Slope(last - 1));
        for (var i = last - 1; i >= 0; i--)
            tangents[i] -= upper[i] * tangents[i + 1];
        return tangents;
    }
}
