using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Soils;

namespace FePlugin.Water;

/// <summary>The weight on the vertical above a point, in kPa.</summary>
/// <param name="Soil">Of the soil, with the water that it retains.</param>
/// <param name="Ponding">Of the water that stands on it.</param>
internal readonly record struct Overburden(double Soil, double Ponding)
{
    public static Overburden At(Columns columns, Realisation ground, PoreWater water, int element, Point point)
    {
        var unitWeights = ground.UnitWeight;
        var weight = 0.0;
        var highest = (Level: point.Y, Element: element);
        foreach (var (e, bottom, top) in columns.At(point.X).Where(c => c.Top > point.Y))
        {
            var from = Math.Max(bottom, point.Y);
            weight += (top - from) * (unitWeights[e] + water.RetainedWeight(e, point with { Y = (from + top) / 2 }));
            if (top > highest.Level)
                highest = (top, e);
        }

        return new(Soil: weight, Ponding: water.Ponding(highest.Element, point with { Y = highest.Level }));
    }
}
