using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Sliding;

namespace FePlugin.Studies.Solvers;

/// <summary>The words of the `status` column.</summary>
internal static class Status
{
    public const string Ok = "ok";
    public const string BelowRange = "below-range";
    public const string AboveRange = "above-range";
    public const string NotConverged = "not-converged";
}

/// <summary>How the nodes of a solver's own mesh move at collapse.</summary>
/// <param name="Mesh">That mesh, in metres.</param>
/// <param name="Parents">For each of its elements, the element of the model whose properties it takes.</param>
/// <param name="Displacements">At each node; the scale means nothing.</param>
internal sealed record Movement(Mesh Mesh, int[] Parents, Point[] Displacements);

/// <summary>What became of one realisation.</summary>
/// <param name="Number">From 1; 0 for the case with mean properties.</param>
/// <param name="Status">One of <see cref="Solvers.Status"/>.</param>
internal sealed record Outcome(int Number, string Status)
{
    public double? Fs { get; init; }

    /// <summary>What FS is known to be below or above, when the status says which.</summary>
    public double? FsBound { get; init; }

    public SlidingMass? Mass { get; init; }

    /// <summary>Whether the FS is that of cohesionless soil running down the face.</summary>
    public bool Ravels { get; init; }

    /// <summary>How many element values were drawn outside their valid range.</summary>
    public int Clipped { get; init; }

    /// <summary>The solver's iterations, if it counts them.</summary>
    public int? Passes { get; init; }

    /// <summary>The cause of a missing result, in words.</summary>
    public string? Note { get; init; }

    /// <summary>For pictures. It is not stored with the results.</summary>
    public Movement? Movement { get; init; }

    /// <summary>Whether FS is below 1; null if that is not known.</summary>
    public bool? Failed => Status switch
    {
        Solvers.Status.Ok when Fs is { } fs => fs < 1,
        Solvers.Status.BelowRange when FsBound <= 1 => true,
        Solvers.Status.AboveRange when FsBound >= 1 => false,
        _ => null,
    };
}
