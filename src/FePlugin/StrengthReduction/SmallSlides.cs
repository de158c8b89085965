namespace FePlugin.StrengthReduction;

/// <summary>Refines the mesh along slides that are too small for it. The new elements keep their parents' properties, so the slope is the same.</summary>
internal static class SmallSlides
{
    /// <summary>A band of fewer elements than this overstates FS by about 2 % or more.</summary>
    private const double Few = 60;

    // A slip of no depth stays small on any mesh.
    private const int MostRounds = 2;

    /// <summary>The method on a mesh that is refined wherever one of these cases has a small slide.</summary>
    /// <remarks>Later cases then share that mesh's factorisation, and cannot overlook such a slide because the mesh overstates it.</remarks>
    public static SplittingMethod Anticipate(SplittingMethod method, IReadOnlyList<SlopeCase> pilots)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var core = new SortedSet<int>();
            method.Solve(pilots, (_, collapse) => core.UnionWith(SmallBand(collapse)?.Core() ?? []), CancellationToken.None);
            if (core.Count == 0)
                break;
            method = method.On(method.Discretisation.Quadratic.Finer(core));
        }

        return method;
    }

    /// <summary>A case's collapse; if that is a small slide, as it is on a mesh refined for this case alone.</summary>
    public static Collapse Resolve(SplittingMethod method, SlopeCase slope, Collapse collapse, CancellationToken cancellation)
    {
        for (var round = 0; round < MostRounds && SmallBand(collapse) is { } band; round++)
        {
            var finer = method.On(band.Mesh.Finer(band.Core())).Solve(slope, cancellation);
            if (!finer.HasFactor)
                break;
            collapse = finer with { Passes = collapse.Passes + finer.Passes };
        }

        return collapse;
    }

    private static ShearBand? SmallBand(Collapse collapse) => collapse is { Kind: CollapseKind.Slides, Band: { Elements: < Few } band } ? band : null;
}
