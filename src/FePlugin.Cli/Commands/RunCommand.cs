using System.CommandLine;
using FePlugin.Cli.Printing;
using FePlugin.Exchange;
using FePlugin.Notices;
using FePlugin.Studies.Running;
using FePlugin.Studies.Running.Slurm;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;
using FePlugin.Studies.Tasks;

namespace FePlugin.Cli.Commands;

/// <summary>`run` and `resume`, which differ only in where the study comes from.</summary>
internal sealed class RunCommand
{
    private readonly Option<bool> open = Inputs.Open();
    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Solve only share K of N, beside other processes in the same folder. `report` joins them.",
        HelpName = "K/N",
    };
    private readonly Terminal terminal;
    private readonly SolveFlags flags;
    private readonly SlurmFlags slurm;

    private RunCommand(Command command, Terminal terminal)
    {
        var others = command.Options.Count;
        (this.terminal, flags) = (terminal, new(command));
        slurm = new(command, command.Options.Skip(others));
        command.Add(shard);
        command.Add(open);
    }

    public static Command Define(Terminal terminal)
    {
        var output = Inputs.Out("The run folder. Default: the study's name and -results, in the current folder.");
        var command = new Command(
            "run",
            "Solve a study and write its report. The same command again resumes or extends the run."
        )
        {
            output,
        };
        var (input, run) = (new StudyInput(command), new RunCommand(command, terminal));
        command.SetAction(line =>
        {
            var study = input.Load(line, terminal);
            return run.Run(line, study, line.GetValue(output) ?? StudyInput.DefaultFolder(study));
        });
        return command;
    }

    public static Command DefineResume(Terminal terminal)
    {
        var command = new Command("resume", "Go on with a run, from its own copies of the study and its files.");
        var (input, run) = (new RunInput(command), new RunCommand(command, terminal));
        command.SetAction(line =>
        {
            var folder = input.Open(line);
            return run.Run(line, folder.Study, folder.Path);
        });
        return command;
    }

    private int Run(ParseResult line, Study study, string folder)
    {
        var options = flags.Read(line, terminal);
        return (slurm.Read(line), line.GetValue(shard)) switch
        {
            (null, null) => RunWhole(line, study, folder, options),
            (null, { } share) => RunShard(Shard.Parse(share), study, folder, options),
            ({ } cluster, null) => Announce(SlurmRun.Submit(study, folder, cluster, options), folder)
                ?? RunWhole(line, study, folder, options),
            _ => throw new InputException(
                new("--shard"),
                "--slurm makes the shards itself.",
                "Leave out one of the two; --tasks sets how many it makes."
            ),
        };
    }

    private int RunWhole(ParseResult line, Study study, string folder, RunOptions options) =>
        ResultPrinter.Print(
            terminal,
            ProgressDisplay.While(terminal, progress =>
                WholeRun.Run(study, folder, options with { Progress = progress }, terminal.Cancellation)
            ),
            line.GetValue(open)
        );

    private int RunShard(Shard share, Study study, string folder, RunOptions options)
    {
        var (count, unsolved) = ProgressDisplay.While(terminal, progress =>
            Runner.Run(study, folder, share, options with { Progress = progress }, terminal.Cancellation)
        );
        terminal.Say(
            $"Shard {share} has {Wording.Count(count, "solve")} in "
                + $"{Path.GetFullPath(folder)}{(unsolved > 0 ? Invariant($", {unsolved:N0} with no result") : "")}. "
                + "`feplugin report` joins the shards."
        );
        return unsolved > 0 ? ExitCode.SomeUnsolved : ExitCode.Done;
    }

    /// <summary>Null if the run is finished, and only its report is left to write.</summary>
    private int? Announce(Submitted submitted, string folder)
    {
        if (submitted is { Count: 0, Earlier: 0 })
        {
            terminal.Note("Nothing is missing, so nothing was submitted.");
            return null;
        }

        var earlier =
            submitted.Earlier > 0
                ? $" The queue had {Wording.Count(submitted.Earlier, "task")} of this run already."
                : "";
        terminal.Say(
            (
                submitted.Count > 0
                    ? $"Submitted {Wording.Count(submitted.Count, "task")} as job "
                        + $"{Wording.List(submitted.Arrays)}, and the report as job {submitted.Report}."
                    : "No task needed submitting."
            ) + earlier
        );
        return terminal.Say(
            $"`feplugin status` follows the run in {Path.GetFullPath(folder)}, and `feplugin cancel` stops it."
        );
    }
}
