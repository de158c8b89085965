using FePlugin.Exchange.Input;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.StrengthReduction;

namespace FePlugin.Exchange.Meshes;

/// <summary>Why a mesh that has been read cannot be solved, found by the steps that a run would take.</summary>
internal static class MeshFitness
{
    // Of the diagonal. The two ends of a narrower mesh cannot be told apart.
    private const double LeastWidth = 1e-4;

    /// <summary>
    /// For the built-in elements. A deck whose parts are tied, and share no nodes, may still serve as a template.
    /// </summary>
    public static IReadOnlyList<InputFault> Of(ImportedMesh imported, Place place)
    {
        if (imported.Objections.Count > 0)
            return imported.Objections;
        if (OfSize(imported.Mesh, place) is { } fault)
            return [fault];
        try
        {
            _ = new Boundary(imported.Mesh);
            _ = new Discretisation(new(imported.Mesh));
            return [];
        }
        catch (ModelException unfit)
        {
            return [new(place, unfit.Problem.ToString(), unfit.Mend.ToString())];
        }
    }

    /// <summary>For any solver; null if its size will do.</summary>
    public static InputFault? OfSize(Mesh mesh, Place place)
    {
        if (mesh.Count > ElementSize.MostElements)
            return new(
                place,
                Invariant($"The mesh has {mesh.Count:N0} elements, and the limit is {ElementSize.MostElements:N0}."),
                "Use a coarser mesh."
            );
        var bounds = mesh.Bounds;
        if (bounds.Width > LeastWidth * bounds.Diagonal)
            return null;
        return new(
            place,
            Invariant($"The mesh is {bounds.Height:G4} high and only {bounds.Width:G4} wide."),
            "Look for a stray node, and give both coordinates in one unit."
        );
    }
}
