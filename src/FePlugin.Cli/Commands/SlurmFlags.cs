using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using FePlugin.Exchange;
using FePlugin.Studies.Running.Slurm;

namespace FePlugin.Cli.Commands;

/// <summary>`--slurm` and the flags that go with it.</summary>
internal sealed class SlurmFlags
{
    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Submit what is missing to Slurm as job arrays, with a report to follow.",
    };
    private readonly Option<string?> partition = new("--partition")
    {
        Description = "Slurm: the partition.",
        HelpName = "NAME",
    };
    private readonly Option<string?> time = new("--time")
    {
        Description = "Slurm: the time limit of each task, as 2:00:00.",
        HelpName = "TIME",
    };
    private readonly Option<string?> memory = new("--memory", "--mem")
    {
        Description = "Slurm: the memory of each task, as 4G.",
        HelpName = "SIZE",
    };
    private readonly Option<string?> licences = new("--licences", "--licenses")
    {
        Description = "Slurm: the licences of each task, as abaqus:5.",
        HelpName = "NAME:N",
    };
    private readonly Option<int?> tasks = Inputs.Count(
        "--tasks",
        "Slurm: how many tasks share the run. Default: one for each chunk, up to 100."
    );
    private readonly Option<int?> mostRunning = Inputs.Count(
        "--max-running",
        "Slurm: how many tasks run at once. Default: any number; for a licensed solver without --licences, one."
    );
    private readonly Option<string[]> extra = new("--sbatch")
    {
        Description = "Slurm: a further option, as --sbatch=--account=geo. May be repeated.",
        HelpName = "OPTION",
    };
    private readonly List<Option> passedOn;

    /// <summary>Adds the flags to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="passedOn">Those of its flags that each task is given too.</param>
    public SlurmFlags(Command command, IEnumerable<Option> passedOn)
    {
        this.passedOn = [.. passedOn];
        foreach (var option in Details.Prepend(slurm))
            command.Add(option);
    }

    // The runtime and the tool by their full paths, since a node's PATH may have neither.
    private static string[] Tool =>
        [
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")),
            typeof(SlurmFlags).Assembly.Location,
        ];

    private Option[] Details => [partition, time, memory, licences, tasks, mostRunning, extra];

    /// <summary>Null without `--slurm`.</summary>
    public SlurmOptions? Read(ParseResult line)
    {
        IEnumerable<OptionResult> Given(IEnumerable<Option> options) =>
            options.Select(line.GetResult).OfType<OptionResult>().Where(result => !result.Implicit);
        if (!line.GetValue(slurm))
        {
            if (Given(Details).FirstOrDefault() is { } stray)
                throw new InputException(
                    new(stray.Option.Name),
                    "This flag is for a run on Slurm.",
                    "Add --slurm, or leave it out."
                );
            return null;
        }

        if (line.GetValue(extra)?.FirstOrDefault(given => !given.StartsWith('-')) is { } word)
            throw new InputException(
                new($"--sbatch {word}"),
                "This is not an option of sbatch.",
                "Give each as one word, as --sbatch=--account=geo."
            );
        var flags = Given(passedOn)
            .SelectMany(result => result.Tokens.Select(token => token.Value).Prepend(result.Option.Name))
            .ToList();
        return new(Tool)
        {
            SolveFlags = flags.Contains("--jobs") ? flags : [.. flags, "--jobs", "1"],
            Partition = line.GetValue(partition),
            Time = line.GetValue(time),
            Memory = line.GetValue(memory),
            Licences = line.GetValue(licences),
            Tasks = line.GetValue(tasks),
            MostRunning = line.GetValue(mostRunning),
            Extra = line.GetValue(extra) ?? [],
        };
    }
}
