using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Solvers;

/// <summary>The values of `solver.kind`, each with the reader of its own keys.</summary>
internal static class SolverKinds
{
    private static readonly Dictionary<string, Func<Keys, IReadOnlyList<SoilSpec>, SolverSpec>> Readers = new()
    {
        ["fem"] = FemSpec.Read,
    };

    public static SolverSpec Read(Keys keys, IReadOnlyList<SoilSpec> soils) => Readers[keys.Choice("kind", Readers.Keys, "fem")!](keys, soils);
}
