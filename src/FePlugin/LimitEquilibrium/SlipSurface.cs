using System.Runtime.CompilerServices;
using FePlugin.Geometry;
using FePlugin.Water;

namespace FePlugin.LimitEquilibrium;

/// <summary>A slice, which lies on one element. It does not depend on the realisation.</summary>
/// <param name="Base">The middle of its base.</param>
/// <param name="Width">In metres.</param>
/// <param name="Tan">The slope of its base, positive where that falls in the direction of sliding.</param>
/// <param name="Height">From the base to the ground.</param>
/// <param name="Rise">How much the ground rises across it, from left to right.</param>
/// <param name="Overburden">The weight of soil on its base with mean unit weights, in kPa.</param>
/// <param name="Inside">The part of its height that is in the element of its base.</param>
/// <param name="Element">That element.</param>
/// <param name="TopElement">The element at the ground.</param>
internal readonly record struct Slice(
    Point Base,
    double Width,
    double Tan,
    double Height,
    double Rise,
    double Overburden,
    double Inside,
    int Element,
    int TopElement
);

/// <summary>A vertical face of the ground, on which standing water may press.</summary>
/// <param name="Slice">The slice behind it.</param>
/// <param name="Foot">Its lowest point on the mass.</param>
/// <param name="Height">Up from there.</param>
/// <param name="Inward">+1 if the soil is on its right.</param>
internal readonly record struct Wall(int Slice, Point Foot, double Height, int Inward);

/// <summary>What acts on a slice, per metre run, with x in the direction of sliding.</summary>
/// <param name="Weight">Downward, standing water included.</param>
/// <param name="Push">Horizontal.</param>
/// <param name="Moment">Of both, anticlockwise about the middle of the base.</param>
/// <param name="Uplift">The pore pressure on the base times the slice's width; never more than the weight.</param>
internal readonly record struct SliceLoad(double Weight, double Push, double Moment, double Uplift);

/// <summary>What loads the slices of any surface at one time.</summary>
/// <param name="Water">The pore pressures and standing water.</param>
/// <param name="Extra">
/// For each element, what its unit weight and that of the soil above it exceed their means by; null if nothing.
/// </param>
internal sealed record Loading(PoreWater Water, (double Own, double Above)[]? Extra);

/// <summary>A trial surface cut into slices, from its entry to its exit.</summary>
internal sealed record SlipSurface(Trial Trial, Slice[] Slices, Wall[] Walls)
{
    /// <summary>+1 if the mass slides to the right.</summary>
    public int Direction { get; } = Math.Sign(Trial.Exit.X - Trial.Entry.X);

    /// <summary>m³ per metre run.</summary>
    public double Volume { get; } = Slices.Sum(slice => slice.Width * slice.Height);

    /// <summary>The slip from left to right.</summary>
    public Point[] Line() =>
        [.. Slices.Select(slice => slice.Base).Prepend(Trial.Entry).Append(Trial.Exit).OrderBy(p => p.X)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Loading loading, Span<SliceLoad> loads)
    {
        var water = loading.Water;
        for (var i = 0; i < Slices.Length; i++)
        {
            ref readonly var slice = ref Slices[i];
            var pond =
                water == PoreWater.Dry
                    ? 0
                    : water.Ponding(slice.TopElement, slice.Base with { Y = slice.Base.Y + slice.Height });
            var (weight, push) = (slice.Width * (SoilAbove(slice, loading) + pond), Direction * pond * slice.Rise);
            loads[i] = new(
                weight,
                push,
                -slice.Height * push,
                water == PoreWater.Dry ? 0 : Math.Min(weight, slice.Width * water.Pressure(slice.Element, slice.Base))
            );
        }

        const int Pieces = 16;
        foreach (var (i, foot, height, inward) in water == PoreWater.Dry ? [] : Walls)
        {
            for (var piece = 0; piece < Pieces; piece++)
            {
                var at = foot with { Y = foot.Y + (piece + 0.5) / Pieces * height };
                var push = Direction * inward * water.Ponding(Slices[i].TopElement, at) * height / Pieces;
                loads[i] = loads[i] with
                {
                    Push = loads[i].Push + push,
                    Moment = loads[i].Moment - (at.Y - Slices[i].Base.Y) * push,
                };
            }
        }
    }

    /// <summary>The weight of the mass, in kN per metre run.</summary>
    public double Weight(Loading loading)
    {
        var weight = 0.0;
        foreach (ref readonly var slice in Slices.AsSpan())
            weight += slice.Width * SoilAbove(slice, loading);
        return weight;
    }

    private static double SoilAbove(in Slice slice, Loading loading) =>
        slice.Overburden
        + (
            loading.Extra is { } extra
                ? extra[slice.Element].Own * slice.Inside + extra[slice.Element].Above * (slice.Height - slice.Inside)
                : 0
        );
}
