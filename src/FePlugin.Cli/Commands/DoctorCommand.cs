using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Presentation;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static partial class DoctorCommand
{
    public static Command Define(Terminal terminal)
    {
        var kind = SolveFlags.Kind(
            $"Check this solver alone: {SolveFlags.Kinds}. "
                + "Default: the built-in one, and each external one that is found."
        );
        var command = new Command(
            "doctor",
            "Find the external solvers, and check them against small cases with known answers."
        )
        {
            kind,
        };
        var flags = new SolveFlags(command);
        command.SetAction(line => Run(terminal, SolveFlags.KindIn(line, kind), flags.Read(line, terminal)));
        return command;
    }

    private static int Run(Terminal terminal, string? only, RunOptions options)
    {
        if (only is null && options.Launch.Command is not null)
            throw new InputException(new("--command"), "It is not clear which solver this is.", "Give --solver too.");
        if (only is not null)
            Doctor.ProgramOf(only)?.Require(options.Launch.Command);
        terminal.Say($"FePlugin {Product.Version} on {Machine()}");

        var folder = Directory.CreateTempSubdirectory("feplugin-doctor-").FullName;
        var usual = SolverKinds.Names.Where(name => name == "fem" || Doctor.ProgramOf(name) is not null);
        var passed = true;
        foreach (var kind in only is null ? usual : [only])
            passed &= Check(terminal, kind, Path.Combine(folder, kind), options);

        if (passed && !options.Launch.Keep)
            Directory.Delete(folder, recursive: true);
        else
            terminal.Say($"The jobs' files are in {folder}. To report a fault, send this text with them.");
        return passed ? ExitCode.Done : ExitCode.Failed;
    }

    private static string Machine() =>
        string.Join(
            ", ",
            RuntimeInformation.OSDescription,
            RuntimeInformation.ProcessArchitecture,
            RuntimeInformation.FrameworkDescription,
            Invariant($"{Environment.ProcessorCount} cores")
        );

    private static bool Check(Terminal terminal, string kind, string folder, RunOptions options)
    {
        var program = Doctor.ProgramOf(kind);
        var found = program?.Find(options.Launch.Command);
        if (program is not null && found is null)
        {
            terminal.Say($"{kind}: not found; name it with {program.Variable}");
            return true;
        }

        terminal.Say($"{kind}: {found?.ToString() ?? "built in"}");
        var passed = true;
        foreach (var (i, known) in Doctor.CasesFor(kind).Index())
        {
            var caseFolder = Path.Combine(folder, Invariant($"case-{i + 1}"));
            var outcome = Doctor.Solve(
                known,
                kind,
                new(caseFolder, options.Launch, options.Tell),
                terminal.Cancellation
            );
            if (i == 0 && ReleaseIn(folder) is { } release)
                terminal.Say($"  {release}");
            passed &= known.IsMetBy(outcome);
            terminal.Say(Verdict(known, outcome));
            if (outcome.Status is Status.Licence or Status.NoOutput or Status.TimedOut)
                break;
        }

        return passed;
    }

    private static string Verdict(KnownCase known, Outcome outcome)
    {
        var verdict = known.IsMetBy(outcome) ? "pass" : "FAIL";
        var expected = Invariant($"expected {known.Expected:0.00} within {100 * known.Tolerance} %");
        var found = $"FS {Phrases.Fs(outcome)}, {expected}; {Phrases.Mass(outcome)} {outcome.Note}";
        return $"  {verdict}  {known.Name}: {found}".TrimEnd(' ', ';');
    }

    /// <summary>The solver's release, if it printed one in a job under this folder.</summary>
    private static string? ReleaseIn(string folder)
    {
        if (!Directory.Exists(folder))
            return null;
        var logs = Directory.EnumerateFiles(folder, "*" + JobFiles.Printed, SearchOption.AllDirectories);
        if (logs.FirstOrDefault() is not { } log)
            return null;
        var release = Release().Match(TextFile.Read(log).Text);
        return release.Success ? release.Value : null;
    }

    [GeneratedRegex(@"CalculiX Version [\d.]+|GeoStudio \d[\d.]*|Abaqus [\w ]*?(6\.\d+|20\d\d)[\w.-]*")]
    private static partial Regex Release();
}
