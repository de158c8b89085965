using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Retention;
using FePlugin.Soils;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>A project's materials as the [soils] of a study, with the study's own keys laid over them.</summary>
internal sealed class ProjectSoils
{
    private readonly ProjectModel model;
    private readonly Place place;
    private readonly List<InputFault> faults = [];
    private readonly List<(ProjectSoil Soil, string Name, TableSetting? Own)> used = [];

    /// <param name="model">The project.</param>
    /// <param name="given">The study's [soils].</param>
    /// <param name="place">The project's file.</param>
    /// <param name="lenient">
    /// Whether a soil may have no strength that we can read, because the built-in solvers will not need it.
    /// </param>
    public ProjectSoils(ProjectModel model, TableSetting? given, Place place, bool lenient)
    {
        (this.model, this.place, Settings) = (model, place, new(given?.Place ?? place, []));
        var taken = new HashSet<int>();
        foreach (var (name, setting) in given?.Entries ?? [])
        {
            if (setting is not TableSetting own)
                Settings.Entries[name] = setting;
            else if (Match(name, own) is { } soil)
            {
                used.Add((soil, name, own));
                taken.UnionWith(own.Entries.ContainsKey("region") ? soil.Regions : []);
            }
        }

        // Regions that the study gives to a soil leave the material that had them.
        var rest = model
            .Soils.Where(soil =>
                !used.Exists(u =>
                    u.Soil.Name == soil.Name && (!u.Own!.Entries.ContainsKey("region") || u.Name == soil.Name)
                )
            )
            .Select(soil => (soil, soil.Name, default(TableSetting)));
        used =
        [
            .. used.Concat(rest)
                .Select(u =>
                    u.Item3?.Entries.ContainsKey("region") == true
                        ? u
                        : u with
                        {
                            Item1 = u.Item1 with { Regions = [.. u.Item1.Regions.Except(taken)] },
                        }
                )
                .Where(u => u.Item1.Regions.Length > 0)
                .OrderBy(u => model.Soils.FindIndex(soil => soil.Name == u.Item1.Name))
                .ThenBy(u => u.Item1.Regions[0]),
        ];
        foreach (var (soil, name, own) in used)
        {
            var table = Table(soil);
            foreach (
                var property in lenient
                    ? StrengthTags
                        .All.Select(tags => tags.Property)
                        .Where(p => !soil.Values.ContainsKey(p) && own?.Entries.ContainsKey(p.Key) != true)
                    : []
            )
            {
                table.Entries[property.Key] = Number(20);
                Lacking.Add((name, property));
            }

            Changed[name] = [.. own?.Entries.Keys ?? Enumerable.Empty<string>()];
            Settings.Entries[name] = (own is null ? table : Overlay(table with { Place = own.Place }, own, [])).With(
                ["region"],
                new ListSetting(
                    place,
                    [
                        .. soil.Regions.Select(region => new TextSetting(
                            place,
                            ProjectGeometry.NameOf(ProjectGeometry.RegionKind, region)
                        )),
                    ]
                )
            );
        }
    }

    public TableSetting Settings { get; }

    /// <summary>For each soil, the keys that the study gives.</summary>
    public Dictionary<string, HashSet<string>> Changed { get; } = [];

    /// <summary>The properties that have only a stand-in value.</summary>
    public HashSet<(string Soil, Property Property)> Lacking { get; } = [];

    /// <summary>
    /// The study's mistakes, and what the materials hold that neither we can model nor the study replaces.
    /// </summary>
    public IEnumerable<InputFault> Faults(bool isTemplate, bool needsSeepage) =>
        faults.Concat(
            from one in used
            from obstacle in one.Soil.Obstacles
            let given = obstacle.Keys.Count(key =>
                one.Own?.Entries.GetValueOrDefault(key) is { } value
                && (value is not TableSetting table || key == "retention" || table.Entries.ContainsKey("mean"))
            )
            let touched = obstacle
                .Keys.Append("region")
                .Concat(obstacle.Keys is ["cohesion", "friction"] ? ["unit_weight"] : [])
                .Any(Changed[one.Name].Contains)
            where
                given < obstacle.Keys.Length
                && (!isTemplate || touched)
                && (needsSeepage || obstacle.Keys[0] is not ("permeability" or "retention"))
            select new InputFault(
                place,
                $"The material {one.Soil.Name} has {obstacle.Thing}, which FePlugin cannot model.",
                $"Give {Wording.List(obstacle.Keys.Select(key => $"`{key}`"))} under [soils.{TableSetting.Spell(one.Name)}] in full, to replace it."
            )
        );

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    // A whole curve, or a distribution between bounds, takes nothing from the project.
    private static TableSetting Overlay(TableSetting under, TableSetting over, string[] path) =>
        over.Entries.Aggregate(under, (all, entry) =>
            entry.Value is TableSetting { Entries.Count: > 0 } inner
            && !inner.Entries.Keys.Any(key => key is "model" or "points" or "mean" or "file" or "data")
            && (inner.Entries.GetValueOrDefault("distribution") as TextSetting)?.Value != "uniform"
                ? Overlay(all, inner, [.. path, entry.Key])
                : all.With([.. path, entry.Key], entry.Value)
        );

    private ProjectSoil? Match(string name, TableSetting own)
    {
        var (names, heading) = (model.Soils.ConvertAll(soil => soil.Name), $"soils.{TableSetting.Spell(name)}");
        var soil = model.Soils.Find(s => s.Name == name)
            ?? (model.Soils.FindAll(s => Plain(s.Name) == Plain(name)) is [var near] ? near : null);
        if ((own.Entries.GetValueOrDefault("bottom") ?? own.Entries.GetValueOrDefault("polygon")) is { } shape)
            faults.Add(
                new(
                    shape.Place,
                    $"{heading}: in a GeoStudio project, soils lie in its regions.",
                    "Use `region`, or draw the zone in GeoStudio."
                )
            );
        else if (own.Entries.GetValueOrDefault("region") is { } where)
        {
            var known = model
                .Soils.SelectMany(s =>
                    s.Regions.SelectMany(region =>
                        new[]
                        {
                            ProjectGeometry.NameOf(ProjectGeometry.RegionKind, region),
                            Numbers.Whole(region),
                            s.Name,
                        }.Select(word => (Word: word, Region: region, Soil: s))
                    )
                )
                .ToLookup(k => Plain(k.Word));
            var words = ((where as ListSetting)?.Items ?? [where]).ConvertAll(item =>
                (item as TextSetting)?.Value ?? item.ToString()
            );
            if (words.Count > 0 && words.TrueForAll(word => known.Contains(Plain(word))))
                return (soil ?? known[Plain(words[0])].First().Soil) with
                {
                    Regions = [.. words.SelectMany(word => known[Plain(word)]).Select(k => k.Region).Distinct()],
                };
            faults.Add(
                new(
                    where.Place,
                    $"{heading}.region: {where} is not in this analysis.",
                    $"Use {Wording.List(known.Select(k => k.First().Word).Where(word => !word.All(char.IsDigit)), "or", 24)}."
                )
            );
        }
        else if (soil is null)
            faults.Add(
                new(
                    own.Place,
                    $"{heading}: \"{model.Analysis.Name}\" uses no material of this name.",
                    $"Use {Wording.List(names.Select(n => $"[soils.{TableSetting.Spell(n)}]"), "or", 24)}."
                )
            );
        else if (used.Exists(u => u.Soil == soil))
            faults.Add(
                new(
                    own.Place,
                    $"{heading}: the material {soil.Name} already has a heading.",
                    "Spell its name the same way everywhere."
                )
            );
        else
            return soil;
        return null;
    }

    private NumberSetting Number(double value) => new(place, value);

    private ListSetting Pairs(Point[] points) =>
        new(place, [.. points.Select(p => new ListSetting(place, [Number(p.X), Number(p.Y)]))]);

    private TableSetting Table(ProjectSoil soil)
    {
        var table = new TableSetting(
            place,
            new(soil.Values.Select(value => KeyValuePair.Create(value.Key.Key, (Setting)Number(value.Value))))
        );
        if (soil.Hydraulics is not { Retention: var curve } hydraulics)
            return table;
        var retention = new TableSetting(
            place,
            curve is VanGenuchten fitted
                ? new()
                {
                    ["model"] = new TextSetting(place, fitted.Model),
                    ["a"] = Number(fitted.A),
                    ["n"] = Number(fitted.N),
                    ["theta_s"] = Number(fitted.Saturated),
                    ["theta_r"] = Number(fitted.Residual),
                }
                : new() { ["points"] = Pairs(((TabulatedCurve)curve).Contents) }
        );
        if (curve.ConductivityTable is { } conductivity)
            retention.Entries["conductivity"] = Pairs(conductivity);
        (table.Entries["retention"], table.Entries["compressibility"], table.Entries["kv_over_kh"]) = (
            retention,
            Number(hydraulics.Compressibility),
            Number(hydraulics.AcrossOverAlong)
        );
        return table;
    }
}
