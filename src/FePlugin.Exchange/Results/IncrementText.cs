using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Results;

/// <summary>The phrases that name an increment, which several kinds of result file share.</summary>
internal static partial class IncrementText
{
    /// <summary>A frame from CAE's words for it, such as `Increment 10: Step Time = 1.000`.</summary>
    public static Frame NewFrame(string? step, string description, string? source)
    {
        var match = Description().Match(description);
        return new()
        {
            Source = source,
            StepName = step,
            Step = Numbers.TryParse(step, out int number) ? number : null,
            Increment = Numbers.TryParse(match.Groups[1].ValueSpan, out int increment) ? increment : null,
            StepTime = Numbers.TryParse(match.Groups[2].ValueSpan, out double time) ? time : null,
        };
    }

    /// <summary>The time in a line of a .dat or .msg that closes an increment.</summary>
    public static double? StepTime(string line)
    {
        var match = Completed().Match(line);
        return match.Success && Numbers.TryParse(match.Groups[1].ValueSpan, out double time) ? time : null;
    }

    [GeneratedRegex(@"Increment\s+(\d+):\s*Step Time\s*=\s*(\S+)")]
    private static partial Regex Description();

    [GeneratedRegex(@"^\s*STEP TIME COMPLETED\s+([^\s,]+)")]
    private static partial Regex Completed();
}
