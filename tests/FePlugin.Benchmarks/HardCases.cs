using System.Collections.Concurrent;
using FePlugin.Studies.Running;
using FePlugin.Studies.Solvers;
using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>Solves seeded awkward slopes by finite elements and by Spencer's method, and lists what is unsolved or where the elements read high.</summary>
internal static class HardCases
{
    private const double High = 1.05;

    public static bool Measure(int firstSeed, int sections, int each, string[] overrides)
    {
        var pairs = new ConcurrentBag<(int Seed, Outcome Fem, Outcome Spencer)>();
        Workers.For(sections, Environment.ProcessorCount, (i, cancellation) =>
        {
            var (kind, study) = RandomSlopes.Make(firstSeed + i);
            List<Outcome> Solve(string solver)
            {
                var (prepared, outcomes) = (new PreparedScenario(Slopes.Load(study, [$"solver.kind={solver}", "solver.search.surfaces=1500", .. overrides]).Scenarios[0]), new List<Outcome>());
                prepared.Solver.Solve(Enumerable.Range(1, each).Select(prepared.Model.Realise), outcome => outcomes.Add(outcome with { Movement = null, Water = null }), cancellation);
                return [.. outcomes.OrderBy(outcome => outcome.Number)];
            }

            foreach (var (fem, spencer) in Solve("fem").Zip(Solve("spencer")))
            {
                pairs.Add((firstSeed + i, fem, spencer));
                if (fem.Failed is null || spencer.Failed is null || fem.Fs > High * spencer.Fs)
                    Console.WriteLine(Invariant($"section {firstSeed + i} ({kind}), realisation {fem.Number}: {Describe(fem)} in {fem.Passes} passes; Spencer {Describe(spencer)}"));
            }
        }, default);
        var ratios = pairs.Select(pair => pair.Fem.Fs / pair.Spencer.Fs).OfType<double>().Order().ToList();
        var unsolved = pairs.Count(pair => pair.Fem.Failed is null);
        Console.WriteLine(Invariant($"{pairs.Count} realisations; unsolved: {unsolved} by finite elements, {pairs.Count(pair => pair.Spencer.Failed is null)} by Spencer; {pairs.Average(pair => pair.Fem.Passes):0} passes on average."));
        Console.WriteLine(Invariant($"Finite elements over Spencer: median {ratios[ratios.Count / 2]:0.000}, highest {ratios[^1]:0.000}; {ratios.Count(ratio => ratio > High)} of {ratios.Count} over {High}."));
        return unsolved == 0;
    }

    private static string Describe(Outcome outcome) => outcome.Fs is { } fs ? Invariant($"{fs:0.000} of {outcome.Mass?.Volume:G3} m³/m") : outcome.Status;
}
