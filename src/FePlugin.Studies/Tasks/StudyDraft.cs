using System.Text;
using FePlugin.Exchange;
using FePlugin.Exchange.Dxf;
using FePlugin.Exchange.Formats;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Programs.GeoStudio;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Tasks;

/// <summary>
/// The study that `init --from` writes: the user's own section or mesh, with a soil for each of its regions.
/// </summary>
internal sealed class StudyDraft
{
    private readonly StringBuilder text = new();
    private readonly string name;

    private StudyDraft(string file, string folder, string? unit)
    {
        name = Path.GetFileName(file);
        TextFile.Open(file).Dispose();
        if (ProjectArchive.Reads(file))
        {
            text.Append(ProjectStarter.Study(file, Spelt(file, folder)));
            return;
        }

        Say(
            $"# A study of {string.Concat(name.Where(c => !char.IsControl(c)))}.",
            "format = 1",
            $"title = {Quote(Path.GetFileNameWithoutExtension(file))}",
            "",
            "[section]"
        );
        Say($"file = {Quote(Spelt(file, folder))}");
        if (Linework.Reads(file))
            FromDrawing(new(TextFile.Read(file)), unit);
        else if (MeshFormats.Reads(file))
            FromMesh(MeshFormats.Read(file), unit);
        else
            throw new InputException(
                new(file),
                "No section or mesh can be read from this kind of file.",
                $"Give one that ends in {Wording.List(MeshFormats.AndSections, "or")}."
            );
        Say(
            "",
            "[solver]",
            "kind = \"fem\"",
            "",
            "[sampling]",
            "samples = 0             # only the case with mean properties; give a property a `cov`, then raise this"
        );
    }

    /// <summary>What the user must see to before running it.</summary>
    public List<Notice> Warnings { get; } = [];

    /// <summary>Writes the study into a folder, and returns its path and warnings.</summary>
    public static (string Path, List<Notice> Warnings) Write(string file, string folder, string? unit)
    {
        if (unit is not null && !Quantity.Length.Units.Contains(unit, StringComparer.OrdinalIgnoreCase))
            throw new InputException(
                new($"--unit {unit}"),
                "This is not a unit of length.",
                Wording.Suggest(unit, [.. Quantity.Length.Units])
            );
        var draft = new StudyDraft(file, folder, unit?.ToLowerInvariant());
        return (
            Templates.WriteNew(folder, [(Templates.StudyFile, Encoding.UTF8.GetBytes(draft.text.ToString()))])[0],
            draft.Warnings
        );
    }

    private static string Quote(string value) => new TextSetting(default, value).ToString();

    // A file that is near the study moves with it; one that is far away does not.
    private static string Spelt(string file, string folder) =>
        Path.GetRelativePath(folder, file).Replace('\\', '/') is var relative
        && relative.StartsWith("../../../", StringComparison.Ordinal)
            ? Path.GetFullPath(file).Replace('\\', '/')
            : relative;

    // Sets may overlap, as one that holds every element does, so the finest that cover the mesh are taken.
    private static (List<KeyValuePair<string, int[]>> Sets, bool Whole) Partition(ImportedMesh mesh)
    {
        (List<KeyValuePair<string, int[]>> Sets, bool Whole) Disjoint(IEnumerable<KeyValuePair<string, int[]>> sets)
        {
            HashSet<int> taken = [];
            List<KeyValuePair<string, int[]>> chosen = [];
            foreach (var set in sets.Where(set => set.Value.Length > 0 && !taken.Overlaps(set.Value)))
            {
                taken.UnionWith(set.Value);
                chosen.Add(set);
            }

            return (chosen, taken.Count == mesh.Mesh.Count);
        }

        var materials = mesh
            .Materials.Where(m => mesh.Aliases.ContainsKey(m) && !mesh.Regions.ContainsKey(m))
            .Select(m => KeyValuePair.Create(m, mesh.Aliases[m]));
        var bySize = mesh.Regions.OrderByDescending(set => set.Value.Length).ToList();
        var ways = new[]
        {
            Disjoint(materials),
            Disjoint(bySize.Where(set => set.Value.Length < mesh.Mesh.Count)),
            Disjoint(mesh.Regions.OrderBy(set => set.Value.Length)),
            Disjoint(bySize),
        };
        return ways.FirstOrDefault(way => way.Whole, ways[^1]);
    }

    private void Say(params string[] lines) => text.AppendJoin('\n', lines).Append('\n');

    private void FromDrawing(Linework drawing, string? unit)
    {
        var traced = new DrawnSection(drawing, new());
        if (!traced.IsSection)
            throw new InputException(traced.Faults);
        var metres = Quantity.Length.FactorOf(drawing.File.Unit ?? "m")!.Value;
        Unit(
            unit
                ?? (
                    DrawingSource.IsPlausible(metres * traced.Bounds.Width, metres * traced.Bounds.Height)
                        ? drawing.File.Unit
                        : null
                ),
            traced.Bounds,
            "`check` will ask for it"
        );
        Say(
            $"# layers = [{string.Join(", ", traced.Strokes.Select(s => Quote(s.Layer)).Distinct())}]   # to use these alone"
        );
        Warnings.AddRange([.. traced.Faults.Select(fault => Notice.Quoted(fault.ToString())), .. traced.Doubts]);
        if (traced.LeftOut.Count > 0)
            Warnings.Add($"Left out of {name}: {Wording.List(traced.LeftOut.Select(item => item.ToString()))}.");

        // Where layers do not tell the soils apart, captions do; failing those, the regions are numbered.
        var byCaption =
            traced.Areas.Count(a => a.Captions.Count > 0) > 1
            && (traced.Guessed || traced.Areas.DistinctBy(a => a.Layer).Count() == 1);
        var numbered =
            traced.Guessed
            || (traced.Areas.Count > 1 && traced.Areas.TrueForAll(a => a.Layer == traced.Areas[0].Layer));
        var sole = traced.Areas.SelectMany(a => a.Captions.Skip(1)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        string NameOf(DrawnArea area) =>
            byCaption && area.Captions is [var caption, ..] && caption.Any(char.IsLetter) && !sole.Contains(caption)
                ? caption
            : numbered ? area.Tag
            : area.Layer;
        Soils(
            traced
                .Areas.GroupBy(NameOf, StringComparer.OrdinalIgnoreCase)
                .Select(same => ((string?)same.Key, same.Sum(a => a.Shape.Area)))
        );
        if (drawing.Layers.Find(DrawnSection.IsWater) is { } water)
        {
            Say("", "# [water]", "# model = \"line\"", $"# line = {Quote(water)}");
            Warnings.Add(
                $"The layer {water} may be the water table. The study is dry until you take the # from its [water] lines."
            );
        }
    }

    private void FromMesh(ImportedMesh mesh, string? unit)
    {
        if (mesh.Objections.Count > 0)
            throw new InputException(mesh.Objections);
        Unit(unit, mesh.Mesh.Bounds, "it is taken to be in metres");
        var (sets, whole) = Partition(mesh);
        Soils(
            sets.Select(set => ((string?)set.Key, mesh.AreaOf(set.Value)))
                .Concat(whole ? [] : [(null, mesh.Mesh.Areas.Sum() - sets.Sum(set => mesh.AreaOf(set.Value)))])
        );
    }

    private void Unit(string? unit, Box bounds, string otherwise)
    {
        var size = Invariant($"{bounds.Width:G6} wide and {bounds.Height:G6} high");
        Say(
            unit is null
                ? $"# unit = \"m\"            # or \"mm\", \"cm\", \"ft\": the section is {size}"
                : $"unit = {Quote(unit)}              # the section is {size}"
        );
        if (unit is null)
            Warnings.Add(
                $"{name} gives no unit that can be trusted, and is {size}. Give `unit` in the study; without it, {otherwise}."
            );
    }

    private void Soils(IEnumerable<(string? Region, double Area)> soils)
    {
        Warnings.Add("The soils' properties are examples. Replace them with your own.");
        foreach (var (region, area) in soils)
        {
            Say(
                "",
                $"[soils.{TableSetting.Spell(region ?? "the rest")}]",
                Invariant($"{(region is null ? "" : $"region = {Quote(region)}   ")}# area {area:G6}")
            );
            Say(
                "unit_weight = 19        # EXAMPLE, kN/m3",
                "cohesion = 10           # EXAMPLE, kPa; or { mean = 10, cov = 0.3 }",
                "friction = 25           # EXAMPLE, degrees"
            );
        }
    }
}
