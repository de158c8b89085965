using System.Runtime.CompilerServices;
using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Formats;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.StrengthReduction;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>
/// Reads the outcome of an ABAQUS or CalculiX job from its files, for `run` and for `post` alike. Several threads may
/// use it at once.
/// </summary>
internal sealed class JobReader
{
    // A job that completed has collapsed all the same only if its displacements turn up this sharply.
    private const double SharpKnee = 0.5;

    private ResultSite? site;

    public string Criterion { get; init; } = JobVerdict.Criteria.Divergence;

    /// <summary>Metres in one unit of the files; by default 1, or whatever fits <see cref="Model"/>.</summary>
    public double? Scale { get; init; }

    /// <summary>False to count every node alike in the clusters.</summary>
    public bool ByArea { get; init; } = true;

    public SlopeModel? Model { get; init; }

    /// <summary>
    /// The outcome, with the mesh that its movement is on. A fault in a file becomes a status, and is never thrown.
    /// </summary>
    /// <param name="number">The realisation.</param>
    /// <param name="files">The job.</param>
    /// <param name="deck">Its input.</param>
    /// <param name="unitWeight">kN/m³ at a point in an element of the model, if that is known.</param>
    public (Outcome Outcome, ResultSite? Site) Read(
        int number,
        JobFiles files,
        JobDeck deck,
        Func<int, Point, double>? unitWeight = null
    )
    {
        try
        {
            var record = JobRecord.Read(files);
            var outcome = JobVerdict.Of(number, record, deck);
            if (
                !(
                    outcome.Status is Status.Ok or Status.NoRamp
                    || (outcome.Status == Status.AboveRange && Criterion == JobVerdict.Criteria.Knee)
                )
            )
                return (outcome, null);
            var (results, cut) = Displacements(files, record.Status, deck.Reduction);
            if (cut is not null)
                return (
                    new(number, Status.Truncated)
                    {
                        Note = $"{Path.GetFileName(cut)} stops before the end of the job.",
                    },
                    null
                );
            if (results is null)
                return (WithoutDisplacements(outcome, record), null);
            if (Criterion == JobVerdict.Criteria.Knee && outcome.Failed is not null)
                outcome = ByKnee(outcome, results, deck.Reduction!);
            return outcome.Status is Status.Ok or Status.NoRamp
                ? WithMass(outcome, results, deck, record.Status?.Converged.LastOrDefault(), unitWeight)
                : (outcome, null);
        }
        catch (InputException fault)
        {
            return (new(number, Status.Unreadable) { Note = fault.Faults[0].ToString() }, null);
        }
    }

    /// <summary>The prepared mesh of a deck.</summary>
    public ResultSite SiteOf(ImportedMesh imported) =>
        SiteOf(new(imported.Files[0].Path), imported.Mesh.Nodes, imported.Mesh.Elements, Scale);

    /// <summary>The first whole file that has displacements; else the name of one that was cut short.</summary>
    private static (NodalResults? Results, string? Cut) Displacements(
        JobFiles files,
        StatusFile? status,
        Reduction? reduction
    )
    {
        (string? cut, InputException? unreadable) = (null, null);
        foreach (var path in ResultFormats.Extensions.Select(extension => files[extension]).OfType<string>())
        {
            try
            {
                var results = ResultFormats.Read(path, status);
                results.Frames.RemoveAll(frame => files.SharedReport == path && frame.Source != files.Name);
                if (!results.WrittenBySolver)
                    JobFrames.PutEndLast(results.Frames, reduction, status?.Converged.LastOrDefault());
                var stopsEarly =
                    results is { WrittenBySolver: true, Frames: [.., var last] }
                    && reduction is { WritesEveryIncrement: true }
                    && status?.Converged is [.., var final]
                    && (last.Step, last.Increment) != (final.Step, final.Number)
                    && !results.OfASet | status.IsCalculiX;
                if (results.Truncated || stopsEarly)
                    cut ??= path;
                else if (results.Frames.Count > 0)
                    return (results, null);
            }
            catch (InputException fault)
            {
                unreadable ??= fault;
            }
        }

        return cut is null && unreadable is not null ? throw unreadable : (null, cut);
    }

    private Outcome WithoutDisplacements(Outcome outcome, JobRecord record) =>
        outcome is { Status: Status.Ok, Fs: null }
            ? outcome with
            {
                Status = Status.NoOutput,
                Note = $"The job left no results. {record.Cause}".TrimEnd(),
            }
        : outcome.Failed is not null && Criterion == JobVerdict.Criteria.Knee
            ? new(outcome.Number, Status.NoOutput)
            {
                Note = "The knee needs displacements at every increment, and the job left none.",
            }
        : outcome with { Note = outcome.Note ?? "The job left no displacements, so its sliding mass is not known." };

    private static Outcome ByKnee(Outcome outcome, NodalResults results, Reduction reduction)
    {
        var start = JobFrames.Start(results, reduction) is { } first ? results.Spread(first) : null;
        List<Point> curve = start is null ? [] : [new(reduction.Start, 0)];
        foreach (var frame in results.Frames)
        {
            if (reduction.At(JobFrames.StepOf(frame, reduction), frame.StepTime) is { } factor)
                curve.Add(
                    new(
                        factor,
                        frame.Moves.Select(m => (m.Move - (start?[m.Node] ?? default)).Length).DefaultIfEmpty().Max()
                    )
                );
        }

        return Knee.Of([.. curve.OrderBy(point => point.X)]) is not var (knee, sharpness)
                ? new(outcome.Number, Status.NoOutput)
                {
                    Note = "The knee needs displacements at four increments of the reduction or more.",
                }
            : outcome.Fs is null && sharpness < SharpKnee ? outcome
            : outcome with
            {
                Status = Status.Ok,
                Fs = sharpness > 0 ? knee : outcome.Fs,
                FsBound = null,
                Criterion = sharpness > 0 ? JobVerdict.Criteria.Knee : outcome.Criterion,
            };
    }

    private ResultSite SiteOf(Place place, Point[] nodes, int[][] elements, double? scale) =>
        site is { } known && known.IsOn(nodes, elements, scale)
            ? known
            : site = ResultSite.At(place, nodes, elements, scale, Model);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Outcome, ResultSite?) WithMass(
        Outcome outcome,
        NodalResults results,
        JobDeck deck,
        Increment? final,
        Func<int, Point, double>? unitWeight
    )
    {
        (Outcome, ResultSite?) Without(string why) =>
            (
                outcome is { Status: Status.Ok, Fs: null }
                    ? outcome with
                    {
                        Status = Status.NoMesh,
                        Note = why,
                    }
                    : outcome with
                    {
                        Note = outcome.Note ?? $"The sliding mass is not known. {why}",
                    },
                null
            );
        var last = results.Frames[^1];
        if (results.OneComponent)
            return Without("The results hold only one component of displacement. Write both U1 and U2.");
        if (deck.Reduction is { } reduction && JobFrames.StepOf(last, reduction) < reduction.Steps[0].Number)
            return Without("The displacements are from before the reduction. Write them in the reduction step.");

        var places = deck.Match(results);
        if (places is null && results.Positions.Exists(p => p is null))
        {
            return Without(
                deck.Mesh is not null
                    ? "The nodes of the results cannot be matched to those of the deck. Give the job's own deck with --mesh."
                    : $"{deck.MeshFault} The results have no coordinates. Put the job's deck beside them, or give --mesh FILE.".TrimStart()
            );
        }

        var nodes = places is null ? results.Positions.ConvertAll(p => p!.Value).ToArray() : [];
        var on = places is null
            ? SiteOf(
                new(results.Path),
                nodes,
                [.. results.Elements.Select(e => ImportedMesh.Tidy(nodes, e))],
                Scale ?? results.Scale
            )
            : SiteOf(deck.Mesh!);
        var start = JobFrames.Start(results, deck.Reduction) is { } first ? results.Spread(first) : null;
        var (moves, given) = (new Point[on.Mesh.Nodes.Length], new bool[on.Mesh.Nodes.Length]);
        foreach (var (node, move) in last.Moves)
        {
            if ((places?[node] ?? node) is >= 0 and var place)
                (moves[place], given[place]) = (move - (start?[node] ?? default), true);
        }

        // ABAQUS leaves out the rows of fixed nodes, which are never a quarter of a mesh.
        var missing = on.Used.Count(node => !given[node]);
        if (
            missing
            > (
                !results.OmitsZeros ? 0
                : results.OfASet ? on.Used.Length / 4
                : on.Used.Length
            )
        )
            return Without("The displacements cover only part of the mesh. Write them for all nodes.");
        var mass = on.Finder.Find(
            Array.ConvertAll(moves, move => move.Length),
            unitWeight is null ? null : (e, point) => unitWeight(on.Parents[e], point),
            ByArea
        );
        var doubt =
            mass is null ? "All nodes move alike, so there is no sliding mass."
            : outcome.Fs is not null
            && last.Increment is { } increment
            && final is not null
            && increment != final.Number
                ? "The displacements are not those of the job's last converged increment, so the sliding mass may not be that of the collapse."
            : start is null
                ? "The displacements at the start of the reduction are not in the file. Any settlement under gravity is then part of the movement, and distorts the sliding mass."
            : results.MagnitudesOnly
                ? "The file has only magnitudes of displacement, so settlement is taken out only roughly."
            : null;
        return (
            outcome with
            {
                Mass = mass,
                Movement = new(on.Mesh, on.Parents, moves),
                Note = outcome.Note is null || doubt is null ? outcome.Note ?? doubt : $"{outcome.Note} {doubt}",
            },
            on
        );
    }
}
