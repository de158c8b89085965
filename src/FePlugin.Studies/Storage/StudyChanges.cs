using FePlugin.Exchange.Text;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Storage;

/// <summary>Says whether the results of one study may stand as results of another.</summary>
/// <param name="storedFiles">Those of the run's study.</param>
/// <param name="askedFiles">Those of the study that would go on with it.</param>
internal sealed class StudyChanges(StudyFiles storedFiles, StudyFiles askedFiles)
{
    private const int MostShown = 40;

    // These say only how far a run goes.
    private static readonly string[] ExtentKeys = ["sampling.target_cov", "sampling.max_samples"];

    // The files that these name may be renamed, if their content stays.
    private static readonly string[] ModelKeys = ["section.file", "solver.template"];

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
        var changes = new StudyChanges(stored.Files, asked.Files);
        var ofScenarios = stored.Scenarios.Zip(asked.Scenarios, changes.OfScenario).SelectMany(found => found);
        var ofFiles = changes.OfFiles(skipped: mending && asked.Script is not null ? 2 : 1);
        return ofScenarios.Concat(ofFiles).Distinct();
    }

    private static bool AreSame(TextFile a, TextFile b) => a.Bytes.AsSpan().SequenceEqual(b.Bytes);

    private static string Shown(string? value) =>
        value switch
        {
            null => "not given",
            { Length: > MostShown } => value[..MostShown] + "…",
            _ => value,
        };

    private static bool Matters(string key, Scenario asked)
    {
        // In Monte Carlo alone, a realisation does not depend on how many others there are.
        if (key == "sampling.samples")
            return asked.Sampling.Method != SamplingSpec.MonteCarlo;
        return key != "title" && !key.StartsWith("criteria.", StringComparison.Ordinal) && !ExtentKeys.Contains(key);
    }

    /// <summary>
    /// Over a user's own model or search, giving a key its default is not the same as leaving it out.
    /// </summary>
    private static IEnumerable<string> OfWhatIsGiven(Scenario stored, Scenario asked)
    {
        static IEnumerable<string> Method(Scenario scenario) =>
            scenario.Solver.Assumptions.Prepend(scenario.Solver.Description).Select(notice => notice.Code);
        static IEnumerable<string> LeftToModel(Scenario scenario) =>
            scenario.Soils.SelectMany(spec =>
                spec.Defaulted.Select(property => $"soils.{TableSetting.Spell(spec.Soil.Name)}.{property.Key}")
            );

        if (!Method(stored).SequenceEqual(Method(asked)))
            yield return "the solver's method or search is not the same";
        if (!asked.Solver.UsesOwnModel)
            yield break;
        foreach (var key in LeftToModel(stored).Except(LeftToModel(asked)))
            yield return $"{key} was the template's and is now given";
        foreach (var key in LeftToModel(asked).Except(LeftToModel(stored)))
            yield return $"{key} was given and is now the template's";
    }

    private IEnumerable<string> OfScenario(Scenario stored, Scenario asked) =>
        OfKeys(stored, asked).ToList() is [_, ..] changed ? changed : OfWhatIsGiven(stored, asked);

    private IEnumerable<string> OfKeys(Scenario stored, Scenario asked)
    {
        foreach (var key in stored.Resolved.Keys.Union(asked.Resolved.Keys).Where(key => Matters(key, asked)))
        {
            var before = stored.Resolved.GetValueOrDefault(key);
            var now = asked.Resolved.GetValueOrDefault(key);
            if (before != now && !(ModelKeys.Contains(key) && IsRenamed(before, now)))
                yield return $"{key} was {Shown(before)} and is now {Shown(now)}";
        }
    }

    private bool IsRenamed(string? before, string? now)
    {
        static TextFile? Named(StudyFiles files, string? written) =>
            written is null ? null : files.All.FirstOrDefault(file => file.Path == files.Locate(written));

        return Named(storedFiles, before) is { } old && Named(askedFiles, now) is { } renamed && AreSame(old, renamed);
    }

    /// <summary>Files go by the order in which they are read, since a study may be moved with them.</summary>
    private IEnumerable<string> OfFiles(int skipped)
    {
        var before = storedFiles.All.Skip(skipped).ToList();
        var now = askedFiles.All.Skip(skipped).ToList();
        if (before.Count == now.Count)
            return before
                .Zip(now)
                .Where(pair => !AreSame(pair.First, pair.Second))
                .Select(pair => $"{pair.Second.Path} has changed");

        var added = now.Where(file => !before.Exists(old => AreSame(old, file)));
        var dropped = before.Where(old => !now.Exists(file => AreSame(old, file)));
        return added
            .Select(file => $"{file.Path} was not read, or has changed")
            .Concat(dropped.Select(old => $"{old.Path} is no longer read as it was"))
            .DefaultIfEmpty(Invariant($"it read {before.Count} other files, and now reads {now.Count}"));
    }
}
