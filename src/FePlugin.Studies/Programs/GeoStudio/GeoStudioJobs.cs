using System.Text.RegularExpressions;
using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Meshing;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>The GeoStudio jobs of one model. Each is a project with no results, which GeoCmd solves in place.</summary>
internal sealed partial class GeoStudioJobs : IJobFormat
{
    private readonly SlopeModel model;
    private readonly GeoStudioSource source;
    private readonly FieldWriter writer;
    private readonly List<KeyValuePair<string, byte[]>> kept = [];
    private readonly double reach;

    public GeoStudioJobs(GeoStudioSpec spec, SlopeModel model)
    {
        (this.model, source) = (
            model,
            spec.Template is { } own
                ? GeoStudioSource.FromTemplate(spec, own, model)
                : GeoStudioSource.Generate(spec, model)
        );
        writer = new(
            source.Project,
            source.Targets[^1].Id,
            model.Mesh,
            source.RegionOf,
            source.Soils,
            spec.StrengthInCells
        );
        var size = ElementSize.Typical(model.Mesh, Enumerable.Range(0, model.Mesh.Count));
        reach = 1.5 * Math.Max(size.X, size.Y);
        if (spec.Template is { } template)
        {
            // Once regions are cut, GeoStudio must mesh them again.
            using var archive = ProjectArchive.Open(template.File.Path, template.File.Bytes);
            var obsolete =
                writer.Cells > 0 ? Invariant($"mesh_{template.Model.Geometry.Element.Whole("MeshId")}.ply") : null;
            kept.AddRange(
                archive
                    .Companions.Where(name => name != obsolete && !ProjectArchive.Reads(name))
                    .Select(name => KeyValuePair.Create(name, archive.Read(name)!))
            );
        }

        List<Notice> warnings = [.. source.Warnings];
        if (
            Unconfirmed.In(writer.Write(model.Ground.AtMeans), spec.Template?.Model.Project).ToList()
            is [_, ..] spellings
        )
            warnings.Add(
                $"The projects depend on unconfirmed spellings, for {Wording.List(spellings.Select(s => s.ToString()))}. Open one in GeoStudio and check it, or run `feplugin doctor --solver geostudio`."
            );
        if (writer.Cells > 0)
            warnings.Add(
                $"{Wording.Count(writer.Cells, "element")} become regions with materials of their own. That probably needs a full licence, and no project of this size has been tried in GeoStudio."
            );
        Warnings = warnings;
    }

    public string Extension => ".gsz";

    public IReadOnlyList<Notice> Warnings { get; }

    public IReadOnlyDictionary<string, byte[]> Companions { get; } = new Dictionary<string, byte[]>();

    /// <summary>The names of the stability analyses whose lowest FS is a realisation's.</summary>
    public IEnumerable<string> Targets => source.Targets.Select(analysis => analysis.Name);

    public byte[] Input(Realisation realisation) => Input(realisation, "job");

    public byte[] Input(Realisation realisation, string name) =>
        ProjectArchive.Pack(name, writer.Write(realisation), kept);

    // Only values differ from the project that was written when the jobs were prepared.
    public void Check(byte[] input) { }

    // Naming the analyses leaves out the template's others, and takes in a parent that is not ticked for solving.
    public IEnumerable<string> Arguments(string job, int cpus) =>
        [
            job + Extension,
            .. source.Targets.SelectMany(analysis => analysis.Lineage).Distinct().Select(analysis => analysis.Name),
            "/solve",
            $"/log:{job}.log",
        ];

    public Outcome Read(Realisation realisation, string folder, string job)
    {
        var log = string.Join(
            '\n',
            new[] { JobFiles.Printed, ".log" }
                .Select(extension => Path.Combine(folder, job + extension))
                .Where(File.Exists)
                .Select(path => TextFile.Read(path).Text)
        );
        string? LineWith(Regex pattern) => log.Split('\n').FirstOrDefault(pattern.IsMatch)?.Trim();
        var (outcome, ended) = (Stored(realisation, Path.Combine(folder, job + Extension)), LineWith(Exit()));
        return outcome.Status == Status.Ok
            && ended is null
            && LineWith(Failed()) is null
            && !log.Contains(Launcher.TimeLimitNote, StringComparison.Ordinal)
                ? outcome
            : log.Contains(Launcher.TimeLimitNote, StringComparison.Ordinal)
                ? new(realisation.Number, Status.TimedOut) { Note = Launcher.TimeLimitNote }
            : LineWith(Launcher.NoLicence()) is { } refusal ? new(realisation.Number, Status.Licence) { Note = refusal }
            : LineWith(Failed()) is { } failure ? new(realisation.Number, Status.InputError) { Note = failure }
            : ended is not null ? new(realisation.Number, Status.Crashed) { Note = ended }
            : outcome;
    }

    public void Tidy(Outcome outcome, string folder, string job, bool keep)
    {
        try
        {
            if (!keep)
                File.Delete(Path.Combine(folder, job + Extension));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // GeoStudio's solve server may still hold it. That costs disk space, and must not cost the result.
        }
    }

    public Outcome? Recall(Outcome stored, Realisation realisation, string folder) => stored;

    [GeneratedRegex(@"^\s*Failed\s*:")]
    private static partial Regex Failed();

    [GeneratedRegex(Launcher.ExitNote)]
    private static partial Regex Exit();

    private Outcome Stored(Realisation realisation, string path)
    {
        try
        {
            using var archive = ProjectArchive.Open(path);
            var project = archive.Model();
            var (stored, water) = (new StoredResults(archive, project), model.Scenario.Water);
            var (outcome, slip) = ProjectOutcome.Of(
                realisation.Number,
                project,
                [.. Targets.Select(name => stored.Of(project.Find(name, new(path), "")))],
                water.IsTransient ? water.Times : null
            );
            return slip is null ? outcome : outcome with { Note = Mismatch(realisation, slip) ?? outcome.Note };
        }
        catch (InputException fault)
        {
            return new(realisation.Number, Status.Unreadable) { Note = fault.Faults[0].Problem };
        }
    }

    /// <summary>
    /// A spelling that GeoStudio ignores would go unnoticed, but for the strengths that it reports on the slices.
    /// </summary>
    private string? Mismatch(Realisation realisation, CriticalSlip slip)
    {
        bool Differs(Property property, Func<SliceBase, double?> reported, Func<int, double> written) =>
            slip.Slices.Count(slice =>
            {
                var middle = Point.Between(slice.Left, slice.Right, 0.5);
                var near = Enumerable
                    .Range(0, model.Mesh.Count)
                    .Where(e => (model.Mesh.Centroids[e] - middle).Length < reach)
                    .ToList();
                return near.Count > 0
                    && near.TrueForAll(e => source.Soils[model.Mesh.Soils[e]].Written.Contains(property))
                    && reported(slice) is { } value
                    && (value < 0.99 * near.Min(written) - 1e-6 || value > 1.01 * near.Max(written) + 1e-6);
            })
            > slip.Slices.Length / 5;
        var inSuction = slip.Slices.Where(slice => slice.Pressure < -1).ToList();
        var lost =
            Differs(Property.Cohesion, slice => slice.Cohesion, e => realisation.Cohesion[e]) ? "cohesion"
            : Differs(Property.Friction, slice => slice.TanFriction, realisation.TanFriction) ? "friction angle"
            : model.Scenario.Water.SuctionStrength
            && inSuction.Count > 0
            && inSuction.TrueForAll(slice => slice.SuctionStrength == 0)
                ? "suction strength"
            : null;
        return lost is null
            ? null
            : $"The {lost} on GeoStudio's slices is not the one that was written, so this FS may not be the realisation's. For a field, try `solver.strength = \"cells\"`.";
    }
}
