using FePlugin.Studies.Tests;

namespace FePlugin.Benchmarks;

/// <summary>Prints the factors of safety that docs/verification.md quotes.</summary>
internal static class PublishedFactors
{
    public static void Print(string[] overrides)
    {
        foreach (var (name, toml) in PublishedCases.Studies)
            Console.WriteLine(Invariant($"{name}: {Slopes.AtMeans(toml, overrides).Fs:0.000}"));
    }
}
