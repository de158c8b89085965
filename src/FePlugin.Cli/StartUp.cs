using System.Runtime;

namespace FePlugin.Cli;

internal static class StartUp
{
    /// <summary>
    /// Has the runtime compile, on another core, the methods that the last use of this command needed. Compiling is
    /// most of a short run.
    /// </summary>
    public static void CompileAhead(string[] arguments)
    {
        var cache = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );

        // Shards start by the hundred, and would all write one file in a shared home folder.
        if (
            cache.Length == 0
            || arguments.Contains("--shard")
            || arguments is not [{ Length: < 16 } command, ..]
            || !command.All(char.IsAsciiLetterLower)
        )
            return;
        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(cache, "feplugin")).FullName);
            ProfileOptimization.StartProfile($"{command}.profile");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A home folder that cannot be written only costs the time that this would have saved.
        }
    }
}
