using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Water;

namespace FePlugin.Studies.Figures;

/// <summary>What every drawing of a section shows behind its subject.</summary>
/// <param name="Mesh">In metres, with a soil in each element.</param>
/// <param name="Boundary">Its outline, on the same nodes.</param>
/// <param name="WaterLine">The water table, which is above ground where water stands.</param>
internal sealed record SectionView(Mesh Mesh, Boundary Boundary, Profile? WaterLine = null)
{
    /// <summary>The water that seepage has found, in place of a line.</summary>
    public HeadWater? Water { get; init; }
}
