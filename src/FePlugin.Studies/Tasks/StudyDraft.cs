using System.Text;
using FePlugin.Exchange;
using FePlugin.Exchange.Dxf;
using FePlugin.Exchange.Formats;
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
    private readonly Place place;
    private readonly string name;

    private StudyDraft(string file, string folder, string? unit)
    {
        place = new Place(file);
        name = Path.GetFileName(file);
        TextFile.Open(file).Dispose();
        if (ProjectFile.Is(file))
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
        var bytes = Encoding.UTF8.GetBytes(draft.text.ToString());
        var written = Templates.WriteNew(folder, [(Templates.StudyFile, bytes)]);
        return (written[0], draft.Warnings);
    }

    private static string Quote(string value) => new TextSetting(default, value).ToString();

    // A file that is near the study moves with it; one that is far away does not.
    private static string Spelt(string file, string folder)
    {
        var relative = Path.GetRelativePath(folder, file).Replace('\\', '/');
        var isFar = relative.StartsWith("../../../", StringComparison.Ordinal);
        return isFar ? Path.GetFullPath(file).Replace('\\', '/') : relative;
    }

    private void Say(params string[] lines) => text.AppendJoin('\n', lines).Append('\n');

    private void Warn(Notice warning) => Warnings.Add(warning.At(place));

    private void FromDrawing(Linework drawing, string? unit)
    {
        var traced = new DrawnSection(drawing, new());
        if (!traced.IsSection)
            throw new InputException(traced.Faults);

        var bounds = traced.Bounds;
        var metres = Quantity.Length.FactorOf(drawing.File.Unit ?? "m")!.Value;
        if (DrawingSource.IsPlausible(metres * bounds.Width, metres * bounds.Height))
            unit ??= drawing.File.Unit;
        Unit(unit, bounds);
        if (unit is null)
            Warn(new Notice("draft-drawing-without-unit", name, bounds.Width, bounds.Height));

        var layers = traced.Strokes.Select(stroke => Quote(stroke.Layer)).Distinct();
        Say($"# layers = [{string.Join(", ", layers)}]   # to use these alone");
        Warnings.AddRange([.. traced.Faults.Select(fault => Notice.Quoted(fault.ToString())), .. traced.Doubts]);
        if (traced.LeftOut.Count > 0)
            Warn(new Notice("draft-left-out", name, traced.LeftOut));

        Soils(DraftSoil.AllOf(traced));
        if (drawing.Layers.Find(DrawnSection.IsWater) is { } water)
        {
            Say("", "# [water]", "# model = \"line\"", $"# line = {Quote(water)}");
            Warn(new Notice("draft-water-layer", water));
        }
    }

    private void FromMesh(ImportedMesh mesh, string? unit)
    {
        if (mesh.Objections.Count > 0)
            throw new InputException(mesh.Objections);
        var bounds = mesh.Mesh.Bounds;
        Unit(unit, bounds);
        if (unit is null)
            Warn(new Notice("draft-mesh-without-unit", name, bounds.Width, bounds.Height));
        Soils(DraftSoil.AllOf(mesh));
    }

    private void Unit(string? unit, Box bounds)
    {
        var size = Invariant($"{bounds.Width:G6} wide and {bounds.Height:G6} high");
        Say(
            unit is null
                ? $"# unit = \"m\"            # or \"mm\", \"cm\", \"ft\": the section is {size}"
                : $"unit = {Quote(unit)}              # the section is {size}"
        );
    }

    private void Soils(List<DraftSoil> soils)
    {
        Warnings.Add(new Notice("draft-example-soils"));
        foreach (var (region, area) in soils)
        {
            var regionKey = region is null ? "" : $"region = {Quote(region)}   ";
            Say(
                "",
                $"[soils.{TableSetting.Spell(region ?? "the rest")}]",
                Invariant($"{regionKey}# area {area:G6}"),
                "unit_weight = 19        # EXAMPLE, kN/m3",
                "cohesion = 10           # EXAMPLE, kPa; or { mean = 10, cov = 0.3 }",
                "friction = 25           # EXAMPLE, degrees"
            );
        }
    }
}
