using FePlugin.Geometry;

namespace FePlugin.Exchange.Dxf;

/// <summary>The line that an entity draws, in its own coordinates.</summary>
internal static class EntityShapes
{
    private const int HighestDegree = 25;

    /// <summary>Null if it is of a kind that cannot bound a soil.</summary>
    public static IEnumerable<Point>? Of(DxfRecord entity) =>
        entity.Type switch
        {
            "LINE" => [entity.Point(10), entity.Point(11)],
            "CIRCLE" => Curves.Arc(entity.Point(10), entity.Number(40), 0, Math.Tau),
            "ARC" => Curves.Arc(
                entity.Point(10),
                entity.Number(40),
                double.DegreesToRadians(entity.Number(50)),
                Curves.Sweep(double.DegreesToRadians(entity.Number(50)), double.DegreesToRadians(entity.Number(51)))
            ),
            "ELLIPSE" => Curves.Ellipse(
                entity.Point(10),
                entity.Point(11),
                entity.Number(40, 1) * (entity.Number(230, 1) < 0 ? -1 : 1),
                entity.Number(41),
                Curves.Sweep(entity.Number(41), entity.Number(42, Math.Tau))
            ),
            "LWPOLYLINE" => Curves.Polyline(Vertices(entity, entity.Groups), entity.Flag(70, 1)),
            "POLYLINE" when !entity.Flag(70, 16 | 64) => Curves.Polyline(
                [.. entity.Children.Where(v => !v.Flag(70, 16)).Select(v => (v.Point(10), v.Number(42)))],
                entity.Flag(70, 1)
            ),
            "SPLINE" => Spline(entity, entity.Groups, entity.Number(71, 3), weightCode: 41, closed: entity.Flag(70, 1)),
            _ => null,
        };

    /// <summary>Whether its points are in world coordinates, whatever its extrusion.</summary>
    public static bool IsInWorld(DxfRecord entity) =>
        entity.Type is "LINE" or "SPLINE" or "ELLIPSE" or "MTEXT" || (entity.Type == "POLYLINE" && entity.Flag(70, 8));

    /// <summary>How far it reaches out of the plane.</summary>
    public static double Depth(DxfRecord entity) =>
        entity.Type switch
        {
            "LINE" => Math.Abs(entity.Number(31) - entity.Number(30)),
            "POLYLINE" when entity.Children.Count > 0 => entity.Children.Max(v => v.Number(30))
                - entity.Children.Min(v => v.Number(30)),
            _ => 0,
        };

    /// <summary>
    /// The boundary loops of a hatch. The same codes mean other things before, between and after them, so they are read
    /// in order.
    /// </summary>
    public static IEnumerable<IEnumerable<Point>> Loops(DxfRecord hatch)
    {
        var boundary = hatch.Groups.SkipWhile(g => g.Code != 91).TakeWhile(g => g.Code is not (75 or 98));
        foreach (var loop in Split(boundary, 92))
        {
            // A loop that only keeps the pattern clear of a label is no hole in the soil.
            var kind = (long)hatch.Checked(loop[0]);
            if ((kind & 8) == 0)
                yield return (kind & 2) != 0
                    ? Curves.Polyline(Vertices(hatch, loop), closed: true)
                    : Split(loop, 72).SelectMany(edge => Edge(hatch, edge));
        }
    }

    private static List<List<Group>> Split(IEnumerable<Group> groups, int firstCode)
    {
        List<List<Group>> parts = [];
        foreach (var group in groups)
        {
            if (group.Code == firstCode)
                parts.Add([]);
            parts.LastOrDefault()?.Add(group);
        }

        return parts;
    }

    private static IEnumerable<Point> Edge(DxfRecord hatch, List<Group> groups)
    {
        var edge = new DxfRecord(hatch.Title, hatch.Place);
        edge.Groups.AddRange(groups);

        // A clockwise edge stores its angles negated.
        var sense = edge.Number(73, 1) == 0 ? -1 : 1;
        var from = double.DegreesToRadians(edge.Number(50));
        var to = double.DegreesToRadians(edge.Number(51));
        double Parameter(double angle) => Math.Atan2(Math.Sin(angle), edge.Number(40, 1) * Math.Cos(angle));
        return edge.Number(72) switch
        {
            1 => [edge.Point(10), edge.Point(11)],
            2 => Curves.Arc(edge.Point(10), edge.Number(40), sense * from, sense * Curves.Sweep(from, to)),
            3 => Curves.Ellipse(
                edge.Point(10),
                edge.Point(11),
                edge.Number(40, 1),
                sense * Parameter(from),
                sense * Curves.Sweep(Parameter(from), Parameter(to))
            ),
            4 => Spline(hatch, groups, edge.Number(94, 3), weightCode: 42, closed: false),
            _ => throw hatch.Damaged("an edge is of no known kind"),
        };
    }

    private static List<(Point At, double Bulge)> Vertices(DxfRecord entity, List<Group> groups, int code = 10)
    {
        List<(Point At, double Bulge)> vertices = [];
        foreach (var group in groups)
        {
            if (group.Code == code)
                vertices.Add((new(entity.Checked(group), double.NaN), 0));
            else if (group.Code == code + 10 && vertices.Count > 0)
                vertices[^1] = vertices[^1] with { At = vertices[^1].At with { Y = entity.Checked(group) } };
            else if (group.Code == 42 && vertices.Count > 0)
                vertices[^1] = vertices[^1] with { Bulge = entity.Checked(group) };
        }

        return vertices;
    }

    private static IEnumerable<Point> Spline(
        DxfRecord entity,
        List<Group> groups,
        double degree,
        int weightCode,
        bool closed
    )
    {
        List<Point> Points(int code) => Vertices(entity, groups, code).ConvertAll(v => v.At);
        List<double> Values(int code) => [.. groups.Where(g => g.Code == code).Select(entity.Checked)];
        var controls = Points(10);
        var knots = Values(40);
        var fit = Points(11);
        if (controls.Count == 0)
        {
            if (closed && fit.Count > 0)
                fit.Add(fit[0]);
            return Curves.Through(
                fit,
                startTangent: Points(12).FirstOrDefault(),
                endTangent: Points(13).FirstOrDefault()
            );
        }

        var agree =
            degree is >= 1 and <= HighestDegree
            && controls.Count > degree
            && knots.Count == controls.Count + (int)degree + 1
            && knots.SequenceEqual(knots.Order());
        if (!agree)
            throw entity.Damaged("its degree, knots and control points do not agree");
        return Curves.Spline((int)degree, knots, controls, Values(weightCode));
    }
}
