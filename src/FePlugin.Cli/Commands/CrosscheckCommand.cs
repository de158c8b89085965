using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Notices;
using FePlugin.Studies.Presentation;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Results;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

internal static class CrosscheckCommand
{
    public static Command Define(Terminal terminal)
    {
        var (scenario, kind) = (Inputs.Scenario(), SolveFlags.Kind($"The other solver: {SolveFlags.Kinds}."));
        kind.Required = true;
        var worst = Inputs.Count("--worst", "How many of the weakest realisations. Default: 5.");
        var command = new Command(
            "crosscheck",
            "Solve the weakest realisations of a run again with another solver, on the same fields."
        )
        {
            kind,
            worst,
            scenario,
        };
        var (input, flags) = (new RunInput(command), new SolveFlags(command));
        command.SetAction(line =>
        {
            var run = input.Open(line);
            var other = SolveFlags.KindIn(line, kind)!;
            var options = flags.Read(line, terminal);
            var place = Inputs.Find(run, line.GetValue(scenario));
            var count = line.GetValue(worst) ?? 5;
            var check = ProgressDisplay.While(terminal, progress =>
                Crosscheck.Run(run, place, other, count, options with { Progress = progress }, terminal.Cancellation)
            );
            CrosscheckFiles.Write(check.Folder, check.Pairs, other);
            return Print(terminal, check, other);
        });
        return command;
    }

    private static int Print(Terminal terminal, Crosscheck check, string other)
    {
        var causes = check.Pairs.Where(pair => pair.Check.Fs is null).Select(pair => pair.Check.Note).OfType<Notice>();
        terminal.Warn([.. check.Warnings, .. causes.Distinct()]);
        if (check.Pairs.Exists(pair => Math.Abs(pair.Difference ?? 0) > 0.05))
            terminal.Warn([new Notice("solvers-differ")]);
        terminal.Rows([
            ["Realisation", "FS", other, "Difference", "In the run", $"By {other}"],
            .. check.Pairs.Select(Row),
        ]);
        var table = Path.GetFullPath(Path.Combine(check.Folder, CrosscheckFiles.Table));
        terminal.Say($"Table and plot: {table}, {CrosscheckFiles.Plot}");
        return check.Pairs.Exists(pair => pair.Check.Failed is null) ? ExitCode.SomeUnsolved : ExitCode.Done;
    }

    private static string[] Row(Comparison pair) =>
        [
            Invariant($"{pair.Run.Number}"),
            Phrases.Fs(pair.Run),
            Phrases.Fs(pair.Check),
            pair.Difference is { } difference ? Numerals.Change(difference) : "",
            Phrases.Mass(pair.Run),
            Phrases.Mass(pair.Check),
        ];
}
