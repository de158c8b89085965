using FePlugin.Retention;

namespace FePlugin.Soils;

/// <summary>
/// One possible ground: a value of each property in each element. Arrays of fixed properties are shared, so never
/// change one.
/// </summary>
/// <param name="number">From 1; <see cref="AtMeans"/> for the case with mean properties.</param>
/// <param name="values">By <see cref="Property.Slot"/>, then by element.</param>
/// <param name="clipped">How many element values were drawn outside their valid range and moved to its end.</param>
internal sealed class Realisation(int number, double[][] values, int clipped = 0)
{
    public const int AtMeans = 0;

    public int Number { get; } = number;

    public int Clipped { get; } = clipped;

    /// <summary>
    /// The retention curve that it drew for each soil; null where the soil's own curve holds, or if none is uncertain.
    /// </summary>
    public RetentionCurve?[]? Retention { get; init; }

    /// <summary>Each element's place in <see cref="Retention"/>.</summary>
    public int[] SoilOf { private get; init; } = [];

    /// <summary>kN/m³; dry in a soil that gives a dry unit weight.</summary>
    public double[] UnitWeight => this[Property.UnitWeight];

    /// <summary>kPa.</summary>
    public double[] Cohesion => this[Property.Cohesion];

    /// <summary>Degrees.</summary>
    public double[] Friction => this[Property.Friction];

    public double[] this[Property property] => values[property.Slot];

    /// <summary>The same realisation with other values.</summary>
    public Realisation With(double[][] changed) =>
        new(Number, changed, Clipped) { Retention = Retention, SoilOf = SoilOf };

    public Realisation With(Property property, double[] changed) =>
        With([.. values.Select((own, slot) => slot == property.Slot ? changed : own)]);

    /// <summary>The curve that it drew for an element's soil, if any.</summary>
    public RetentionCurve? RetentionIn(int element) => Retention?[SoilOf[element]];

    public double TanFriction(int element) => Math.Tan(double.DegreesToRadians(Friction[element]));

    /// <summary>A soil cannot dilate at more than its friction angle, which a low random draw may undercut.</summary>
    public double TanDilation(int element) =>
        Math.Tan(double.DegreesToRadians(Math.Min(this[Property.Dilation][element], Friction[element])));
}
