using FePlugin.Exchange.GeoStudio;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>
/// A spelling that GeoStudio ignores would go unnoticed, but for the strengths that it reports on the slices.
/// </summary>
/// <param name="model">The slope.</param>
/// <param name="soils">What was written of each soil.</param>
internal sealed class SliceCheck(SlopeModel model, IReadOnlyList<SoilEdit> soils)
{
    // In element sizes. A slice's strength may be interpolated between the elements about its base.
    private const double ReachInElements = 1.5;

    // A reported strength is rounded, so it may lie a little outside those that were written.
    private const double LeastRatio = 0.99;
    private const double MostRatio = 1.01;
    private const double RoundOff = 1e-6;

    // One slice in so many may differ before the strength is taken to be lost.
    private const int SlicesPerOutlier = 5;

    // In kPa. Less may give a strength that is reported as none.
    private const double LeastSuction = 1;

    private readonly double reach = ReachIn(model.Mesh);

    /// <summary>Null if the slices have the strengths of the realisation.</summary>
    public Notice? Mismatch(Realisation realisation, CriticalSlip slip) =>
        Lost(realisation, slip) is { } strength ? new Notice("slices-differ", strength) : null;

    private static double ReachIn(Mesh mesh)
    {
        var size = ElementSize.Typical(mesh, Enumerable.Range(0, mesh.Count));
        return ReachInElements * Math.Max(size.X, size.Y);
    }

    private Notice? Lost(Realisation realisation, CriticalSlip slip)
    {
        if (Differs(slip, Property.Cohesion, slice => slice.Cohesion, e => realisation.Cohesion[e]))
            return new Notice("slices-cohesion");
        if (Differs(slip, Property.Friction, slice => slice.TanFriction, realisation.TanFriction))
            return new Notice("slices-friction");
        var inSuction = slip.Slices.Where(slice => slice.Pressure < -LeastSuction).ToList();
        var gainsNothing = inSuction.Count > 0 && inSuction.TrueForAll(slice => slice.SuctionStrength == 0);
        return model.Scenario.Water.SuctionStrength && gainsNothing ? new Notice("slices-suction") : null;
    }

    private bool Differs(
        CriticalSlip slip,
        Property property,
        Func<SliceBase, double?> reported,
        Func<int, double> written
    )
    {
        bool IsWritten(int element) => soils[model.Mesh.Soils[element]].Written.Contains(property);
        bool IsOutlier(SliceBase slice)
        {
            var near = ElementsNear(slice);
            if (near.Count == 0 || !near.TrueForAll(IsWritten) || reported(slice) is not { } value)
                return false;
            return value < LeastRatio * near.Min(written) - RoundOff
                || value > MostRatio * near.Max(written) + RoundOff;
        }

        return slip.Slices.Count(IsOutlier) > slip.Slices.Length / SlicesPerOutlier;
    }

    private List<int> ElementsNear(SliceBase slice)
    {
        var middle = Point.Between(slice.Left, slice.Right, 0.5);
        return [.. Enumerable.Range(0, model.Mesh.Count).Where(e => (model.Mesh.Centroids[e] - middle).Length < reach)];
    }
}
