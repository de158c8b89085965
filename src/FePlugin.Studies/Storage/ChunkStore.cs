using FePlugin.Exchange.GeoStudio;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Storage;

/// <summary>Consecutive realisations, both ends included.</summary>
internal readonly record struct Chunk(int First, int Last)
{
    public int Count => Last - First + 1;
}

/// <summary>
/// The finished work of one scenario: a folder with a file for each chunk. A damaged file counts as not there.
/// </summary>
/// <param name="folder">That folder.</param>
/// <param name="owns">For a shard, which chunks are its own. It sees no others.</param>
internal sealed class ChunkStore(string folder, Func<Chunk, bool>? owns = null) : IOutcomeSource
{
    private const string Extension = ".jsonl";

    public string Folder => folder;

    public ChunkStore Only(Func<Chunk, bool> owned) => new(folder, owned);

    /// <summary>How many of the solves from the mean case up to a realisation belong here.</summary>
    public long Share(int last, int size) =>
        owns is null ? last + 1L : Cut(0, last, size).Where(owns).Sum(chunk => (long)chunk.Count);

    /// <summary>Passes every outcome through a function, and stores the chunks that it changes.</summary>
    public void Rewrite(Func<Outcome, Outcome> change)
    {
        foreach (var chunk in Listed().ToList())
        {
            if (
                OutcomeFile.Verified(PathOf(chunk)) is { } lines
                && OutcomeFile.Parse(lines).ToList() is var before
                && before.ConvertAll(o => change(o)) is var after
                && !after.SequenceEqual(before)
            )
                Write(after);
        }
    }

    public void Write(IReadOnlyList<Outcome> outcomes) =>
        OutcomeFile.Write(PathOf(new(outcomes[0].Number, outcomes[^1].Number)), outcomes);

    /// <summary>
    /// The outcomes from the mean case up to a realisation, in order and each once. Only one chunk is in memory at a
    /// time.
    /// </summary>
    public IEnumerable<Outcome> Read(int last, Action<string>? damaged = null, int first = 0)
    {
        var next = first;
        foreach (var chunk in Listed().Where(c => c.First <= last && c.Last >= first))
        {
            if (OutcomeFile.Verified(PathOf(chunk)) is not { } lines)
            {
                damaged?.Invoke(PathOf(chunk));
                continue;
            }

            foreach (var outcome in OutcomeFile.Parse(lines).Where(o => o.Number >= next && o.Number <= last))
            {
                next = outcome.Number + 1;
                yield return outcome;
            }
        }
    }

    public IEnumerable<Outcome> Between(int first, int last) => Read(last, first: first);

    public Outcome? Find(int number) =>
        Listed()
            .Where(c => c.First <= number && number <= c.Last)
            .SelectMany(c => OutcomeFile.Verified(PathOf(c)) is { } lines ? OutcomeFile.Parse(lines) : [])
            .FirstOrDefault(o => o.Number == number);

    /// <summary>
    /// What is still to solve, from the mean case up to a realisation, cut at multiples of the chunk size. Jobs worth
    /// another try come last.
    /// </summary>
    public List<Chunk> Missing(int last, int size, int first = 0)
    {
        List<Chunk> missing = [],
            retries = [];
        var next = first;
        foreach (
            var (present, again) in Read(last, first: first)
                .Select(o => (o.Number, Status.MayPass(o.Status)))
                .Append((last + 1, false))
        )
        {
            if (again)
                retries.Add(new(present, present));
            if (next < present)
                missing.AddRange(Cut(next, present - 1, size).Where(Owns));
            next = present + 1;
        }

        return [.. missing, .. retries];
    }

    /// <summary>
    /// Deletes damaged chunks and the half-written files that a kill leaves, and returns how many chunks were damaged.
    /// </summary>
    public int Sweep()
    {
        var damaged = Listed().Select(PathOf).Where(path => OutcomeFile.Verified(path) is null).ToList();

        // A shard leaves alone what another may be writing.
        var unfinished = Files(AtomicFile.Unfinished)
            .Where(path => owns is null || (Named(path) is { } chunk && owns(chunk)));
        foreach (var path in damaged.Concat(unfinished).ToList())
            File.Delete(path);
        return damaged.Count;
    }

    private static IEnumerable<Chunk> Cut(int first, int last, int size)
    {
        for (int end; first <= last; first = end + 1)
            yield return new(first, end = Math.Min(last, (first + size - 1) / size * size));
    }

    private static Chunk? Named(string path) =>
        Path.GetFileName(path).Split('.')[0].Split('-') is [{ Length: 9 } a, { Length: 9 } b]
        && Numbers.TryParse(a, out int first)
        && Numbers.TryParse(b, out int last)
            ? new(first, last)
            : null;

    private bool Owns(Chunk chunk) => owns?.Invoke(chunk) ?? true;

    private string PathOf(Chunk chunk) =>
        Path.Combine(folder, Invariant($"{chunk.First:D9}-{chunk.Last:D9}{Extension}"));

    private IEnumerable<string> Files(string extension) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*" + extension) : [];

    private IEnumerable<Chunk> Listed() =>
        Files(Extension).Select(Named).OfType<Chunk>().Distinct().Where(Owns).OrderBy(c => (c.First, c.Last));
}
