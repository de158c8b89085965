using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Formats;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Models;
using FePlugin.Studies.Presentation.Figures;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Programs.Abaqus;
using FePlugin.Studies.Reading;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>
/// `post`: the outputs of a run, from result files that already exist. Only a few jobs are in memory at a time.
/// </summary>
internal sealed class PostRun
{
    private const int Batch = 64;

    private readonly string folder;
    private readonly PostOptions options;
    private readonly PreparedScenario? prepared;
    private readonly SlopeModel? model;
    private readonly JobReader reader;
    private readonly JobDeck named;
    private readonly JobDeck ofStudy;
    private Tuple<string, JobDeck>? lastDeck;

    private PostRun(string folder, PostOptions options)
    {
        (this.folder, this.options) = (folder, options);
        prepared = options.Study is { } study ? new(study, 0) : null;
        model = prepared?.Model;
        named =
            options.Mesh is not { } path ? JobDeck.None
            : path.EndsWith(".inp", StringComparison.OrdinalIgnoreCase)
            && JobDeck.Of(new Deck(path)) is { Mesh: not null } deck
                ? deck
            : new(MeshFormats.Read(path), null);
        var spec = model?.Scenario.Solver as DeckSpec;
        ofStudy = spec is not null ? ((DeckJobs)spec.Jobs(model!)).Deck : new(model?.Scenario.Section.Imported, null);
        reader = new()
        {
            Criterion = options.Criterion ?? spec?.Criterion ?? JobVerdict.Criteria.Divergence,
            Scale = options.Scale,
            ByArea = options.ByArea,
            Model = model,
        };
    }

    public static RunResults Run(
        IReadOnlyList<string> paths,
        string folder,
        PostOptions options,
        CancellationToken cancellation
    )
    {
        RefuseToOverwrite(folder);
        var search = new JobSearch(folder);
        var jobs = search.In(paths);
        if (jobs.Count == 0 && File.Exists(Path.Combine(paths[0], Manifest.FileName)))
            throw new InputException(
                new(paths[0]),
                "This is the folder of a run, and holds no other solver's results.",
                "`feplugin report` rebuilds its outputs."
            );
        if (jobs.Count == 0)
            throw new InputException(
                new(paths[0]),
                "There are no result files here.",
                "Give the folder that holds the jobs' .sta, .fil, .frd, .dat, .rpt, .odb, .csv or .gsz files."
            );
        var projects = jobs.FindAll(job => job.IsProject);
        if (
            projects.Count > 0
            && jobs.Find(job =>
                !job.IsProject
                && (job.Files[".sta"] ?? job.Files[".odb"] ?? job.Files[".frd"] ?? job.Files[".fil"]) is not null
            )
                is { } other
        )
            throw new InputException(
                new(other.Path),
                "This job is among GeoStudio projects, and the two kinds cannot be read together.",
                "Name the files or folders of one kind."
            );
        var set = new JobSet(projects.Count > 0 ? projects : jobs, paths, options.Study);

        // Tables beside projects are notes or exports.
        if (set.Jobs.Count < jobs.Count)
            set.Warnings.Add(
                $"Only the GeoStudio projects were read, and not {Wording.List(jobs.Except(projects).Select(job => job.Files.Name), most: 5)}."
            );
        else if (projects.Count == 0 && search.PassedOver.Count > 0)
            set.Warnings.Add(
                $"These hold no nodal displacements, and were passed over: {Wording.List(search.PassedOver.Select(path => Path.GetFileName(path)), most: 5)}."
            );
        return projects.Count > 0
            ? new ProjectPost(folder, options, set).Write(cancellation)
            : new PostRun(folder, options).Write(set, cancellation);
    }

    private static void RefuseToOverwrite(string folder)
    {
        if (File.Exists(folder))
            throw new InputException(
                new(folder),
                "This is a file, and the outputs need a folder.",
                "Give another with --out."
            );
        var taken = new[]
        {
            Manifest.FileName,
            RunFolder.Results,
            RunFolder.Summary,
            RunFolder.Report,
            RunFolder.Figures,
        }
            .Where(name => Path.Exists(Path.Combine(folder, name)))
            .ToList();
        if (taken.Count > 0 && !File.Exists(Path.Combine(folder, RunFolder.PostRecord)))
            throw new InputException(
                new(folder),
                $"This folder holds {Wording.List(taken)}, which `post` would overwrite.",
                "Give another folder with --out."
            );
    }

    private RunResults Write(JobSet set, CancellationToken cancellation)
    {
        var (jobs, warnings) = (set.Jobs, set.Warnings);
        var (statistics, meter, isNew) = (
            new SampleStatistics(),
            new Meter(jobs.Count, jobs.Count, options.Run.Progress),
            !Directory.Exists(folder)
        );
        var (weakest, lacking, sections) = (default(Outcome), 0, new HashSet<Box>());
        SectionView? firstView = null,
            weakestView = null;
        AtomicFile.Write(
            Path.Combine(folder, RunFolder.Results),
            stream =>
            {
                using var table = new ResultsTable(stream, jobs.Select(job => set.SourceOf(job.Path)));
                foreach (var batch in jobs.Index().Chunk(Batch))
                {
                    var read = new (Outcome Outcome, ResultSite? Site)[batch.Length];
                    Workers.For(
                        batch.Length,
                        options.Run.Jobs,
                        (i, token) =>
                        {
                            read[i] = Read(batch[i].Item, set.NumberAt(batch[i].Index), set.IsNumbered, token);
                            meter.Tick();
                        },
                        cancellation
                    );
                    foreach (var ((outcome, site), (_, job)) in read.Zip(batch))
                    {
                        var source = set.SourceOf(job.Path);
                        statistics.Add(outcome with { Source = source });
                        if (outcome.Number != Realisation.AtMeans)
                            table.Add("base", outcome with { Source = source });
                        lacking += outcome
                            is { Mass: null, Status: Status.NoMesh or Status.NoRamp or Status.Unreadable }
                            ? 1
                            : 0;
                        firstView ??= site is null ? null : ViewOf(site);
                        if (site is not null)
                            sections.Add(site.Mesh.Bounds);
                        if (
                            site is not null
                            && outcome.Number != Realisation.AtMeans
                            && (weakest is null || outcome.Fs < (weakest.Fs ?? double.MaxValue))
                        )
                            (weakest, weakestView) = (outcome, ViewOf(site));
                        if (lacking == jobs.Count)
                            throw new InputException(
                                new(job.Path),
                                $"No result could be read{(jobs.Count > 1 ? " from any job" : "")}.",
                                outcome.Note!
                            );
                    }
                }
            },
            removeFolderOnFailure: isNew
        );

        warnings.AddRange(JobSet.Mixed(sections));
        if (options.Scale is null && model is null && firstView?.Mesh.Bounds.Height > 1000)
            warnings.Add(
                "Lengths are taken to be in metres, which makes the section over a kilometre high. If they are in millimetres, give --unit mm."
            );
        var criterion = reader.Criterion == JobVerdict.Criteria.Knee ? "the knee of displacement" : "divergence";
        var brief = new ScenarioBrief(
            "base",
            [],
            $"result files, with FS at {criterion}",
            statistics.Count,
            model?.Scenario.Criteria ?? new(null, null)
        )
        {
            HasMeanCase = statistics.AtMeans is not null,
        };
        var run = set.Summarise(
            folder,
            [
                new(brief, new(firstView?.Mesh.Count ?? 0, [], warnings), statistics)
                {
                    Conclusion = set.Conclude(statistics),
                    Ends = firstView?.Mesh.Bounds is { } bounds ? (bounds.Left, bounds.Right) : null,
                },
            ]
        );
        PostReport.Write(run, weakestView ?? firstView, weakest, options);
        return run;
    }

    private (Outcome Outcome, ResultSite? Site) Read(
        FoundJob job,
        int number,
        bool numbered,
        CancellationToken cancellation
    )
    {
        try
        {
            var own =
                job.Deck is { } path && !(job.Deck != job.Files[".inp"] && named.Mesh is not null)
                    ? DeckAt(path)
                    : JobDeck.None;
            var deck = (
                named.Mesh is not null ? named
                : own.Mesh is not null || ofStudy.Mesh is null ? own
                : ofStudy
            ) with
            {
                Reduction = options.Ramp
                    ?? own.Reduction
                    ?? (own.Obstacle is null ? named.Reduction ?? ofStudy.Reduction : null),
                Obstacle = options.Ramp is null ? own.Obstacle ?? named.Obstacle : null,
            };
            var random = model?.Ground is { } ground
                ? ground.HasRandomRetention
                    || ground.IsAdjusted
                    || ground.RandomProperties.Any(p => p.Slot == Property.UnitWeight.Slot)
                : default(bool?);
            var unitWeight =
                random == false || (random == true && numbered)
                    ? model!.UnitWeightFor(random.Value ? prepared!.Realise(number) : model.Ground.AtMeans)
                    : null;
            var read = reader.Read(number, job.Files, deck, unitWeight);
            if (
                read.Outcome
                    is not {
                        Mass: null,
                        Status: Status.Ok or Status.NoOutput or Status.NoMesh or Status.NoRamp or Status.Unreadable
                    }
                || OdbExport.Needed(job.Files) is not { } binary
            )
                return read;
            try
            {
                var converted = OdbExport.Convert(
                    job.Files,
                    binary,
                    Path.Combine(folder, "exported", Invariant($"{number:D6}")),
                    options.Run.Launch,
                    cancellation
                );
                return reader.Read(number, converted, deck, unitWeight);
            }
            catch (InputException fault)
            {
                // The FS is in the .sta and .msg files, and needs no conversion.
                var (alone, _) = reader.Read(
                    number,
                    job.Files with
                    {
                        Paths = [.. job.Files.Paths.Except([job.Files[".fil"]!])],
                    },
                    deck
                );
                if (alone.Fs is null)
                    throw;
                return (
                    alone with
                    {
                        Note = $"The sliding mass is not known. {fault.Faults[0].Problem} {fault.Faults[0].Mend}",
                    },
                    null
                );
            }
        }
        catch (InputException fault)
        {
            return (new(number, Status.Unreadable) { Note = fault.Faults[0].ToString() }, null);
        }
    }

    private SectionView ViewOf(ResultSite site) => new(site.Mesh, site.Boundary, model?.Scenario.Water.Line);

    private JobDeck DeckAt(string path) =>
        lastDeck is { } last && last.Item1 == path
            ? last.Item2
            : (lastDeck = new(path, JobDeck.Of(new Deck(path)))).Item2;
}
