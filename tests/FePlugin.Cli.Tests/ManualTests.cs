using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using FePlugin.Studies.Settings;
using static FePlugin.Cli.Tests.Tool;

namespace FePlugin.Cli.Tests;

/// <summary>Runs the studies and commands that the manual shows, on few realisations.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Pages => [.. Directory.GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}").Append("README.md")];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void What_a_page_shows_works(string page)
    {
        var path = Path.Combine(Needs.Repository, page);
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        Assert.All(Link().Matches(text), link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value));
        foreach (var (language, code) in Block().Matches(text).Select(block => (block.Groups[1].Value, block.Groups[2].Value)))
        {
            if (language == "python")
                scratch.Write("trend.py", code);
            else if (language == "toml" && code.Contains("surface =", StringComparison.Ordinal))
                Do("run", scratch.Write("cutting/study.toml", code), "--out", scratch["whole"], "--set", "sampling.samples=2", "--set", "solver.mesh_check=false");
            else if (language == "toml")
                Assert.NotEmpty(TomlReader.Read(new(page, Encoding.UTF8.GetBytes(code))).Entries);
            foreach (var command in CommandLine().Matches(code).Select(line => OptionalFlag().Replace(line.Groups[1].Value, "")))
                Give([.. CommandLineParser.SplitCommandLine(command)]);
        }
    }

    [GeneratedRegex(@"```(\w*)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\s*feplugin ([^#\n]+)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\[--[^\]]*\]")]
    private static partial Regex OptionalFlag();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();

    private void Give(List<string> command)
    {
        Assert.Empty(App.Define(new(TextWriter.Null, TextWriter.Null, Interactive: false, Expect.Token)).Parse(command).Errors);

        // These need a cluster or a licensed program. Their own tests run them against Slurm and stand-ins.
        if (command.Intersect(["--slurm", "geostudio", "study.toml"]).Any() || (command[0] == "status" && !Directory.Exists(scratch[command[1]])))
            return;
        Provide(command);
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. command.Where(part => part != "--open")]) { WorkingDirectory = scratch.Folder, RedirectStandardError = true, RedirectStandardOutput = true };
        foreach (var setting in command[0] == "run" ? ["sampling.method=monte-carlo", "sampling.samples=6", "section.element_size=2"] : Array.Empty<string>())
            start.ArgumentList.Add($"--set={setting}");
        if (command.Contains("--python"))
            start.Environment["FEPLUGIN_PYTHON"] = Needs.Python("numpy");
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"feplugin {string.Join(' ', command)}: {error}");
    }

    /// <summary>Makes the files that a command takes the reader to have.</summary>
    private void Provide(List<string> command)
    {
        static byte[] Sample(string folder, string name) => File.ReadAllBytes(Directory.GetFiles(Needs.Shared($"samples/{folder}"), name, SearchOption.AllDirectories).Min()!);
        foreach (var name in command.Where(part => command is not ["init", not "--from", ..] && !Path.Exists(scratch[part])))
        {
            _ = name switch
            {
                "my-slope" => Do("init", "clay-bank", scratch[name]),
                "levee.dxf" => scratch.Write(name, Sample("sections", "made_levee_binary.dxf")),
                "dam.gsz" => scratch.Write(name, Sample("geostudio", "Rapid drawdown.gsz")),
                "projects/" => scratch.Write("projects/dam.gsz", Sample("geostudio", "Rapid drawdown.gsz")),
                "results" => scratch.Write("results/job.csv", "x,y,u1,u2\n" + string.Concat(Enumerable.Range(0, 400).Select(i => Invariant($"{i % 20},{i / 20},{(i % 20 + i / 20 > 28 ? 1 : 0)},0\n")))),
                _ => "",
            };
        }
    }
}
