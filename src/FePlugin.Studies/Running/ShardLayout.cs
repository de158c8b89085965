using FePlugin.Exchange;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running;

/// <summary>
/// Deals the chunks of all scenarios out in turn. The deal depends on the study alone, so shards never need to hear
/// from one another.
/// </summary>
internal sealed class ShardLayout
{
    private readonly List<(int Last, int Size, long Before)> scenarios = [];

    /// <summary>Lays a study out.</summary>
    /// <param name="study">The study.</param>
    /// <param name="prepare">
    /// A scenario by its place; asked for only if its model decides how many solves it has.
    /// </param>
    /// <exception cref="InputException">Its sampling cannot be shared out.</exception>
    public ShardLayout(Study study, Func<int, PreparedScenario> prepare)
    {
        foreach (var (s, scenario) in study.Scenarios.Index())
        {
            if (scenario.Sampling.Adapts)
            {
                var cause = scenario.Sampling.TargetCov is null
                    ? $"The method `{scenario.Sampling.Method}`"
                    : "`sampling.target_cov`";
                throw new InputException(
                    new(study.Path),
                    $"{cause} chooses each batch from the results of the last, "
                        + "so it cannot run in shards or with --slurm.",
                    "Run it as one process with --jobs, or use Monte Carlo with a fixed number of samples."
                );
            }

            scenarios.Add((scenario.Sampling.FixedCount ?? prepare(s).Plan.Last, scenario.Solver.ChunkSize, Chunks));
            Chunks += Place(scenarios[s].Last, scenarios[s].Size) + 1;
        }
    }

    /// <summary>How many there are to deal. Each case with mean properties is a chunk of its own.</summary>
    public long Chunks { get; }

    /// <summary>The shard, from 1, that solves a chunk or any part of one.</summary>
    public int OwnerOf(int scenario, Chunk chunk, int shards) =>
        (int)((scenarios[scenario].Before + Place(chunk.First, scenarios[scenario].Size)) % shards) + 1;

    /// <summary>How many solves each shard still has to do; those with none are left out.</summary>
    public SortedDictionary<int, int> Unfinished(RunFolder folder, int shards) =>
        new(
            scenarios
                .SelectMany(
                    (scenario, s) =>
                        folder
                            .Chunks(s)
                            .Missing(scenario.Last, scenario.Size)
                            .Select(chunk => (Owner: OwnerOf(s, chunk, shards), chunk.Count))
                )
                .GroupBy(chunk => chunk.Owner)
                .ToDictionary(owned => owned.Key, owned => owned.Sum(chunk => chunk.Count))
        );

    private static long Place(int realisation, int size) => (realisation + size - 1L) / size;
}
