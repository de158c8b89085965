using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Studies.Settings;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Valid;
using Point = FePlugin.Geometry.Point;

namespace FePlugin.Studies.Reading;

/// <summary>Reads lines and polygons.</summary>
internal static class ShapeReader
{
    /// <summary>
    /// A level, or a polyline drawn from either end, which a table or a layer of the drawing may give.
    /// </summary>
    public static Profile? LevelOrLine(this Keys keys, string key)
    {
        if (keys[key] is ListSetting || NamesLine(keys, key))
            return keys.Line(key);
        return keys.Number(key, Quantity.Length, Allowed.Any) is { } level ? Profile.Level(level) : null;
    }

    public static Profile? Line(this Keys keys, string key)
    {
        var given = NamesLine(keys, key)
            ? keys.Lines!.Read(keys, key)
            : keys.Pairs(key, Quantity.Length, Quantity.Length);
        if (given is null)
            return null;
        var points = given.Where((p, i) => i == 0 || p != given[i - 1]).ToArray();
        if (points.All(p => p.X == points[0].X))
        {
            keys.Fault(key, "the line has no width.", "Give at least two points, at different x.");
            return null;
        }

        var direction = points[^1].X < points[0].X ? -1 : 1;
        for (var i = 1; i < points.Length; i++)
        {
            var step = points[i] - points[i - 1];
            var staysOnVertical = i > 1 && step.X == 0 && points[i - 2].X == points[i].X;
            var retracesVertical = staysOnVertical && step.Y * (points[i - 1].Y - points[i - 2].Y) < 0;
            if (direction * step.X < 0 || retracesVertical)
            {
                keys.Fault(
                    key,
                    $"the line turns back from {points[i - 1]} to {points[i]}, so it overhangs or crosses itself.",
                    "List its points in order of x; a vertical face repeats its x."
                );
                return null;
            }
        }

        return new(direction > 0 ? points : [.. points.Reverse()]);
    }

    /// <summary>One polygon or a list of them.</summary>
    public static List<Polygon> Polygons(this Keys keys, string key)
    {
        var polygons = new List<Polygon>();
        var rings = keys[key] switch
        {
            null => [],
            ListSetting { Items: [ListSetting { Items: [ListSetting, ..] }, ..] } many => many.Items,
            var one => [one],
        };
        foreach (var ring in rings)
        {
            if (keys.Pairs(key, Quantity.Length, Quantity.Length, value: ring) is not { } corners)
                continue;
            if (corners.Distinct().Count() < 3)
                keys.Fault(
                    key,
                    "a polygon needs three different corners or more.",
                    "List them in order around it.",
                    ring.Place
                );
            else if (new IsValidOp(Shapes.Polygon(corners)).ValidationError is { } error)
                keys.Fault(
                    key,
                    $"the polygon crosses or touches itself at {error.Coordinate.ToPoint()}.",
                    "List its corners in order around it.",
                    ring.Place
                );
            else
                polygons.Add(Shapes.Polygon(corners));
        }

        return polygons;
    }

    /// <summary>One point or a list of them.</summary>
    public static Point[] Points(this Keys keys, string key, Quantity? quantity = null) =>
        keys.Pairs(
            key,
            quantity ?? Quantity.Length,
            quantity ?? Quantity.Length,
            value: keys[key] is ListSetting { Items: [not ListSetting, ..] } one
                ? new ListSetting(one.Place, [one])
                : null
        ) ?? [];

    private static bool NamesLine(Keys keys, string key) => keys.Lines?.IsNamedBy(keys, key) == true;
}
