using System.Collections.Concurrent;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>
/// Solves seeded awkward slopes by finite elements and by Spencer's method, and lists what is unsolved or where the
/// elements read high.
/// </summary>
/// <remarks>Each of the latter is written to a folder, for a lower bound to decide between the two.</remarks>
internal static class HardCases
{
    private const double High = 1.05;

    public static bool Measure(int firstSeed, int sections, int each, string folder, string[] overrides)
    {
        var pairs = new ConcurrentBag<(Outcome Fem, Outcome Spencer)>();
        Workers.For(
            sections,
            Environment.ProcessorCount,
            (i, cancellation) =>
            {
                var (kind, study) = RandomSlopes.Make(firstSeed + i);
                PreparedScenario Prepare(string solver) =>
                    new(
                        Slopes
                            .Load(study, [$"solver.kind={solver}", "solver.search.surfaces=1500", .. overrides])
                            .Scenarios[0]
                    );
                List<Outcome> Solve(PreparedScenario prepared)
                {
                    var outcomes = new List<Outcome>();
                    prepared.Solver.Solve(
                        Enumerable.Range(1, each).Select(prepared.Realise),
                        outcomes.Add,
                        cancellation
                    );
                    return [.. outcomes.OrderBy(outcome => outcome.Number)];
                }

                var elements = Prepare("fem");
                var both = Solve(elements)
                    .Zip(Solve(Prepare("spencer")), (fem, spencer) => (Fem: fem, Spencer: spencer))
                    .ToList();
                both.ForEach(pair =>
                    pairs.Add((pair.Fem with { Water = null, Movement = null }, pair.Spencer with { Water = null }))
                );
                foreach (
                    var (fem, spencer) in both.Where(pair => pair.Fem.Failed is null || pair.Spencer.Failed is null)
                )
                    Console.WriteLine(
                        Invariant($"section {firstSeed + i} ({kind}), realisation {fem.Number}: ")
                            + Invariant($"{Describe(fem)}; Spencer {Describe(spencer)}")
                    );

                foreach (var (fem, spencer) in both.Where(pair => pair.Fem.Fs > High * pair.Spencer.Fs))
                {
                    Console.WriteLine(
                        Invariant($"section {firstSeed + i} ({kind}), realisation {fem.Number}: ")
                            + Invariant($"high, {Describe(fem)}; Spencer {Describe(spencer)}")
                    );
                    CaseFile.Write(
                        Path.Combine(folder, Invariant($"{firstSeed + i}-{fem.Number}.json")),
                        elements.Realise(fem.Number),
                        fem,
                        spencer
                    );
                }
            },
            default
        );
        var ratios = pairs.Select(pair => pair.Fem.Fs / pair.Spencer.Fs).OfType<double>().Order().ToList();
        var unsolved = pairs.Count(pair => pair.Fem.Failed is null);
        Console.WriteLine(
            Invariant($"{pairs.Count} realisations; unsolved: ")
                + Invariant($"{unsolved} by finite elements, {pairs.Count(pair => pair.Spencer.Failed is null)} ")
                + Invariant($"by Spencer; {pairs.Average(pair => pair.Fem.Passes):0} passes on average.")
        );
        Console.WriteLine(
            Invariant($"{pairs.Count(pair => pair.Fem is { Status: Status.Ok, Note: not null })} still ")
                + "slide on few elements, and are warned of."
        );
        if (ratios.Count > 0)
            Console.WriteLine(
                "Finite elements over Spencer: "
                    + Invariant($"median {ratios[ratios.Count / 2]:0.000}, highest {ratios[^1]:0.000}; ")
                    + Invariant($"{ratios.Count(ratio => ratio > High)} of {ratios.Count} over {High}.")
            );
        return unsolved == 0;
    }

    private static string Describe(Outcome outcome) =>
        outcome.Fs is { } fs ? Invariant($"{fs:0.000} of {outcome.Mass?.Volume:0} m³/m") : outcome.Status;
}
