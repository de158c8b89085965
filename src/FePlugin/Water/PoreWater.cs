using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Retention;
using FePlugin.Seepage;

namespace FePlugin.Water;

/// <summary>
/// The water in and on a slope at one time, as a stability analysis sees it. This base class is a dry slope.
/// </summary>
internal class PoreWater
{
    /// <summary>kN/m³.</summary>
    public const double UsualUnitWeight = 9.81;

    public static PoreWater Dry { get; } = new();

    /// <summary>
    /// What is taken from total stress to give effective stress, in kPa, compression positive. Negative only where
    /// suction adds strength.
    /// </summary>
    public virtual double Pressure(int element, Point point) => 0;

    /// <summary>The pressure of standing water at a point on the ground, in kPa.</summary>
    public virtual double Ponding(int element, Point ground) => 0;

    /// <summary>The weight of retained water to add to a dry unit weight, in kN/m³.</summary>
    public virtual double RetainedWeight(int element, Point point) => 0;

    /// <summary>Whether <see cref="RetainedWeight"/> is anywhere above zero.</summary>
    public virtual bool AddsWeight => false;
}

/// <summary>How pressure head acts on the soils.</summary>
/// <param name="UnitWeight">Of water, in kN/m³.</param>
/// <param name="LoadsGround">Whether standing water presses on the ground.</param>
/// <param name="SuctionStrength">Whether Se times the suction adds to effective stress.</param>
/// <param name="Soils">Each element's soil.</param>
/// <param name="Curves">Each soil's retention, if it has one.</param>
/// <param name="WeighedDry">Whether each soil's unit weight leaves out its water.</param>
internal sealed record WaterEffects(
    double UnitWeight,
    bool LoadsGround,
    bool SuctionStrength,
    int[] Soils,
    CurveTable?[] Curves,
    bool[] WeighedDry
);

/// <summary>
/// Water given by its pressure head, which is above zero on the ground only where water stands on it.
/// </summary>
internal abstract class HeadWater(WaterEffects effects) : PoreWater
{
    public override bool AddsWeight { get; } = effects.WeighedDry.Contains(true);

    /// <summary>In metres; negative in suction.</summary>
    public abstract double Head(int element, Point point);

    public override double Pressure(int element, Point point) =>
        Head(element, point) is var head && head >= 0 ? effects.UnitWeight * head
        : effects.SuctionStrength && effects.Curves[effects.Soils[element]] is { } curve
            ? effects.UnitWeight * head * curve.At(head).Se
        : 0;

    public override double Ponding(int element, Point ground) =>
        effects.LoadsGround ? effects.UnitWeight * Math.Max(0, Head(element, ground)) : 0;

    public override double RetainedWeight(int element, Point point) =>
        effects.WeighedDry[effects.Soils[element]] && effects.Curves[effects.Soils[element]] is { } table
            ? effects.UnitWeight
                * double.Lerp(table.Curve.Residual, table.Curve.Saturated, table.At(Head(element, point)).Se)
            : 0;
}

/// <summary>Head from the vertical depth below a line.</summary>
internal sealed class WaterLine(Profile line, WaterEffects effects) : HeadWater(effects)
{
    public override double Head(int element, Point point) => line.At(point.X) - point.Y;
}

/// <summary>Head from a seepage analysis.</summary>
internal sealed class SeepageWater(FlowGrid grid, double[] heads, WaterEffects effects) : HeadWater(effects)
{
    /// <summary>The pieces of the line of zero pressure.</summary>
    public IEnumerable<Point[]> PhreaticLine => grid.Contour(heads);

    public override double Head(int element, Point point) => grid.Interpolate(heads, element, point);
}

/// <summary>In soils that give ru, that fraction of the weight of soil above; elsewhere the other water.</summary>
internal sealed class RuWater(
    PoreWater other,
    Mesh mesh,
    Columns columns,
    IReadOnlyList<double?> ruBySoil,
    double[] unitWeights
) : PoreWater
{
    public PoreWater Other => other;

    public override bool AddsWeight => other.AddsWeight;

    public override double Pressure(int element, Point point)
    {
        if (ruBySoil[mesh.Soils[element]] is not { } ru)
            return other.Pressure(element, point);
        var (weight, ground) = (0.0, (Y: point.Y, Element: element));
        foreach (var (e, bottom, top) in columns.At(point.X).Where(c => c.Top > point.Y))
        {
            var from = Math.Max(bottom, point.Y);
            weight += (top - from) * (unitWeights[e] + other.RetainedWeight(e, point with { Y = (from + top) / 2 }));
            ground = top > ground.Y ? (top, e) : ground;
        }

        // Standing water raises pore pressure by all of its weight, not by a fraction of it.
        return ru * weight + other.Ponding(ground.Element, point with { Y = ground.Y });
    }

    public override double Ponding(int element, Point ground) => other.Ponding(element, ground);

    public override double RetainedWeight(int element, Point point) => other.RetainedWeight(element, point);
}
