using FePlugin.Studies.Definition;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Storage;

/// <summary>Says whether the results of one study may stand as results of another.</summary>
internal static class StudyChanges
{
    /// <summary>
    /// The differences that bear on results, in words. Comments, layout, units, the title and the criteria do not.
    /// </summary>
    /// <param name="stored">The study of the run.</param>
    /// <param name="asked">The study that would go on with it.</param>
    /// <param name="mending">Whether the script may differ, because it has failed.</param>
    public static IEnumerable<string> Between(Study stored, Study asked, bool mending = false)
    {
        if ((stored.Script is null) != (asked.Script is null))
            return [stored.Script is null ? "it had no script" : $"it had the script {stored.Script.Name} (--python)"];
        if (!stored.Scenarios.Select(s => s.Name).SequenceEqual(asked.Scenarios.Select(s => s.Name)))
            return ["the scenarios are not the same"];
        var files = stored
            .Files.All.Zip(asked.Files.All)
            .Skip(mending && asked.Script is not null ? 2 : 1)
            .Where(pair => !pair.First.Bytes.AsSpan().SequenceEqual(pair.Second.Bytes));
        return stored
            .Scenarios.Zip(asked.Scenarios, Between)
            .SelectMany(changes => changes)
            .Distinct()
            .Concat(files.Select(pair => $"{pair.Second.Path} has changed"));
    }

    private static IEnumerable<string> Between(Scenario stored, Scenario asked)
    {
        static string Shown(string? value) =>
            value is null ? "not given"
            : value.Length > 40 ? value[..40] + "…"
            : value;

        // In Monte Carlo alone, a realisation does not depend on how many others there are.
        bool Matters(string key) =>
            key
                is not (
                    "title"
                    or "section.file"
                    or "solver.template"
                    or "sampling.target_cov"
                    or "sampling.max_samples"
                )
            && !key.StartsWith("criteria.", StringComparison.Ordinal)
            && (key != "sampling.samples" || asked.Sampling.Method != SamplingSpec.MonteCarlo);
        foreach (var key in stored.Resolved.Keys.Union(asked.Resolved.Keys).Where(Matters))
        {
            var (before, now) = (stored.Resolved.GetValueOrDefault(key), asked.Resolved.GetValueOrDefault(key));
            if (before != now)
                yield return $"{key} was {Shown(before)} and is now {Shown(now)}";
        }
    }
}
