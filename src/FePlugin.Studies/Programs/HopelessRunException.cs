using FePlugin.Notices;

namespace FePlugin.Studies.Programs;

/// <summary>
/// Thrown to end a run whose first jobs have all failed for one cause. Their outcomes are stored by then.
/// </summary>
internal sealed class HopelessRunException(Notice notice) : Exception
{
    public Notice Notice => notice;

    public override string Message => notice.ToString();
}
