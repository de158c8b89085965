namespace FePlugin.Studies.Results;

/// <summary>One realisation as the run solved it, and as another solver does.</summary>
internal sealed record Comparison(Outcome Run, Outcome Check)
{
    /// <summary>The other solver's FS over the run's, less 1.</summary>
    public double? Difference => Check.Fs / Run.Fs - 1;
}
