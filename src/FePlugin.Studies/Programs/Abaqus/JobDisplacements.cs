using FePlugin.Exchange;
using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Formats;
using FePlugin.Exchange.Results;

namespace FePlugin.Studies.Programs.Abaqus;

/// <summary>What a job's result files hold. Both parts are null if they have no displacements.</summary>
/// <param name="Results">The first whole file that has displacements.</param>
/// <param name="CutShort">If there is none, the path of one that was cut short.</param>
internal sealed record JobDisplacements(NodalResults? Results, string? CutShort)
{
    /// <exception cref="InputException">A file cannot be read, and no other is whole or merely cut short.</exception>
    public static JobDisplacements Read(JobFiles files, StatusFile? status, Reduction? reduction)
    {
        string? cutShort = null;
        InputException? unreadable = null;
        foreach (var path in ResultFormats.Extensions.Select(extension => files[extension]).OfType<string>())
        {
            try
            {
                var results = ResultFormats.Read(path, status);
                results.Frames.RemoveAll(frame => files.SharedReport == path && frame.Source != files.Name);
                if (!results.WrittenBySolver)
                    JobFrames.PutEndLast(results.Frames, reduction, status?.Converged.LastOrDefault());
                if (results.Truncated || StopsEarly(results, status, reduction))
                    cutShort ??= path;
                else if (results.Frames.Count > 0)
                    return new(results, CutShort: null);
            }
            catch (InputException fault)
            {
                unreadable ??= fault;
            }
        }

        if (cutShort is null && unreadable is not null)
            throw unreadable;
        return new(Results: null, cutShort);
    }

    /// <summary>Whether a file that should hold every increment lacks the last.</summary>
    private static bool StopsEarly(NodalResults results, StatusFile? status, Reduction? reduction)
    {
        if (results.Frames is not [.., var last] || status?.Converged is not [.., var final])
            return false;
        var shouldHoldAll =
            results.WrittenBySolver
            && reduction is { WritesEveryIncrement: true }
            && (!results.OfASet || status.IsCalculiX);
        var endsWithJob = last.Step == final.Step && last.Increment == final.Number;
        return shouldHoldAll && !endsWithJob;
    }
}
