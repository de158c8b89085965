using FePlugin.Soils;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>How a material spells a property that bears on stability.</summary>
/// <param name="Property">The property.</param>
/// <param name="Value">The tag of its constant value, which is also the output of its spatial function.</param>
/// <param name="Model">The tag that says whether it varies.</param>
/// <param name="Function">The tag with the number of its spatial function.</param>
/// <param name="Unit">One of a project's units, in ours.</param>
internal sealed record StrengthTags(
    Property Property,
    string Value,
    string Model,
    string Function,
    Func<ProjectUnits, double> Unit
)
{
    public const string Spatial = "Spatial Function";

    public static IReadOnlyList<StrengthTags> All { get; } =
    [
        new(Property.UnitWeight, "UnitWeight", "SlopeWeightModel", "WeightSpatialFnNum", units => units.UnitWeight),
        new(Property.Cohesion, "CohesionPrime", "SlopeCohesionModel", "CohesionSpatialFnNum", units => units.Pressure),
        new(Property.Friction, "PhiPrime", "SlopePhiModel", "PhiSpatialFnNum", _ => 1),
    ];
}
