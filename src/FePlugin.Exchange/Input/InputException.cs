using FePlugin.Exchange.Input;
using FePlugin.Notices;

namespace FePlugin.Exchange;

/// <summary>
/// Input that cannot be used. The message has a line for each fault, with its file, line, cause and mend.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(IReadOnlyList<InputFault> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    internal InputException(Place place, string problem, string mend)
        : this([new InputFault(place, problem, mend)]) { }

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
            throw new InputException(place, fault.Problem.ToString(), fault.Mend.ToString());
        }
    }
}
