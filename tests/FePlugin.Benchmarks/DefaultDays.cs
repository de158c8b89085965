using System.Collections.Concurrent;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>Solves seeded transients on the default days and on every day, and compares their lowest FS.</summary>
internal static class DefaultDays
{
    private const int Samples = 2;
    private const double Allowed = 0.01;

    // Listed, as near misses.
    private const double Notable = 0.005;

    public static bool Measure(int firstSeed, int count)
    {
        var found = new ConcurrentBag<Comparison>();
        Workers.For(count, Environment.ProcessorCount, (i, _) => Compare(firstSeed + i).ForEach(found.Add), default);

        Console.WriteLine("| Of | Realisations | Highest | Lowest | Over 1 % high | Times analysed | Days |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var group in found.GroupBy(c => c.Kind).OrderBy(g => g.Key, StringComparer.Ordinal))
            Print(group.Key, [.. group]);
        foreach (var group in found.GroupBy(c => c.Solver).OrderBy(g => g.Key, StringComparer.Ordinal))
            Print(group.Key, [.. group]);
        Print("all", [.. found]);
        Console.WriteLine(
            Invariant($"{found.Count(c => c.Excess < -Allowed)} are over 1 % low; ")
                + Invariant($"{found.Count(c => c.Excess is null)} have no FS in one analysis or both.")
        );
        return !found.Any(c => c.Excess > Allowed);
    }

    private static List<Comparison> Compare(int seed)
    {
        var transient = new RandomTransient(seed);
        var solver = (seed % 10) switch
        {
            0 => "fem",
            1 => "spencer",
            _ => "bishop",
        };
        var scenario = transient.By(solver);
        var prepared = new PreparedScenario(scenario);
        var chosen = RandomTransient.Solve(prepared, Samples);
        var daily = RandomTransient.Solve(new(RandomTransient.Daily(scenario)), Samples);
        var times = prepared.Model.Water.AtMeans.Analysed.Length;

        Comparison Of(Outcome byDefault, Outcome everyDay)
        {
            var excess = byDefault.Fs / everyDay.Fs - 1;
            if (excess is null or > Notable or < -Allowed)
                Console.WriteLine(
                    Invariant($"seed {seed} ({transient.Kind}, {solver}), realisation {byDefault.Number}: ")
                        + Invariant($"{Describe(byDefault)}; daily {Describe(everyDay)}; {excess:+0.00%;-0.00%}")
                );
            return new(transient.Kind, solver, excess, Times: times, Days: everyDay.History?.Count ?? 0);
        }

        return [.. chosen.Zip(daily, Of)];
    }

    private static string Describe(Outcome outcome) =>
        outcome.Fs is { } fs ? Invariant($"{fs:0.000} on day {outcome.Time:0.###}") : outcome.Status;

    private static void Print(string name, List<Comparison> some) =>
        Console.WriteLine(
            Invariant($"| {name} | {some.Count} | {some.Max(c => c.Excess):+0.00 %;-0.00 %} | ")
                + Invariant($"{some.Min(c => c.Excess):+0.00 %;-0.00 %} | {some.Count(c => c.Excess > Allowed)} | ")
                + Invariant($"{some.Average(c => c.Times):0.0} | {some.Average(c => c.Days):0} |")
        );

    /// <param name="Kind">Of transient.</param>
    /// <param name="Solver">Its `solver.kind`.</param>
    /// <param name="Excess">Of the default's FS over the daily one, as a fraction.</param>
    /// <param name="Times">How many the default analyses in the mean case.</param>
    /// <param name="Days">How many the daily analysis does.</param>
    private sealed record Comparison(string Kind, string Solver, double? Excess, int Times, int Days);
}
