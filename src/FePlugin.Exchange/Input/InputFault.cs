using FePlugin.Notices;

namespace FePlugin.Exchange.Input;

/// <summary>One thing wrong with the input: where, what, and how to mend it.</summary>
internal sealed record InputFault(Place Place, string Problem, string Mend)
{
    public override string ToString() => $"{Place}: {Problem} {Mend}".TrimEnd();
}
