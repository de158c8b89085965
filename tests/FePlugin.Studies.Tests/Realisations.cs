using FePlugin.Soils;
using FePlugin.Studies.Models;

namespace FePlugin.Studies.Tests;

internal static class Realisations
{
    /// <summary>A plain sample of a model, as its study would draw it.</summary>
    public static Realisation Realise(this SlopeModel model, int number) =>
        model.Ground.Realise(number, model.Scenario.Sampling.Sampler);
}
