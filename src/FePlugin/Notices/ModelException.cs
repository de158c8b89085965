namespace FePlugin.Notices;

/// <summary>A model that cannot be analysed as given. The caller knows which file and line described it.</summary>
/// <param name="problem">What is wrong. The catalogue has its mend under the same code, followed by `.mend`.</param>
internal sealed class ModelException(Notice problem) : Exception
{
    public Notice Problem => problem;

    public Notice Mend => new($"{problem.Code}.mend", [.. problem.Arguments]);

    public override string Message => $"{Problem} {Mend}";
}
