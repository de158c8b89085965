namespace FePlugin.Notices;

/// <summary>A place in a user's input: a file, or a flag, and the line from 1 if there is one.</summary>
internal readonly record struct Place(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? Invariant($"{Source}:{Line}") : Source;
}
