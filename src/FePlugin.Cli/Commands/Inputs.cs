using System.CommandLine;
using FePlugin.Exchange;
using FePlugin.Exchange.Dxf;
using FePlugin.Exchange.Text;
using FePlugin.Studies;

namespace FePlugin.Cli.Commands;

/// <summary>The arguments and flags that several commands share.</summary>
internal static class Inputs
{
    public static Argument<string> RunFolder() => new("DIR") { Description = "The folder of a run." };

    public static Option<bool> Open() => new("--open") { Description = "Open the report in a browser." };

    public static Option<string?> Out(string description) => new("--out", "-o") { Description = description, HelpName = "DIR" };

    public static Option<string?> Scenario() => new("--scenario") { Description = "Which scenario, by name or by number from 1. Default: the first.", HelpName = "NAME" };

    public static Option<int?> Count(string name, string description, params string[] aliases)
    {
        var option = new Option<int?>(name, aliases) { Description = description, HelpName = "N" };
        option.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && !(Numbers.TryParse(token.Value, out int count) && count is >= 1 and <= 100_000))
                given.AddError($"{name} needs a whole number from 1, not '{token.Value}'.");
        });
        return option;
    }

    /// <summary>The place of the scenario that `--scenario` names.</summary>
    public static int Find(Study study, string? name)
    {
        List<string> names = [.. study.Scenarios.Select(s => s.Name)];
        return name is null ? 0
            : names.IndexOf(name) is >= 0 and var place ? place
            : Numbers.TryParse(name, out int number) && number >= 1 && number <= names.Count ? number - 1
            : throw new InputException(new($"--scenario {name}"), "There is no such scenario.", Wording.Suggest(name, names));
    }
}

/// <summary>The STUDY argument, with its `--set` flags.</summary>
internal sealed class StudyInput
{
    private readonly Argument<string> path = new("STUDY") { Description = "The study file, or a folder that holds study.toml." };

    private readonly Option<string[]> set = new("--set") { Description = "Override a study key, as in sampling.samples=200. May be repeated.", HelpName = "KEY=VALUE" };
    private readonly Option<string?>? flag;

    /// <summary>Adds the study to a command: as its argument, or, given a description, as the optional `--study`.</summary>
    public StudyInput(Command command, string? asFlag = null)
    {
        if (asFlag is null)
            command.Add(path);
        else
            command.Add(flag = new("--study") { Description = asFlag, HelpName = "STUDY" });
        command.Add(set);
        command.Add(ScriptFlag.ForStudy());
    }

    /// <summary>Where outputs go by default: the study's name and `-results`, in the current folder. A plain `study.toml` goes by its folder's name.</summary>
    public static string DefaultFolder(Study study)
    {
        var full = Path.GetFullPath(study.Path);
        var inOwnFolder = Path.GetFileName(full) == Templates.StudyFile && Path.GetDirectoryName(full) != Environment.CurrentDirectory;
        return $"{(inOwnFolder ? Path.GetFileName(Path.GetDirectoryName(full)) : Path.GetFileNameWithoutExtension(full))}-results";
    }

    public Study Load(ParseResult line, Terminal terminal) => Load(line.GetRequiredValue(path), line, terminal);

    public Study? LoadIfGiven(ParseResult line, Terminal terminal) => line.GetValue(flag!) is { } given ? Load(given, line, terminal)
        : line.GetValue(set) is [var first, ..] ? throw new InputException(new($"--set {first}"), "There is no study to change.", "Give one with --study.")
        : null;

    private Study Load(string given, ParseResult line, Terminal terminal)
    {
        var study = Study.Load(Directory.Exists(given) ? Path.Combine(given, Templates.StudyFile) : given, line.GetValue(set), script: ScriptFlag.Load(line));

        // A drawing states its own encoding, and a binary file has none.
        terminal.NoteEncodings(study.Files.All.Where(file => !Linework.Reads(file.Path) && !file.Bytes.AsSpan().Contains((byte)0)));
        return study;
    }
}
