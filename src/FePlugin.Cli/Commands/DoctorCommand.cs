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
            $"Check this solver alone: {SolveFlags.Kinds}. Default: the built-in one, and each external one that is found."
        );
        var command = new Command(
            "doctor",
            "Find the external solvers, and check them against small cases with known answers."
        )
        {
            kind,
        };
        var flags = new SolveFlags(command);
        command.SetAction(line =>
        {
            var (only, options) = (SolveFlags.KindIn(line, kind), flags.Read(line, terminal));
            if (only is null && options.Launch.Command is not null)
                throw new InputException(
                    new("--command"),
                    "It is not clear which solver this is.",
                    "Give --solver too."
                );
            if (only is not null)
                Doctor.ProgramOf(only)?.Require(options.Launch.Command);
            terminal.Say(
                Invariant(
                    $"FePlugin {Product.Version} on {RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores"
                )
            );
            var (folder, passed) = (Directory.CreateTempSubdirectory("feplugin-doctor-").FullName, true);
            foreach (
                var name in only is null
                    ? SolverKinds.Names.Where(name => name == "fem" || Doctor.ProgramOf(name) is not null)
                    : [only]
            )
                passed &= Check(terminal, name, Path.Combine(folder, name), options);
            if (passed && !options.Launch.Keep)
                Directory.Delete(folder, recursive: true);
            else
                terminal.Say($"The jobs' files are in {folder}. To report a fault, send this text with them.");
            return passed ? ExitCode.Done : ExitCode.Failed;
        });
        return command;
    }

    private static bool Check(Terminal terminal, string kind, string folder, RunOptions options)
    {
        var program = Doctor.ProgramOf(kind);
        var found = program?.Find(options.Launch.Command);
        terminal.Say(
            $"{kind}: {(program is null ? "built in" : found?.ToString() ?? $"not found; name it with {program.Variable}")}"
        );
        if (program is not null && found is null)
            return true;
        var passed = true;
        foreach (var (i, known) in Doctor.CasesFor(kind).Index())
        {
            var outcome = Doctor.Solve(
                known,
                kind,
                new(Path.Combine(folder, Invariant($"case-{i + 1}")), options.Launch, options.Tell),
                terminal.Cancellation
            );
            if (
                i == 0
                && Directory.Exists(folder)
                && Directory
                    .EnumerateFiles(folder, "*" + JobFiles.Printed, SearchOption.AllDirectories)
                    .FirstOrDefault()
                    is { } log
                && Release().Match(TextFile.Read(log).Text) is { Success: true } release
            )
                terminal.Say($"  {release.Value}");
            passed &= known.IsMetBy(outcome);
            terminal.Say(
                Invariant(
                        $"  {(known.IsMetBy(outcome) ? "pass" : "FAIL")}  {known.Name}: FS {Phrases.Fs(outcome)}, expected {known.Expected:0.00} within {100 * known.Tolerance} %; {Phrases.Mass(outcome)} {outcome.Note}"
                    )
                    .TrimEnd(' ', ';')
            );
            if (outcome.Status is Status.Licence or Status.NoOutput or Status.TimedOut)
                break;
        }

        return passed;
    }

    [GeneratedRegex(@"CalculiX Version [\d.]+|GeoStudio \d[\d.]*|Abaqus [\w ]*?(6\.\d+|20\d\d)[\w.-]*")]
    private static partial Regex Release();
}
