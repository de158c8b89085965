namespace FePlugin.Studies.Running.Slurm;

/// <summary>
/// What a run asks of Slurm. Times, memory and licences are in Slurm's own notation, and are for each task.
/// </summary>
/// <param name="Tool">The words that start `feplugin` on a node.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> Tool)
{
    /// <summary>The flags that each task solves with.</summary>
    public IReadOnlyList<string> SolveFlags { get; init; } = [];

    public string? Partition { get; init; }

    public string? Time { get; init; }

    public string? Memory { get; init; }

    public string? Licences { get; init; }

    /// <summary>How many shards the run is dealt into.</summary>
    public int? Tasks { get; init; }

    /// <summary>How many of them may run at once.</summary>
    public int? MostRunning { get; init; }

    /// <summary>Further arguments for `sbatch`, such as an account.</summary>
    public IReadOnlyList<string> Extra { get; init; } = [];
}
