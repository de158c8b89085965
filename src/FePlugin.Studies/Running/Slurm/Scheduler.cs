using System.ComponentModel;
using System.Text;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Running.Slurm;

/// <summary>A job, or one task of an array, that Slurm has not finished with.</summary>
/// <param name="Name">The job's name.</param>
/// <param name="Job">Its number; for a task, that of its array.</param>
/// <param name="Index">A task's place in its array.</param>
/// <param name="Waiting">Whether it has yet to start.</param>
internal sealed record QueueEntry(string Name, string Job, int? Index, bool Waiting);

/// <summary>Slurm's commands. None of them needs the accounting database, and none goes through a shell.</summary>
internal static partial class Scheduler
{
    /// <summary>The most tasks that one array may have. Their indices must be below this too.</summary>
    public static int LargestArray()
    {
        var limit = ArrayLimit()
            .Matches(Run("scontrol", ["show", "config"]))
            .Select(match => Numbers.TryParse(match.Groups[1].Value, out int size) ? size : 0)
            .DefaultIfEmpty(1001)
            .Min();
        return limit > 0
            ? limit
            : throw new InputException(
                new("--slurm"),
                "This cluster allows no job arrays.",
                "Submit jobs of your own that give `feplugin run --shard K/N`."
            );
    }

    /// <summary>Returns the job's number.</summary>
    public static string Submit(IEnumerable<string> arguments) =>
        Run("sbatch", ["--parsable", .. arguments]).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>
    /// Jobs are found by name: Slurm forgets a number minutes after its job ends, and may give it out again.
    /// </summary>
    public static List<QueueEntry> Queue(IEnumerable<string> names) =>
        [
            .. Run(
                    "squeue",
                    ["--noheader", "--array", "--all", $"--name={string.Join(',', names)}", "--format=%j|%F|%K|%T"]
                )
                .Split('\n', StringSplitOptions.TrimEntries)
                .Select(line => line.Split('|'))
                .Where(cells => cells.Length == 4)
                .Select(cells => new QueueEntry(
                    cells[0],
                    cells[1],
                    Numbers.TryParse(cells[2], out int index) ? index : null,
                    cells[3] == "PENDING"
                )),
        ];

    public static void Cancel(IEnumerable<string> jobs) => Run("scancel", ["--quiet", .. jobs]);

    /// <summary>Ascending indices in the notation of `--array`, as 0-3,7.</summary>
    public static string Ranges(IEnumerable<int> indices) =>
        string.Join(
            ',',
            indices
                .Index()
                .GroupBy(i => i.Item - i.Index, i => i.Item)
                .Select(run =>
                    run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")
                )
        );

    private static string Run(string program, IEnumerable<string> arguments)
    {
        // Defaults that a user has set for these commands would hide some of the run's jobs.
        var hidden = Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL")
            .ToDictionary(name => name, _ => (string?)null);
        try
        {
            var result = CliWrap
                .Cli.Wrap(program)
                .WithArguments(arguments)
                .WithEnvironmentVariables(hidden)
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(Encoding.UTF8)
                .GetAwaiter()
                .GetResult();
            if (result.ExitCode == 0)
                return result.StandardOutput;
            var lines = result.StandardError.Split(
                '\n',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            );
            throw new InputException(
                new(program),
                $"Slurm answered: {string.Join("; ", lines).TrimEnd('.')}.",
                "Check the flags against the cluster's limits, and that `sinfo` works; then give the command again."
            );
        }
        catch (Win32Exception)
        {
            throw new InputException(
                new(program),
                "This Slurm command is not on the PATH.",
                "Give the command on one of the cluster's login nodes."
            );
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)")]
    private static partial Regex ArrayLimit();
}
