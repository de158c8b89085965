using System.Text.RegularExpressions;
using FePlugin.Exchange.CalculiX;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Text;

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
/// <param name="Cause">The solver's own words for it, where it has any.</param>
/// <param name="Status">Its increments, if it got that far.</param>
internal sealed partial record JobRecord(JobEnd End, string Cause, StatusFile? Status)
{
    public static JobRecord Read(JobFiles files)
    {
        TextFile? Open(string extension) => files[extension] is { } path ? TextFile.Read(path) : null;
        var messages = Open(".msg");
        var status =
            Open(".sta") is { } sta ? StatusFile.Read(sta)
            : messages is null ? null
            : StatusFile.FromMessages(messages);
        var log = $"{Open(".log")?.Text}\n{Open(JobFiles.Printed)?.Text}";
        var started = status?.LastStep is not null;
        var errors = Errors(messages?.Text ?? "").Concat(Errors(log)).ToList();
        JobRecord? If(JobEnd end, Regex pattern, bool when = true) =>
            !when ? null
            : errors.Find(pattern.IsMatch) is { } error ? new(end, error, status)
            : pattern.Match(log) is { Success: true } match ? new(end, LineAt(log, match.Index), status)
            : null;

        // CalculiX skips a card that it cannot read, and goes on to complete.
        return If(JobEnd.InputError, SkippedCard())
            ?? (status?.Completed == true ? new JobRecord(JobEnd.Completed, "", status) : null)
            ?? If(JobEnd.TooManyIncrements, TooManyIncrements())
            ?? If(
                JobEnd.Truncated,
                Divergence(),
                when: status is { IsCalculiX: false, Completed: null } or { Truncated: true }
            )
                ?.CutShort()
            ?? If(JobEnd.Diverged, Divergence(), when: started)
            ?? (
                log.Contains(Launcher.TimeLimitNote, StringComparison.Ordinal)
                    ? new JobRecord(JobEnd.TimedOut, "It was stopped at the time limit.", status)
                    : null
            )
            ?? If(JobEnd.Interrupted, Interruption())
            ?? If(JobEnd.Locked, StaleLock(), when: !started)
            ?? (started ? null : Rejection(Open(".dat")?.Text ?? "", status))
            ?? If(JobEnd.InputError, BadInput(), when: !started)
            ?? If(
                JobEnd.Licence,
                Launcher.NoLicence(),
                when: !started && !log.Contains("checked out", StringComparison.Ordinal)
            )
            ?? If(
                JobEnd.Completed,
                Completion(),
                when: status?.Completed != false
                    && errors.Count == 0
                    && (started || !log.Contains("CalculiX", StringComparison.Ordinal))
            )
            ?? (
                status is { IsCalculiX: true } && files[".frd"] is { } frd
                    ? FromFrd(TextFile.Read(frd), status, errors.Count == 0)
                    : null
            )
            ?? (errors.Count > 0 ? new JobRecord(JobEnd.Crashed, errors[0], status) : null)
            ?? If(JobEnd.Crashed, Crash())
            ?? Unexplained(status, log, messages is not null);
    }

    private JobRecord CutShort() => this with { Cause = "The .sta file stops before the end of the job." };

    private static JobRecord? Rejection(string dat, StatusFile? status) =>
        Errors(dat).FirstOrDefault() is { } error ? new(JobEnd.InputError, error, status) : null;

    private static JobRecord? FromFrd(TextFile frd, StatusFile status, bool noErrors) =>
        !noErrors || status.Truncated ? null
        : FrdReader.HasUnconverged(frd, status)
            ? new(JobEnd.Diverged, "CalculiX wrote an unconverged increment as it stopped.", status)
        : FrdReader.IsClosed(frd) && status is { FailedIncrement: null, LastStep: not null }
            ? new(JobEnd.Completed, "", status)
        : null;

    private static JobRecord Unexplained(StatusFile? status, string log, bool hasMessages) =>
        status switch
        {
            { Truncated: true } => new JobRecord(JobEnd.Truncated, "", status).CutShort(),
            { Completed: false } when !hasMessages => new(
                JobEnd.Unknown,
                "It did not complete, and only its .msg file, which is missing, tells a collapse from a kill.",
                status
            ),
            not null => new(
                JobEnd.Unknown,
                "Its files do not say why it stopped: it was killed, or is still running.",
                status
            ),
            _ when log.Contains("Abaqus", StringComparison.Ordinal) => new(
                JobEnd.Unknown,
                $"It left no .sta or .msg file. Its log ends: {LineAt(log, log.TrimEnd().Length - 1)}",
                null
            ),
            _ => new(
                JobEnd.Unrecorded,
                string.IsNullOrWhiteSpace(log) ? "" : $"Its log ends: {LineAt(log, log.TrimEnd().Length - 1)}",
                null
            ),
        };

    /// <summary>The error messages in a file, each with its wrapped lines joined.</summary>
    private static IEnumerable<string> Errors(string text) =>
        ErrorMessage()
            .Matches(text.ReplaceLineEndings("\n"))
            .Take(20)
            .Select(match => Shortened(string.Join(' ', Words.Of(match.Value)).TrimStart('*')));

    private static string LineAt(string text, int index) =>
        Shortened(text[(text.LastIndexOf('\n', index) + 1)..].Split('\n')[0].Trim());

    private static string Shortened(string text) => text.Length > 300 ? text[..300] + "…" : text;

    [GeneratedRegex(@"\*ERROR\b.*(\n {5,}\S.*){0,5}")]
    private static partial Regex ErrorMessage();

    [GeneratedRegex("Card image cannot be inter")]
    private static partial Regex SkippedCard();

    [GeneratedRegex("TOO MANY INCREMENTS|max. # of increments reached")]
    private static partial Regex TooManyIncrements();

    [GeneratedRegex(
        "TOO MANY ATTEMPTS MADE|TIME INCREMENT REQUIRED IS LESS THAN THE MINIMUM|FIXED TIME INCREMENT IS TOO LARGE|increment size smaller than minimum|too many cutbacks"
    )]
    private static partial Regex Divergence();

    [GeneratedRegex("terminated by external request")]
    private static partial Regex Interruption();

    [GeneratedRegex("Detected lock file")]
    private static partial Regex StaleLock();

    [GeneratedRegex(
        "Input File Processor exited with an error|ERROR reading|ERROR in (calinput|readinput|allocation|openfile)"
    )]
    private static partial Regex BadInput();

    [GeneratedRegex(@"Abaqus JOB \S+ COMPLETED|Job finished")]
    private static partial Regex Completion();

    [GeneratedRegex("aborted with system error|Abaqus Error|Segmentation fault|" + Launcher.ExitNote + " (?!0|201)")]
    private static partial Regex Crash();
}
