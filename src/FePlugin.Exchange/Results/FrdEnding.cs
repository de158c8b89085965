using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Results;

/// <summary>What the end of a .frd file tells of how its job ended.</summary>
internal static class FrdEnding
{
    // The line that opens an increment has given its increment and its step within so many characters.
    private const int HeadingLength = 70;

    /// <summary>Whether the solver closed the file, which it does only when the job completes.</summary>
    public static bool IsClosed(TextFile file) =>
        file.Text.AsSpan().TrimEnd(" \t\r\n\x1a") is [.., '\n' or '\r', ' ', '9', '9', '9', '9'];

    /// <summary>
    /// Whether it holds an increment that never converged, which CalculiX writes only as it gives up.
    /// </summary>
    public static bool HasUnconverged(TextFile file, StatusFile status)
    {
        var lastHeading = file.Text.LastIndexOf("1PSTEP", StringComparison.Ordinal);
        if (lastHeading < 0 || status.FailedIncrement is null)
            return false;
        var length = Math.Min(HeadingLength, file.Text.Length - lastHeading);
        var words = Words.Of(file.Text.Substring(lastHeading, length));
        return words.Length >= 4
            && Numbers.TryParse(words[2], out int increment)
            && Numbers.TryParse(words[3], out int step)
            && step == status.LastStep
            && status.Find(step, increment) is null;
    }
}
