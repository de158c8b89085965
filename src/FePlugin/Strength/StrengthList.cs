using FePlugin.Soils;

namespace FePlugin.Strength;

/// <summary>The list of strength models. A new model is one type in this folder and one line here.</summary>
internal static class StrengthList
{
    // Each gives its model, or null if the soil is not of its kind. The first to give one counts, so the last takes
    // all.
    private static readonly Func<Soil, IStrengthModel?>[] All = [_ => new MohrCoulomb()];

    public static IStrengthModel For(Soil soil) => All.Select(make => make(soil)).OfType<IStrengthModel>().First();
}
