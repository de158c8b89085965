using System.ComponentModel;
using System.Diagnostics;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Outputs;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli;

/// <summary>Prints the summary of a run.</summary>
internal static class ResultPrinter
{
    /// <summary>Prints it, opens the report if asked, and returns the exit code.</summary>
    public static int Print(Terminal terminal, RunResults run, bool open)
    {
        var results = run.Scenarios[0];
        terminal.Warn(run.Scenarios.SelectMany(s => s.Warnings.Select(warning => (s.Brief.Name, Text: warning))).GroupBy(w => w.Text)
            .Select(same => same.Count() == run.Scenarios.Count ? same.Key : $"{Wording.List(same.Select(w => w.Name), most: 3)}: {same.Key}"));
        terminal.Say(run.Title);
        terminal.Rows(run.Scenarios.Count > 1 ? Phrases.Comparison(run.Scenarios) : Phrases.Answer(results).Select(line => (string[])[line.Label, line.Value, line.Evidence])
            .Concat(Phrases.Verdicts(results).Select(line => (string[])[line.Criterion, line.Verdict.Word(), line.Reason])));
        var report = Path.GetFullPath(Path.Combine(run.Folder, RunFolder.Report));
        terminal.Say($"Report: {report}");
        if (open)
            Open(terminal, report);
        return run.HasUnsolved ? ExitCode.SomeUnsolved : ExitCode.Done;
    }

    private static void Open(Terminal terminal, string report)
    {
        try
        {
            using var browser = Process.Start(new ProcessStartInfo(report) { UseShellExecute = true });
        }
        catch (Win32Exception)
        {
            terminal.Note("note: no browser could be started; open the report by hand.");
        }
    }
}
