namespace FePlugin;

/// <summary>A model that cannot be analysed as given. The caller knows which file and line described it.</summary>
internal sealed class ModelException(string problem, string mend) : Exception($"{problem} {mend}")
{
    public string Problem { get; } = problem;

    public string Mend { get; } = mend;
}
