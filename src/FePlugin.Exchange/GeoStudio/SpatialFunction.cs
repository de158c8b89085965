using System.Xml.Linq;
using FePlugin.Geometry;
using NetTopologySuite.Triangulate;
using static FePlugin.Exchange.GeoStudio.ProjectXml;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>Values at scattered points, joined by planes.</summary>
internal static class SpatialFunction
{
    private const string Linear = "LinearInterpolation";

    /// <summary>The value at a point given in metres; null if GeoStudio would use kriging.</summary>
    public static Func<Point, double>? Read(XElement function, double length)
    {
        var values = function
            .Items("Points")
            .DistinctBy(p => p.Position())
            .ToDictionary(p => length * p.Position(), p => p.Number("Z") ?? 0);
        if (values.Values.Distinct().ToList() is [var only])
            return _ => only;
        if (values.Count == 0 || function.Text("Model") != Linear)
            return null;
        var builder = new DelaunayTriangulationBuilder();
        builder.SetSites([.. values.Keys.Select(Shapes.ToCoordinate)]);
        var triangles = builder
            .GetTriangles(Shapes.Factory)
            .Geometries.Select(triangle => triangle.Vertices())
            .Where(t => Point.Turn(t[0], t[1], t[2]) != 0)
            .ToList();
        var edges = builder.GetEdges(Shapes.Factory).Geometries.Select(edge => edge.Vertices()).ToList();
        return point =>
        {
            if (values.TryGetValue(point, out var exact))
                return exact;
            foreach (var t in triangles)
            {
                double whole = Point.Turn(t[0], t[1], t[2]),
                    a = Point.Turn(point, t[1], t[2]) / whole,
                    b = Point.Turn(t[0], point, t[2]) / whole;
                if (a >= 0 && b >= 0 && a + b <= 1)
                    return a * values[t[0]] + b * values[t[1]] + (1 - a - b) * values[t[2]];
            }

            var nearest = edges.MinBy(edge => point.DistanceTo(edge[0], edge[1]))!;
            return double.Lerp(values[nearest[0]], values[nearest[1]], point.FractionAlong(nearest[0], nearest[1]));
        };
    }

    /// <summary>Adds a function to a project, in its units, and returns its number.</summary>
    public static int Add(XElement root, string name, string output, IEnumerable<(Point At, double Value)> values) =>
        root.Ensure(Project.SpatialFunctions)
            .AppendNumbered(
                new(
                    "Fn3D",
                    new XElement("Name", name),
                    new XElement("OutputType", output),
                    new XElement("Model", Linear),
                    List("Points", values.Select(v => Tag("Points_", ("X", v.At.X), ("Y", v.At.Y), ("Z", v.Value))))
                )
            );
}
