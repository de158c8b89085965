using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.Water;

namespace FePlugin.Strength;

/// <summary>What a strength model may ask about a case. Nothing is worked out until it asks.</summary>
internal sealed class GroundState(Realisation ground, PoreWater water, Mesh mesh, Lazy<Columns> columns)
{
    public Realisation Ground => ground;

    public int ElementCount => mesh.Count;

    /// <summary>The element's centroid.</summary>
    public Point Position(int element) => mesh.Centroids[element];

    /// <summary>
    /// σ′v there, in kPa: the weight of soil and standing water above, less the pore pressure, and never negative.
    /// Other actions do not count, since the soil may not have consolidated under them.
    /// </summary>
    public double EffectiveOverburden(int element)
    {
        var above = Overburden.At(columns.Value, ground, water, element, Position(element));
        return Math.Max(0, above.Soil + above.Ponding - water.Pressure(element, Position(element)));
    }
}
