using System.Text.RegularExpressions;
using FePlugin.Exchange.Launching;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Results;

/// <summary>Searches the files of a job for the signs of each way that it can end.</summary>
internal sealed partial class JobEvidence
{
    // A job may repeat an error for every element, and a log may be one endless line.
    private const int MostErrors = 20,
        LongestQuote = 300;

    private readonly JobFiles files;
    private readonly TextFile? messages;
    private readonly StatusFile? status;
    private readonly string log;
    private readonly List<string> errors;

    public JobEvidence(JobFiles files)
    {
        this.files = files;
        messages = Open(".msg");
        if (Open(".sta") is { } sta)
            status = StatusFile.Read(sta);
        else if (messages is not null)
            status = StatusFile.FromMessages(messages);
        log = $"{Open(".log")?.Text}\n{Open(JobFiles.Printed)?.Text}";
        errors = [.. Errors(messages?.Text ?? ""), .. Errors(log)];
    }

    private bool Started => status?.LastStep is not null;

    /// <summary>A job may show several signs, so they are tried from the surest to the vaguest.</summary>
    public JobRecord Verdict()
    {
        // CalculiX skips a card that it cannot read, and goes on to complete.
        if (Sign(JobEnd.InputError, SkippedCard()) is { } skipped)
            return skipped;
        if (status?.Completed == true)
            return Record(JobEnd.Completed);
        return Sign(JobEnd.TooManyIncrements, TooManyIncrements())
            ?? Diverged()
            ?? Stopped()
            ?? NeverStarted()
            ?? CompletedByLog()
            ?? EndedByFrd()
            ?? Crashed()
            ?? Unexplained();
    }

    /// <summary>The error messages in a file, each with its wrapped lines joined.</summary>
    private static IEnumerable<string> Errors(string text) =>
        ErrorMessage()
            .Matches(text.ReplaceLineEndings("\n"))
            .Take(MostErrors)
            .Select(match => Shortened(string.Join(' ', Words.Of(match.Value)).TrimStart('*')));

    private static string LineAt(string text, int index)
    {
        var start = text.LastIndexOf('\n', index) + 1;
        return Shortened(text[start..].Split('\n')[0].Trim());
    }

    private static string Shortened(string text) => text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;

    [GeneratedRegex(@"\*ERROR\b.*(\n {5,}\S.*){0,5}")]
    private static partial Regex ErrorMessage();

    [GeneratedRegex("Card image cannot be inter")]
    private static partial Regex SkippedCard();

    [GeneratedRegex("TOO MANY INCREMENTS|max. # of increments reached")]
    private static partial Regex TooManyIncrements();

    [GeneratedRegex(
        "TOO MANY ATTEMPTS MADE|TIME INCREMENT REQUIRED IS LESS THAN THE MINIMUM|"
            + "FIXED TIME INCREMENT IS TOO LARGE|increment size smaller than minimum|too many cutbacks"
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

    private TextFile? Open(string extension) => files[extension] is { } path ? TextFile.Read(path) : null;

    private bool LogSays(string words) => log.Contains(words, StringComparison.Ordinal);

    private JobRecord Record(JobEnd end, Notice? cause = null) => new(end, cause, status);

    /// <summary>That end, with the error or the line of the log that shows it; null if none does.</summary>
    private JobRecord? Sign(JobEnd end, Regex pattern)
    {
        if (errors.Find(pattern.IsMatch) is { } error)
            return Record(end, Notice.Quoted(error));
        var match = pattern.Match(log);
        return match.Success ? Record(end, Notice.Quoted(LineAt(log, match.Index))) : null;
    }

    private JobRecord CutShort() => Record(JobEnd.Truncated, new Notice("ending-sta-cut-short"));

    private JobRecord? Diverged()
    {
        if (Sign(JobEnd.Diverged, Divergence()) is not { } diverged)
            return null;
        if (status is { IsCalculiX: false, Completed: null } or { Truncated: true })
            return CutShort();
        return Started ? diverged : null;
    }

    private JobRecord? Stopped() =>
        LogSays(Launcher.TimeLimitNote)
            ? Record(JobEnd.TimedOut, new Notice("ending-time-limit"))
            : Sign(JobEnd.Interrupted, Interruption());

    private JobRecord? NeverStarted()
    {
        if (Started)
            return null;
        if (Sign(JobEnd.Locked, StaleLock()) is { } locked)
            return locked;
        if (Errors(Open(".dat")?.Text ?? "").FirstOrDefault() is { } rejection)
            return Record(JobEnd.InputError, Notice.Quoted(rejection));
        if (Sign(JobEnd.InputError, BadInput()) is { } badInput)
            return badInput;
        return LogSays("checked out") ? null : Sign(JobEnd.Licence, Launcher.NoLicence());
    }

    private JobRecord? CompletedByLog()
    {
        var nothingAgainst = status?.Completed != false && errors.Count == 0;
        var logCanBeTrusted = Started || !LogSays("CalculiX");
        return nothingAgainst && logCanBeTrusted ? Sign(JobEnd.Completed, Completion()) : null;
    }

    private JobRecord? EndedByFrd()
    {
        if (status is not { IsCalculiX: true } || Open(".frd") is not { } frd)
            return null;
        if (errors.Count > 0 || status.Truncated)
            return null;
        if (FrdEnding.HasUnconverged(frd, status))
            return Record(JobEnd.Diverged, new Notice("ending-unconverged-increment"));
        var lastConverged = status is { FailedIncrement: null, LastStep: not null };
        return FrdEnding.IsClosed(frd) && lastConverged ? Record(JobEnd.Completed) : null;
    }

    private JobRecord? Crashed() =>
        errors.Count > 0 ? Record(JobEnd.Crashed, Notice.Quoted(errors[0])) : Sign(JobEnd.Crashed, Crash());

    private JobRecord Unexplained()
    {
        if (status is { Truncated: true })
            return CutShort();
        if (status is { Completed: false } && messages is null)
            return Record(JobEnd.Unknown, new Notice("ending-msg-missing"));
        if (status is not null)
            return Record(JobEnd.Unknown, new Notice("ending-unexplained"));
        if (string.IsNullOrWhiteSpace(log))
            return Record(JobEnd.Unrecorded);
        var lastLine = Notice.Quoted(LineAt(log, log.TrimEnd().Length - 1));
        return LogSays("Abaqus")
            ? Record(JobEnd.Unknown, new Notice("ending-log-only", lastLine))
            : Record(JobEnd.Unrecorded, new Notice("ending-of-log", lastLine));
    }
}
