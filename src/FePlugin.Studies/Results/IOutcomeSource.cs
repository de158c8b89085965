namespace FePlugin.Studies.Results;

/// <summary>The finished outcomes of one scenario.</summary>
internal interface IOutcomeSource
{
    /// <summary>
    /// Those from one realisation to another, both included: in order, each once, and with gaps where any is missing.
    /// </summary>
    IEnumerable<Outcome> Between(int first, int last);
}
