using FePlugin.Notices;

namespace FePlugin.Exchange.Results;

internal enum JobEnd
{
    /// <summary>No file says anything about it.</summary>
    Unrecorded,
    Completed,
    Diverged,
    Interrupted,
    TimedOut,
    Crashed,
    InputError,
    Licence,
    Locked,
    TooManyIncrements,
    Truncated,

    /// <summary>It started, and the files do not say why it stopped, or whether it has.</summary>
    Unknown,
}

/// <summary>How an ABAQUS or CalculiX job ended. Only its files can tell: exit codes mean nothing in either.</summary>
/// <param name="End">The verdict.</param>
/// <param name="Cause">Why, in the solver's own words where it has any.</param>
/// <param name="Status">Its increments, if it got that far.</param>
internal sealed record JobRecord(JobEnd End, Notice? Cause, StatusFile? Status)
{
    public static JobRecord Read(JobFiles files) => new JobEvidence(files).Verdict();
}
