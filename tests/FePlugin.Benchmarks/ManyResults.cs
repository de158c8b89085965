using FePlugin.Studies.Running;
using FePlugin.Studies.Storage;

namespace FePlugin.Benchmarks;

/// <summary>Makes a large run to time `report` on, since solving one takes hours.</summary>
internal static class ManyResults
{
    /// <summary>
    /// Repeats the outcomes of a finished run, in chunks of its solver's own size, until there are so many.
    /// </summary>
    public static void Repeat(string path, int count)
    {
        var small = RunFolder.Open(path);
        var solved = small.Chunks(0).Read(count, first: 1).ToList();
        var folder = Runner.Begin(path, small.Study.With([Invariant($"sampling.samples={count}")]));
        foreach (var chunk in folder.Chunks(0).Missing(count, folder.Study.Scenarios[0].Solver.ChunkSize))
            folder
                .Chunks(0)
                .Write([
                    .. Enumerable
                        .Range(chunk.First, chunk.Count)
                        .Select(number => solved[(number - 1) % solved.Count] with { Number = number }),
                ]);
    }
}
