using FePlugin.Exchange.Text;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Solvers;

/// <summary>
/// Another program's model that supplies a study's section, and that the same program may be asked to solve.
/// </summary>
internal interface IForeignModel
{
    TextFile File { get; }
}

/// <summary>What a solver may look at as it reads [solver].</summary>
internal sealed record SolverContext(
    Keys Keys,
    SectionSpec Section,
    IReadOnlyList<SoilSpec> Soils,
    WaterSpec Water,
    StudyFiles Files
)
{
    public IForeignModel? ForeignModel { get; init; }
}
