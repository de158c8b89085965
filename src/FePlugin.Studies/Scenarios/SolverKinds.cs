using FePlugin.LimitEquilibrium;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Programs.Abaqus;
using FePlugin.Studies.Programs.GeoStudio;
using FePlugin.Studies.Settings;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Solvers.Elements;
using FePlugin.Studies.Solvers.Slices;

namespace FePlugin.Studies.Scenarios;

/// <summary>What a solver may look at as it reads [solver].</summary>
internal sealed record SolverContext(
    Keys Keys,
    SectionSpec Section,
    IReadOnlyList<SoilSpec> Soils,
    WaterSpec Water,
    StudyFiles Files
)
{
    /// <summary>The GeoStudio project that the section comes from, if it does.</summary>
    public ProjectStudy? Project { get; init; }
}

/// <summary>The values of `solver.kind`, each with the reader of its own keys.</summary>
internal static class SolverKinds
{
    private static readonly Dictionary<string, Func<SolverContext, SolverSpec>> Readers = new()
    {
        ["fem"] = FemSpec.Read,
        ["bishop"] = context => LemSpec.Read(context, SliceMethod.Bishop),
        ["spencer"] = context => LemSpec.Read(context, SliceMethod.Spencer),
        ["morgenstern-price"] = context => LemSpec.Read(context, SliceMethod.MorgensternPrice),
        ["abaqus"] = context => DeckSpec.Read(context, calculix: false),
        ["calculix"] = context => DeckSpec.Read(context, calculix: true),
        [ProjectStudy.Kind] = GeoStudioSpec.Read,
    };

    // One study may be solved by several kinds, so a key of another kind is no error.
    private static readonly string[] KeysOfSomeKinds =
    [
        "flow",
        "template",
        "reduction",
        "criterion",
        "stress_unit",
        "seepage",
        "search",
        "representative",
        "method",
        "strength",
        "mesh_check",
        "refine",
    ];

    public static IReadOnlyCollection<string> Names => Readers.Keys;

    public static SolverSpec Read(SolverContext context)
    {
        var kind = context.Keys.Choice("kind", Readers.Keys, "fem")!;
        var spec = Readers[kind](context);
        foreach (var key in KeysOfSomeKinds.Where(key => !context.Keys.WasAskedFor(key) && context.Keys.Has(key)))
            context.Keys.Warn($"`solver.{key}` is not used by the solver `{kind}`.");
        return spec;
    }
}
