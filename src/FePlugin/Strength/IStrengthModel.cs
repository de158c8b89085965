namespace FePlugin.Strength;

/// <summary>How a soil's strength follows from its properties, its position and the weight on it.</summary>
internal interface IStrengthModel
{
    /// <summary>The straight envelope that holds in one element.</summary>
    ShearStrength At(GroundState state, int element);

    /// <summary>The same for a ground that is all of this model. Only a model with a faster way need give it.</summary>
    Strengths Throughout(GroundState state) => Strengths.Of(state.ElementCount, element => At(state, element));
}
