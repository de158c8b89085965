using FePlugin.Soils;
using FePlugin.Water;

namespace FePlugin.Actions;

/// <summary>The list of the kinds of action. A new load is one type in this folder and one line here.</summary>
internal static class ActionList
{
    /// <summary>What acts on a ground with this water. A kind that does not is null.</summary>
    public static IAction?[] On(Realisation ground, PoreWater water) =>
        [new SelfWeight(ground), RetainedWater.Of(water), StandingWater.Of(water)];
}
