using FePlugin.Geometry;
using FePlugin.Meshing;

namespace FePlugin.Water;

/// <summary>The water in and on a slope at one time, as a stability analysis sees it. This base class is a dry slope.</summary>
internal class PoreWater
{
    /// <summary>kN/m³.</summary>
    public const double UsualUnitWeight = 9.81;

    public static PoreWater Dry { get; } = new();

    /// <summary>What is taken from total stress to give effective stress, in kPa, compression positive. Negative only where suction adds strength.</summary>
    public virtual double Pressure(int element, Point point) => 0;

    /// <summary>The pressure of standing water on the ground at a point, in kPa.</summary>
    public virtual double Ponding(Point ground) => 0;

    /// <summary>The weight of retained water to add to a dry unit weight, in kN/m³.</summary>
    public virtual double RetainedWeight(int element, Point point) => 0;
}

/// <summary>Pressure from the vertical depth below a line, in the soil and on any ground beneath it; none above.</summary>
internal sealed class WaterLine(Profile line, double unitWeight, bool loadsGround = true) : PoreWater
{
    public override double Pressure(int element, Point point) => unitWeight * Math.Max(0, line.At(point.X) - point.Y);

    public override double Ponding(Point ground) => loadsGround ? Pressure(0, ground) : 0;
}

/// <summary>In soils that give ru, that fraction of the weight of soil above; elsewhere the other water.</summary>
internal sealed class RuWater(PoreWater other, Mesh mesh, Columns columns, IReadOnlyList<double?> ruBySoil, double[] unitWeights) : PoreWater
{
    public override double Pressure(int element, Point point)
    {
        if (ruBySoil[mesh.Soils[element]] is not { } ru)
            return other.Pressure(element, point);
        double weight = 0, ground = point.Y;
        foreach (var (e, bottom, top) in columns.At(point.X).Where(c => c.Top > point.Y))
        {
            var from = Math.Max(bottom, point.Y);
            weight += (top - from) * (unitWeights[e] + other.RetainedWeight(e, point with { Y = (from + top) / 2 }));
            ground = Math.Max(ground, top);
        }

        // Standing water raises pore pressure by all of its weight, not by a fraction of it.
        return ru * weight + other.Ponding(point with { Y = ground });
    }

    public override double Ponding(Point ground) => other.Ponding(ground);

    public override double RetainedWeight(int element, Point point) => other.RetainedWeight(element, point);
}
