using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Notices;
using FePlugin.Studies.Presentation;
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
            var (run, other, options) = (input.Open(line), SolveFlags.KindIn(line, kind)!, flags.Read(line, terminal));
            var (pairs, folder, warnings) = ProgressDisplay.While(terminal, progress =>
                Crosscheck.Run(
                    run,
                    Inputs.Find(run.Study, line.GetValue(scenario)),
                    other,
                    line.GetValue(worst) ?? 5,
                    options with
                    {
                        Progress = progress,
                    },
                    terminal.Cancellation
                )
            );
            terminal.Warn(
                warnings.Concat(
                    pairs.Where(p => p.Check.Fs is null).Select(p => p.Check.Note).OfType<Notice>().Distinct()
                )
            );
            if (pairs.Any(p => Math.Abs(p.Difference ?? 0) > 0.05))
                terminal.Warn(["The solvers differ by more than 5 %. Find out why before relying on either."]);
            terminal.Rows(
                pairs
                    .Select(p =>
                        (string[])
                            [
                                Invariant($"{p.Run.Number}"),
                                Phrases.Fs(p.Run),
                                Phrases.Fs(p.Check),
                                p.Difference is { } d ? Numerals.Change(d) : "",
                                Phrases.Mass(p.Run),
                                Phrases.Mass(p.Check),
                            ]
                    )
                    .Prepend(["Realisation", "FS", other, "Difference", "In the run", $"By {other}"])
            );
            terminal.Say(
                $"Table and plot: {Path.GetFullPath(Path.Combine(folder, Crosscheck.Table))}, {Crosscheck.Plot}"
            );
            return pairs.Any(p => p.Check.Failed is null) ? ExitCode.SomeUnsolved : ExitCode.Done;
        });
        return command;
    }
}
