using FePlugin.Geometry;
using FePlugin.Water;

namespace FePlugin.Actions;

/// <summary>The pressure of a reservoir or a pond.</summary>
internal sealed record StandingWater(PoreWater Water) : IPressure
{
    public string Name => "water";

    public static StandingWater? Of(PoreWater water) => water.IsDry ? null : new(water);

    public double Pressure(int element, Point point) => Water.Ponding(element, point);
}
