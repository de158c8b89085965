using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Abaqus.Checking;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>The ABAQUS or CalculiX jobs of one model.</summary>
internal sealed class DeckJobs : IJobFormat
{
    private const string Movement = "movement.tsv",
        DeckName = "job.inp";

    private readonly DeckSpec spec;
    private readonly SlopeModel model;
    private readonly IDeckSource source;
    private readonly double day;
    private readonly JobReader reader;

    public DeckJobs(DeckSpec spec, SlopeModel model, IDeckSource source, double day, IEnumerable<Notice> warnings)
    {
        (this.spec, this.model, this.source, this.day) = (spec, model, source, day);
        var (mean, doubts) = Checked(source.Write(model.Ground.AtMeans));
        Deck = JobDeck.Of(mean);
        if (Deck.Reduction is null)
            throw new InputException(
                spec.Template is { } own ? new(own.Path) : spec.Place,
                Deck.Obstacle ?? "The deck has no strength reduction that can be read.",
                "Mend the template's reduction step, or remove it."
            );
        reader = new()
        {
            Criterion = spec.Criterion,
            Model = model,
            Scale = spec.Template is null ? 1 : model.Scenario.Section.Scale,
        };
        Warnings = [.. warnings, .. source.Warnings, .. doubts];
    }

    /// <summary>The mesh and the ramp, which all of these jobs share.</summary>
    public JobDeck Deck { get; }

    public string Extension => ".inp";

    public IReadOnlyList<Notice> Warnings { get; }

    public IReadOnlyDictionary<string, byte[]> Companions => source.Companions;

    public byte[] Input(Realisation realisation) => source.Write(realisation);

    public void Check(byte[] input) => Checked(input);

    public IEnumerable<string> Arguments(string job, int cpus) =>
        spec.Options.CalculiX
            ? ["-i", job]
            : [$"job={job}", $"input={job}.inp", Invariant($"cpus={cpus}"), "ask_delete=OFF", "interactive"];

    public Outcome Read(Realisation realisation, string folder, string job)
    {
        var (outcome, _) = reader.Read(
            realisation.Number,
            JobFiles.Around(Path.Combine(folder, job + Extension)),
            Deck,
            model.UnitWeightFor(realisation, day)
        );
        return outcome is { Status: Status.Ok, Fs: null } or { Status: Status.NoMesh }
                ? new(realisation.Number, Status.NoOutput)
                {
                    Note = "The job left no .sta or .msg file to say how it ended.",
                }
            : !model.Scenario.Water.IsTransient ? outcome
            : outcome with
            {
                Time = day,
                History =
                [
                    .. model.Scenario.Water.Times.Select(time =>
                        time == day ? new DayOutcome(outcome.Fs, outcome.Failed) : default
                    ),
                ],
            };
    }

    public void Tidy(Outcome outcome, string folder, string job, bool keep)
    {
        if (!keep)
        {
            foreach (
                var file in Directory
                    .GetFiles(folder, "*", SearchOption.AllDirectories)
                    .Where(file => !JobFiles.Records.Contains(Path.GetExtension(file)))
            )
            {
                try
                {
                    File.Delete(file);
                }
                catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
                {
                    // A virus scanner may still hold it. That costs disk space, and must not cost the result.
                }
            }
        }

        if (outcome.Movement is { } movement && movement.Displacements.Length == Deck.Mesh!.NodeLabels.Length)
            AtomicFile.Write(
                Path.Combine(folder, Movement),
                "u1\tu2\n" + string.Concat(movement.Displacements.Select(d => Invariant($"{d.X:G4}\t{d.Y:G4}\n")))
            );
    }

    public Outcome? Recall(Outcome stored, Realisation realisation, string folder)
    {
        var path = Path.Combine(folder, Movement);
        var site = reader.SiteOf(Deck.Mesh!);
        if (!File.Exists(path) || Table.Read(TextFile.Read(path)) is var table && table.Rows != site.Mesh.Nodes.Length)
            return null;
        Point[] moves =
        [
            .. Enumerable.Range(0, table.Rows).Select(row => new Point(table.Number(row, 0), table.Number(row, 1))),
        ];
        var found = site.Finder.Find(Array.ConvertAll(moves, move => move.Length));
        return found is null
            ? null
            : stored with
            {
                Movement = new(site.Mesh, site.Parents, moves),
                Mass = stored.Mass! with { Threshold = found.Threshold, Hull = found.Hull },
            };
    }

    private (Deck Deck, List<string> Doubts) Checked(byte[] bytes)
    {
        var deck = new Deck(DeckName, (path, _) =>
            new(path, path == DeckName ? bytes : source.Companions[path.Replace('\\', '/')])
        );
        var faults = DeckChecker.Check(deck, spec.Options.CalculiX);
        InputFault Placed(DeckFault found)
        {
            // The deck is not on the disk yet, so its line is shown, and looked for in the template.
            var (place, problem, mend) = found.Fault;
            var line = deck.Files.Find(f => f.Path == place.Source)?.Lines().ElementAtOrDefault(place.Line - 1);
            var origins = spec
                .Template?.Files.SelectMany(f =>
                    f.Lines().Index().Where(l => l.Item == line).Select(l => new Place(f.Path, l.Index + 1))
                )
                .Take(2)
                .ToList();
            return origins is [var origin]
                ? new(origin, problem, mend)
                : new(
                    spec.Template is { } own ? new(own.Path) : spec.Place,
                    problem
                        + (line is null ? "" : $" The line is `{line.Trim()[..Math.Min(80, line.Trim().Length)]}`."),
                    mend
                );
        }

        return faults.Where(f => f.Fatal).DistinctBy(f => f.Rule).Select(Placed).ToList() is [_, ..] fatal
            ? throw new InputException(fatal)
            : (deck, [.. faults.DistinctBy(f => f.Rule).Select(f => Placed(f).ToString())]);
    }
}
