using System.Diagnostics;

namespace FePlugin.Testing;

/// <summary>
/// What some tests need beyond the SDK. Without it they skip, unless FEPLUGIN_NO_SKIP is set, as it is in CI.
/// </summary>
internal static class Needs
{
    public static string Repository { get; } = FindRepository();

    /// <summary>
    /// A path under the `shared` folder beside the repository, which holds files that may not be copied into it.
    /// </summary>
    public static string Shared(string path)
    {
        var full = Path.GetFullPath(Path.Combine(Repository, "..", "shared", path));
        That(Path.Exists(full), $"../shared/{path} is not beside the repository.");
        return full;
    }

    public static string Program(string name)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        That(found is not null, $"{name} is not on the PATH.");
        return found!;
    }

    /// <summary>A Python that can import these modules.</summary>
    public static string Python(string modules = "sys")
    {
        const string SystemPython = "/usr/bin/python3";
        That(
            File.Exists(SystemPython) && Run(SystemPython, "-c", $"import {modules}").ExitCode == 0,
            $"There is no {SystemPython} with {modules}."
        );
        return SystemPython;
    }

    /// <summary>The one-node cluster of `.ci/slurm`. The tests never submit to any other.</summary>
    public static void Slurm() =>
        That(
            Environment.GetEnvironmentVariable("FEPLUGIN_TEST_SLURM") is { Length: > 0 } own
                && own == Environment.GetEnvironmentVariable("SLURM_CONF"),
            "There is no test cluster: "
                + "start one with .ci/slurm, and name its slurm.conf in SLURM_CONF and FEPLUGIN_TEST_SLURM."
        );

    public static void That(bool present, string otherwise)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("FEPLUGIN_NO_SKIP") is null, otherwise);
        Assert.SkipUnless(present, otherwise);
    }

    public static (int ExitCode, string Output, string Error) Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FePlugin.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}
