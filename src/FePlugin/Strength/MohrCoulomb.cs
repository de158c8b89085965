using FePlugin.Soils;

namespace FePlugin.Strength;

/// <summary>Each element's own cohesion, friction and dilation, whatever the stress.</summary>
internal sealed record MohrCoulomb : IStrengthModel
{
    public ShearStrength At(GroundState state, int element) => Throughout(state)[element];

    public Strengths Throughout(GroundState state) =>
        new(state.Ground.Cohesion, state.Ground.FrictionTangents, state.Ground[Property.Dilation]);
}
