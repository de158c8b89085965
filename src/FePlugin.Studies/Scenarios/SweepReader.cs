using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Scenarios;

/// <summary>A study's settings for one scenario.</summary>
/// <param name="Name">The scenario's name.</param>
/// <param name="Changes">The dotted keys in which it differs from the study as written.</param>
/// <param name="Settings">The whole, with those changes made.</param>
internal sealed record Variant(
    string Name,
    IReadOnlyList<KeyValuePair<string, Setting>> Changes,
    TableSetting Settings
);

/// <summary>Expands [sweep] and [[scenario]]: every named case, with every combination of the lists.</summary>
internal static class SweepReader
{
    public const int MostScenarios = 1000;

    /// <summary>The scenarios, with the last list of the sweep changing fastest.</summary>
    /// <param name="study">The study, with any `--set` flags already laid over it.</param>
    /// <param name="pinned">Those flags, whose keys no scenario may change again.</param>
    public static List<Variant> Expand(TableSetting study, IReadOnlyList<(string[] Path, Setting Value)> pinned)
    {
        var plain = study with
        {
            Entries = new(study.Entries.Where(entry => entry.Key is not ("sweep" or "scenario"))),
        };
        bool IsOpen((string[] Path, Setting) change) =>
            !pinned.Any(pin =>
                change.Path.AsSpan().StartsWith(pin.Path.AsSpan(..^1))
                && change.Path.ElementAtOrDefault(pin.Path.Length - 1) is { } key
                && TableSetting.SayTheSame(key, pin.Path[^1])
            );

        // A change may replace a whole table, and must leave the pinned keys in it.
        Setting WithPins(string[] path, Setting value) =>
            pinned
                .Where(pin => pin.Path.AsSpan().StartsWith(path))
                .Aggregate(new TableSetting(value.Place, new() { [path[^1]] = value }), (table, pin) =>
                    table.With(pin.Path.AsSpan(path.Length - 1), pin.Value)
                )
                .Entries[path[^1]];
        var axes = study.Entries.GetValueOrDefault("sweep") is { } sweep
            ? Leaves(sweep, "[sweep]").Where(IsOpen).ToList()
            : [];
        foreach (var (path, value) in axes.Where(axis => axis.Value is not ListSetting { Items.Count: > 0 }))
            throw new InputException(
                value.Place,
                $"sweep: {Dotted(path)} is not given a list of values.",
                "Write, for example, \"water.reservoir.rate\" = [0.1, 0.2]."
            );
        var cases = Cases(study)
            .ConvertAll(named =>
                (
                    named.Name,
                    Changes: named.Changes.FindAll(IsOpen).ConvertAll(c => (c.Path, Value: WithPins(c.Path, c.Value)))
                )
            );
        if (
            axes.Aggregate((double)cases.Count, (count, axis) => count * ((ListSetting)axis.Value).Items.Count)
            is > MostScenarios
                and var total
        )
            throw new InputException(
                axes.Count > 0 ? axes[0].Value.Place : study.Place,
                Invariant($"This makes {total:N0} scenarios, and the limit is {MostScenarios:N0}."),
                "Shorten the lists, or split the study."
            );

        foreach (var (path, list) in axes)
        {
            var label = ShortName(path, axes.Select(axis => axis.Path));
            cases =
            [
                .. cases.SelectMany(each =>
                    ((ListSetting)list)
                        .Items.Select(value => WithPins(path, value))
                        .Select(value =>
                            (
                                $"{each.Name}{(each.Name.Length > 0 ? "; " : "")}{label}={(value as TextSetting)?.Value ?? value.ToString().Replace(",", "", StringComparison.Ordinal)}",
                                (List<(string[], Setting)>)[.. each.Changes, (path, value)]
                            )
                        )
                ),
            ];
        }

        foreach (var twins in cases.GroupBy(each => each.Name).Where(group => group.Count() > 1))
            throw new InputException(
                twins.Last().Changes.Select(c => c.Value.Place).LastOrDefault(study.Place),
                $"Two scenarios are both called \"{twins.Key}\".",
                "Remove the repeated value, or rename one."
            );
        return cases.ConvertAll(each => new Variant(
            each.Name.Length > 0 ? each.Name : "base",
            [
                .. each
                    .Changes.Select(c => KeyValuePair.Create(Dotted(c.Path), c.Value))
                    .Reverse()
                    .DistinctBy(c => c.Key)
                    .Reverse(),
            ],
            each.Changes.Aggregate(plain, (settings, change) => settings.With(change.Path, change.Value))
        ));
    }

    /// <summary>The fewest last parts of a key that tell it from the others, and that mean something alone.</summary>
    public static string ShortName(string[] path, IEnumerable<string[]> all)
    {
        var least = path[^1]
            is "mean"
                or "cov"
                or "sd"
                or "model"
                or "kind"
                or "method"
                or "to"
                or "from"
                or "a"
                or "n"
                or "m"
            ? 2
            : 1;
        return string.Join(
            '.',
            path.TakeLast(
                Enumerable
                    .Range(least, path.Length)
                    .FirstOrDefault(
                        count => all.Count(other => other.TakeLast(count).SequenceEqual(path.TakeLast(count))) == 1,
                        path.Length
                    )
            )
        );
    }

    private static string Dotted(string[] path) => string.Join('.', path.Select(TableSetting.Spell));

    private static List<(string Name, List<(string[] Path, Setting Value)> Changes)> Cases(TableSetting study)
    {
        if (study.Entries.GetValueOrDefault("scenario") is not { } given)
            return [("", [])];
        if (given is not ListSetting { Items.Count: > 0 } list || !list.Items.All(item => item is TableSetting))
            throw new InputException(
                given.Place,
                "scenario: this is not a list of tables.",
                "Start each one with [[scenario]], in double brackets."
            );
        return
        [
            .. list
                .Items.Cast<TableSetting>()
                .Select(
                    (table, i) =>
                    {
                        foreach (var (key, value) in table.Entries.Where(entry => entry.Key is not ("name" or "set")))
                            throw new InputException(
                                value.Place,
                                $"scenario.{key} is not a known key.",
                                Wording.Nearest(key, ["name", "set"]) is { } meant
                                    ? $"Did you mean `{meant}`?"
                                    : "Put the changes inside `set = { .. }`."
                            );
                        var name = table.Entries.GetValueOrDefault("name") is { } written
                            ? (written as TextSetting)?.Value ?? written.ToString()
                            : Invariant($"scenario {i + 1}");
                        return (
                            name,
                            table.Entries.GetValueOrDefault("set") is { } set ? Leaves(set, "`set`").ToList() : []
                        );
                    }
                ),
        ];
    }

    /// <summary>The keys of a table, whether they are dotted inside quotes or nested.</summary>
    private static IEnumerable<(string[] Path, Setting Value)> Leaves(
        Setting setting,
        string what,
        bool nested = false
    ) =>
        setting is not TableSetting table
            ? throw new InputException(
                setting.Place,
                $"{what} is not a table of keys.",
                "Write, for example, { \"water.reservoir.rate\" = .. }."
            )
            : table.Entries.SelectMany(entry =>
                (nested ? [entry.Key] : TomlReader.SplitKey(entry.Key, entry.Value.Place)) is var path
                && entry.Value is TableSetting
                && path.Length == 1
                    ? Leaves(entry.Value, what, nested: true)
                        .Select(inner => ((string[])[.. path, .. inner.Path], inner.Value))
                    : [(path, entry.Value)]
            );
}
