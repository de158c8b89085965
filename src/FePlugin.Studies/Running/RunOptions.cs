namespace FePlugin.Studies.Running;

/// <summary>How far a run has got, over all scenarios. The cases with mean properties count too.</summary>
/// <param name="Done">Realisations finished, by this run or an earlier one.</param>
/// <param name="Total">Realisations wanted.</param>
/// <param name="TimeLeft">At the pace so far; null until there is one.</param>
internal readonly record struct RunProgress(long Done, long Total, TimeSpan? TimeLeft);

/// <summary>How to run a study. Nothing here changes a result.</summary>
internal sealed record RunOptions
{
    /// <summary>How many threads solve at once; by default, one for each core.</summary>
    public int? Jobs { get; init; }

    /// <summary>Called from the solving threads, one at a time, after each realisation.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Told of anything worth saying while the run goes on.</summary>
    public Action<string>? Notice { get; init; }
}
