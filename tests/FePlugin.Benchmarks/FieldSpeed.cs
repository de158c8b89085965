using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Benchmarks;

/// <summary>
/// Prints the CPU seconds for a study's KL basis and all of its realisations, once the code is compiled.
/// </summary>
internal static class FieldSpeed
{
    public static void Measure(string path)
    {
        var model = new SlopeModel(Study.Load(path).Scenarios[0]);
        var (scenario, times) = (model.Scenario, new List<double>());
        for (var round = 0; round < 21; round++)
        {
            var start = Environment.CpuUsage.TotalTime;
            var ground = new GroundModel(
                model.Mesh,
                model.Soils,
                [.. model.Soils.Select((soil, s) => GroundModel.FieldFor(model.Mesh, s, soil, scenario.Field.Options))]
            );
            for (var number = 1; number <= scenario.Sampling.Samples; number++)
                ground.Realise(number, scenario.Sampling.Sampler);
            times.Add((Environment.CpuUsage.TotalTime - start).TotalSeconds);
        }

        Console.WriteLine(Invariant($"{times.Order().ElementAt(times.Count / 2)}"));
    }
}
