using FePlugin.Studies.Results;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>
/// Hands out the realisations of missing chunks one by one, to any thread, and stores each chunk when its last outcome
/// comes back.
/// </summary>
internal sealed class ChunkQueue(IReadOnlyList<Chunk> chunks, ChunkStore store)
{
    private readonly Lock gate = new();
    private readonly List<OpenChunk> open = [];
    private int started;
    private int next;

    /// <summary>The numbers that this thread is to solve. Every thread takes its own enumeration.</summary>
    public IEnumerable<int> Take()
    {
        while (Next() is { } number)
            yield return number;
    }

    public void Return(Outcome outcome)
    {
        OpenChunk chunk;
        lock (gate)
        {
            chunk = open.First(c => c.Range.First <= outcome.Number && outcome.Number <= c.Range.Last);
            chunk.Outcomes[outcome.Number - chunk.Range.First] = outcome with { Movement = null, Water = null };
            if (++chunk.Returned < chunk.Range.Count)
                return;
            open.Remove(chunk);
        }

        store.Write(chunk.Outcomes);
    }

    /// <summary>
    /// Stores the outcomes of chunks that will not be finished. Call it once all threads have stopped.
    /// </summary>
    public void StoreUnfinished()
    {
        // Outcomes that follow one another without a gap lie equally far from their places in the list.
        foreach (
            var run in open.SelectMany(chunk =>
                chunk.Outcomes.OfType<Outcome>().Index().GroupBy(o => o.Item.Number - o.Index, o => o.Item)
            )
        )
            store.Write([.. run]);
    }

    private int? Next()
    {
        lock (gate)
        {
            if (started == 0 || next > chunks[started - 1].Last)
            {
                if (started == chunks.Count)
                    return null;
                open.Add(new(chunks[started]));
                next = chunks[started++].First;
            }

            return next++;
        }
    }

    private sealed class OpenChunk(Chunk range)
    {
        public Chunk Range => range;

        public Outcome[] Outcomes { get; } = new Outcome[range.Count];

        public int Returned { get; set; }
    }
}
