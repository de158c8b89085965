using System.Collections.Concurrent;
using System.Text;
using FePlugin.Fields;
using FePlugin.Meshing;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tests;
using FePlugin.Water;

namespace FePlugin.Benchmarks;

/// <summary>
/// How far the stopping rule leaves FS from a run to a tenth of its tolerances, on rough fields that it was not tuned
/// on.
/// </summary>
internal static class StoppingAccuracy
{
    private const string Rough = "correlation = { model = 'exponential', fluctuation = [6, 1.5] }";

    // About how many elements, and how many realisations can be afforded on them.
    private static readonly (int Elements, int Samples)[] Sizes = [(1000, 200), (6000, 60), (30_000, 20)];

    private static readonly Dictionary<string, string> Studies = new()
    {
        ["undrained"] = $$"""
            section = { surface = [[0, 18], [18, 18], [33, 8], [55, 8]], base = 0 }
            soils.clay = { unit_weight = 19, cohesion = { mean = 45, cov = 0.5 }, friction = 0, {{Rough}} }
            """,
        ["frictional"] = $$"""
            section = { surface = [[0, 15], [12, 15], [27, 5], [40, 5]], base = 0 }
            soils.silt = { unit_weight = 19, cohesion = { mean = 8, cov = 0.5 }, friction = { mean = 25, cov = 0.5 }, {{Rough}} }
            """,
        ["layered"] = $$"""
            section = { surface = [[0, 20], [15, 20], [33, 10], [50, 10]], base = 2 }
            soils.fill = { bottom = 9, unit_weight = 20, cohesion = { mean = 10, cov = 0.5 }, friction = { mean = 28, cov = 0.2 }, {{Rough}} }
            soils.seam = { bottom = [[0, 8.2], [50, 7.6]], unit_weight = 18, cohesion = { mean = 30, cov = 0.5 }, friction = 0, {{Rough}} }
            soils.till = { unit_weight = 21, cohesion = { mean = 25, cov = 0.5 }, friction = 30, {{Rough}} }
            water.line = [[0, 14], [33, 10], [50, 10]]
            """,
    };

    /// <summary>
    /// Prints a line for each soil and size, and returns whether all are within 1 %, and 95 % within 0.5 %.
    /// </summary>
    public static bool Measure()
    {
        var met = true;
        foreach (
            var ((elements, samples), (name, toml)) in Sizes.SelectMany(size => Studies.Select(study => (size, study)))
        )
        {
            SlopeModel Model(double size) =>
                new(
                    Study
                        .Load(
                            name,
                            [
                                $"field.method={SequentialField.Name}",
                                "sampling.seed=2024",
                                Invariant($"section.element_size={size}"),
                            ],
                            (path, _) => new(path, Encoding.UTF8.GetBytes(toml))
                        )
                        .Scenarios[0]
                );
            var model = Model(Math.Sqrt(Model(2).Mesh.Areas.Sum() / elements));
            var usual = StoppingRule.Usual;
            var (found, tight) = (
                Solve(model, samples, usual),
                Solve(model, samples, new(usual.Drift / 10, usual.Overall / 10, usual.Local / 10, 50_000))
            );
            var errors = found
                .Zip(tight, (a, b) =>
                    a.HasFactor && b.HasFactor ? 100 * Math.Abs(a.Factor / b.Factor - 1) : double.PositiveInfinity
                )
                .Order()
                .ToList();
            var most = errors[(int)(0.95 * samples) - 1];
            Console.WriteLine(
                Invariant($"{name}, {model.Mesh.Count} elements: ")
                    + Invariant($"95 % within {most:0.00} %, all within {errors[^1]:0.00} %; ")
                    + Invariant($"{found.Average(c => c.Passes):0} passes against ")
                    + Invariant($"{tight.Average(c => c.Passes):0}")
            );
            met &= most <= 0.5 && errors[^1] <= 1;
        }

        return met;
    }

    private static Collapse[] Solve(SlopeModel model, int samples, StoppingRule rule)
    {
        var method = new SplittingMethod(
            new(new QuadraticMesh(model.Mesh)),
            model.Cases.Of(model.Ground.AtMeans, PoreWater.Dry),
            davis: false,
            rule
        );
        using var waiting = new BlockingCollection<int>(new ConcurrentQueue<int>(Enumerable.Range(1, samples)));
        waiting.CompleteAdding();
        var results = new Collapse[samples];
        Workers.Run(
            Environment.ProcessorCount,
            token =>
                method.Solve(
                    waiting
                        .GetConsumingEnumerable(token)
                        .Select(model.Realise)
                        .Select(r => model.Cases.Of(r, model.WaterOn(r, null)!)),
                    (slope, collapse) =>
                        results[slope.Ground.Number - 1] = new(collapse.Kind, collapse.Factor, collapse.Passes),
                    token
                ),
            CancellationToken.None
        );
        return results;
    }
}
