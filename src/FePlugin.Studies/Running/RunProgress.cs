namespace FePlugin.Studies;

/// <summary>How far a run has got, over all scenarios. The cases with mean properties count too.</summary>
/// <param name="Done">Realisations finished, by this run or an earlier one.</param>
/// <param name="Total">Realisations wanted.</param>
/// <param name="TimeLeft">At the pace so far; null until there is one.</param>
public readonly record struct RunProgress(long Done, long Total, TimeSpan? TimeLeft);
