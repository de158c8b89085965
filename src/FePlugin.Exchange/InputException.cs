namespace FePlugin.Exchange;

/// <summary>A place in a user's input: a file, or a flag, and the line from 1 if there is one.</summary>
internal readonly record struct Place(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? Invariant($"{Source}:{Line}") : Source;
}

/// <summary>One thing wrong with the input: where, what, and how to mend it.</summary>
internal sealed record InputFault(Place Place, string Problem, string Mend)
{
    public override string ToString() => $"{Place}: {Problem} {Mend}".TrimEnd();
}

/// <summary>Input that cannot be used. The message has a line for each fault, with its file, line, cause and mend.</summary>
public sealed class InputException : Exception
{
    internal InputException(IReadOnlyList<InputFault> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    internal InputException(Place place, string problem, string mend)
        : this([new InputFault(place, problem, mend)])
    {
    }

    internal IReadOnlyList<InputFault> Faults { get; }

    /// <summary>Runs a step of the numerics, and lays any objection that it has at a place in the input.</summary>
    internal static T Blame<T>(Place place, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ModelException fault)
        {
            throw new InputException(place, fault.Problem, fault.Mend);
        }
    }
}
