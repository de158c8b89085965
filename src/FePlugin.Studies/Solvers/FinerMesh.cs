using FePlugin.Meshing;
using FePlugin.Soils;
using FePlugin.StrengthReduction;

namespace FePlugin.Studies.Solvers;

/// <summary>Measures how much a mesh overstates FS, by solving a case again with every element cut in four.</summary>
internal static class FinerMesh
{
    /// <summary>Past this many elements the check would take over a gigabyte, and the error is seldom large.</summary>
    public const int MostElements = 12_000;

    /// <summary>The factor on the finer mesh, with the same properties and pore pressures; null if it has none.</summary>
    public static double? Factor(QuadraticMesh mesh, Realisation means, SlopeCase slope, FlowRule flow, double coarse, CancellationToken cancellation)
    {
        double? Solve(QuadraticMesh on)
        {
            double? factor = null;
            new SplittingMethod(new(on), means, davis: flow == FlowRule.Davis).Solve(
                [slope], (_, collapse) => factor = collapse.Kind is CollapseKind.Slides or CollapseKind.Ravels ? collapse.Factor : null, cancellation);
            return factor;
        }

        // The viscoplastic method would take minutes there, so it is taken to change by the same fraction as associated flow does.
        return flow == FlowRule.NonAssociated ? coarse * Solve(mesh.Finer()) / Solve(mesh) : Solve(mesh.Finer());
    }
}
