using System.Text;
using FePlugin.Exchange;
using FePlugin.Studies.Settings;

namespace FePlugin.Cli.Tests.Manual;

/// <summary>Makes a whole study of a few lines of one. No key that the lines give is changed.</summary>
internal static class StudyFragment
{
    public const string Bank = Section + "soils.clay = { " + Strength + " }\n";

    private const string Section =
        "section = { surface = [[0, 20], [20, 20], [40, 10], [60, 10]], base = 0, element_size = 4 }\n";
    private const string Strength = "unit_weight = 19, cohesion = { mean = 20, cov = 0.3 }, friction = 15";
    private const string Conductive =
        "permeability = 1e-6, retention = { model = 'vgm', a = 8, n = 1.6, theta_s = 0.4 }";
    private const string Reservoir =
        "water = { model = 'transient', initial_level = 12, reservoir = { from = 12, to = 13, rate = 1 } }";

    /// <summary>The first completion that is a valid study.</summary>
    /// <param name="shown">The lines. With a ground line and soils they claim to be whole, and get no help.</param>
    /// <param name="earlier">The page's last study, which they may add to.</param>
    /// <param name="check">Throws if a study is not valid.</param>
    public static string Complete(string shown, string? earlier, Action<string> check)
    {
        var lines = Read(shown);
        List<string> candidates = [shown];
        if (!Has(lines, "section", "surface") || !Has(lines, "soils"))
        {
            var (onEarlier, dry) = (
                earlier is null ? lines : Over(Without(Read(earlier), "sweep", "scenario"), lines),
                WithSoils(lines, Strength)
            );
            candidates.AddRange(
                (
                    (TableSetting[])
                        [onEarlier, dry, WithSoils(dry, Conductive), WithSoils(Over(Read(Reservoir), dry), Conductive)]
                ).Select(Text)
            );
        }

        var faults = new List<string>();
        foreach (var study in candidates)
        {
            try
            {
                check(study);
                return study;
            }
            catch (InputException fault)
            {
                faults.Add(fault.Message);
            }
        }

        throw new Xunit.Sdk.XunitException(
            $"No valid study can be made of:\n{shown}\n{string.Join('\n', faults.Distinct())}"
        );
    }

    private static TableSetting Read(string toml) => TomlReader.Read(new("page", Encoding.UTF8.GetBytes(toml)));

    private static string Text(TableSetting study) =>
        string.Concat(study.Entries.Select(entry => $"{TableSetting.Spell(entry.Key)} = {entry.Value}\n"));

    private static bool Has(TableSetting study, params string[] path) =>
        path.Aggregate((Setting?)study, (table, key) => (table as TableSetting)?.Entries.GetValueOrDefault(key))
            is not null;

    private static TableSetting Without(TableSetting table, params string[] keys) =>
        table with
        {
            Entries = new(table.Entries.Where(entry => !keys.Contains(entry.Key))),
        };

    /// <summary>
    /// One table laid over another. A soil's own tables, such as a distribution or a curve, replace whole.
    /// </summary>
    private static TableSetting Over(TableSetting under, TableSetting over, int depth = 2) =>
        over.Entries.Aggregate(under, (all, entry) =>
            all.With(
                [entry.Key],
                depth > 0
                && entry.Value is TableSetting inner
                && under.Entries.GetValueOrDefault(entry.Key) is TableSetting lower
                    ? Over(lower, inner, depth - 1)
                    : entry.Value
            )
        );

    /// <summary>With a section if it has none, and with these keys in each soil that lacks them.</summary>
    private static TableSetting WithSoils(TableSetting study, string keys)
    {
        var soils = (study.Entries.GetValueOrDefault("soils") as TableSetting)?.Entries.Keys.ToList() ?? ["clay"];
        var section = Has(study, "section", "file") || Has(study, "solver", "template") ? "" : Section;
        return Over(
            Read(section + string.Concat(soils.Select(soil => $"soils.{TableSetting.Spell(soil)} = {{ {keys} }}\n"))),
            study
        );
    }
}
