using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Running.Slurm;

/// <summary>
/// The shell scripts that Slurm runs. They solve from the run's own copies of its inputs, so the study may be edited
/// while they wait.
/// </summary>
internal static class BatchScript
{
    /// <summary>Its one argument is the shard that index 0 of the array stands for.</summary>
    public static string ForTask(RunFolder folder, int shards, SlurmOptions options) =>
        Text(
            folder,
            [.. options.Tool, "resume", Path.GetFullPath(folder.Path), .. options.SolveFlags],
            Invariant($"$(($1 + SLURM_ARRAY_TASK_ID))/{shards}")
        );

    public static string ForReport(RunFolder folder, SlurmOptions options) =>
        Text(folder, [.. options.Tool, "report", Path.GetFullPath(folder.Path)], null);

    /// <summary>Inside single quotes the shell interprets nothing but the closing quote.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Text(RunFolder folder, string[] command, string? shard)
    {
        string[] script = folder.Study.Script is { } given
            ? ["--python", Path.GetFullPath(folder[$"inputs/{StoredInput.Of(given.File).Copy}"])]
            : [];
        var title = string.Concat(folder.Study.Title.Select(c => char.IsControl(c) ? ' ' : c));
        var work = shard is null ? "The report" : $"Shard {shard}";
        var call = string.Join(' ', command.Concat(script).Select(Quote));
        var share = shard is null ? "" : $" --shard {shard}";
        string[] lines =
        [
            "#!/bin/sh",
            $"printf '%s\\n' {Quote(title)}",
            $"echo \"{work}, on $(uname -n)\"",
            $"exec {call}{share}",
            "",
        ];
        return string.Join('\n', lines);
    }
}
