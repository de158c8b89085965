using System.Runtime.CompilerServices;
using FePlugin.Exchange;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Models;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>
/// Reads the outcome of an ABAQUS or CalculiX job from its files, for `run` and for `post` alike. Several threads may
/// use it at once.
/// </summary>
internal sealed class JobReader
{
    private ResultSite? site;

    public string Criterion { get; init; } = JobVerdict.Criteria.Divergence;

    /// <summary>Metres in one unit of the files; by default 1, or whatever fits <see cref="Model"/>.</summary>
    public double? Scale { get; init; }

    /// <summary>False to count every node alike in the clusters.</summary>
    public bool ByArea { get; init; } = true;

    public SlopeModel? Model { get; init; }

    private bool ByKnee => Criterion == JobVerdict.Criteria.Knee;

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
            var mayHaveKnee = ByKnee && outcome.Status == Status.AboveRange;
            if (!MayHaveMass(outcome) && !mayHaveKnee)
                return (outcome, null);

            var (results, cutShort) = JobDisplacements.Read(files, record.Status, deck.Reduction);
            if (cutShort is not null)
            {
                var note = new Notice("job-file-cut-short", Path.GetFileName(cutShort));
                return (new(number, Status.Truncated) { Note = note }, null);
            }

            if (results is null)
                return (WithoutDisplacements(outcome, record), null);
            if (ByKnee && outcome.Failed is not null)
                outcome = JobKnee.Judge(outcome, results, deck.Reduction!);
            if (!MayHaveMass(outcome))
                return (outcome, null);
            return WithMass(outcome, results, deck, record.Status?.Converged.LastOrDefault(), unitWeight);
        }
        catch (InputException fault)
        {
            return (new(number, Status.Unreadable) { Note = Notice.Quoted(fault.Faults[0].ToString()) }, null);
        }
    }

    /// <summary>The prepared mesh of a deck.</summary>
    public ResultSite SiteOf(ImportedMesh imported) =>
        SiteOf(new(imported.Files[0].Path), imported.Mesh.Nodes, imported.Mesh.Elements, Scale);

    private static bool MayHaveMass(Outcome outcome) => outcome.Status is Status.Ok or Status.NoRamp;

    /// <summary>Whether a job has no factor of safety, so that a sliding mass is all that it can give.</summary>
    private static bool GivesOnlyMass(Outcome outcome) => outcome is { Status: Status.Ok, Fs: null };

    private static Outcome WithoutMass(Outcome outcome, Notice why) =>
        GivesOnlyMass(outcome)
            ? outcome with
            {
                Status = Status.NoMesh,
                Note = why,
            }
            : outcome with
            {
                Note = outcome.Note ?? new Notice("job-mass-unknown", why),
            };

    private static Notice WhyNoMesh(JobDeck deck) =>
        deck.Mesh is not null
            ? new Notice("job-nodes-unmatched")
            : Notice.Join(deck.MeshFault, new Notice("job-without-coordinates"));

    /// <summary>How far each node of the mesh moved in the reduction; null if the file leaves too many out.</summary>
    /// <param name="results">The file.</param>
    /// <param name="start">The displacements of its nodes as the reduction began, if it has them.</param>
    /// <param name="places">The place of each of its nodes in the mesh; null if the mesh is the file's own.</param>
    /// <param name="on">The mesh.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point[]? MovesOn(NodalResults results, Point?[]? start, int[]? places, ResultSite on)
    {
        var moves = new Point[on.Mesh.Nodes.Length];
        var given = new bool[moves.Length];
        foreach (var (node, move) in results.Frames[^1].Moves)
        {
            var place = places?[node] ?? node;
            if (place < 0)
                continue;
            moves[place] = move - (start?[node] ?? default);
            given[place] = true;
        }

        var missing = on.Used.Count(node => !given[node]);
        return missing > MostMissing(results, on.Used.Length) ? null : moves;
    }

    // ABAQUS leaves out the rows of fixed nodes, which are never a quarter of a mesh.
    private static int MostMissing(NodalResults results, int nodes)
    {
        if (!results.OmitsZeros)
            return 0;
        return results.OfASet ? nodes / 4 : nodes;
    }

    /// <summary>Why a sliding mass that was found may mislead.</summary>
    private static Notice? Doubt(Outcome outcome, NodalResults results, Increment? final, bool hasStart)
    {
        var isOfAnotherIncrement =
            results.Frames[^1].Increment is { } last && final is not null && last != final.Number;
        if (outcome.Fs is not null && isOfAnotherIncrement)
            return new Notice("job-moves-not-final");
        if (!hasStart)
            return new Notice("job-moves-without-start");
        return results.MagnitudesOnly ? new Notice("job-magnitudes-only") : null;
    }

    private Outcome WithoutDisplacements(Outcome outcome, JobRecord record)
    {
        if (GivesOnlyMass(outcome))
            return outcome with { Status = Status.NoOutput, Note = new Notice("job-without-results", record.Cause) };
        if (ByKnee && outcome.Failed is not null)
            return new(outcome.Number, Status.NoOutput) { Note = new Notice("knee-without-displacements") };
        return outcome with { Note = outcome.Note ?? new Notice("job-without-displacements") };
    }

    private (Outcome Outcome, ResultSite? Site) WithMass(
        Outcome outcome,
        NodalResults results,
        JobDeck deck,
        Increment? final,
        Func<int, Point, double>? unitWeight
    )
    {
        if (results.OneComponent)
            return (WithoutMass(outcome, new Notice("job-one-component")), null);
        if (JobFrames.IsBefore(results.Frames[^1], deck.Reduction))
            return (WithoutMass(outcome, new Notice("job-moves-before-reduction")), null);
        var places = deck.Match(results);
        if (places is null && results.Positions.Exists(p => p is null))
            return (WithoutMass(outcome, WhyNoMesh(deck)), null);

        var on = places is null ? SiteOf(results) : SiteOf(deck.Mesh!);
        var start = JobFrames.MovesAtStart(results, deck.Reduction);
        if (MovesOn(results, start, places, on) is not { } moves)
            return (WithoutMass(outcome, new Notice("job-moves-partial")), null);

        var mass = on.Finder.Find(
            moves,
            unitWeight is null ? null : (e, point) => unitWeight(on.Parents[e], point),
            ByArea
        );
        var doubt = mass is null
            ? new Notice("job-moves-alike")
            : Doubt(outcome, results, final, hasStart: start is not null);
        var found = outcome with
        {
            Mass = mass,
            Movement = new(on.Mesh, on.Parents, moves),
            Note = Notice.Join(outcome.Note, doubt),
        };
        return (found, on);
    }

    /// <summary>The prepared mesh of a result file that has its own coordinates.</summary>
    private ResultSite SiteOf(NodalResults results)
    {
        Point[] nodes = [.. results.Positions.Select(position => position!.Value)];
        int[][] elements = [.. results.Elements.Select(element => ImportedMesh.Tidy(nodes, element))];
        return SiteOf(new(results.Path), nodes, elements, Scale ?? results.Scale);
    }

    private ResultSite SiteOf(Place place, Point[] nodes, int[][] elements, double? scale)
    {
        if (site is { } known && known.IsOn(nodes, elements, scale))
            return known;
        return site = ResultSite.At(place, nodes, elements, scale, Model);
    }
}
