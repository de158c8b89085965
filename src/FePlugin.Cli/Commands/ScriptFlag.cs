using System.CommandLine;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Scripting;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

/// <summary>`--python`, the only way that a script is ever run.</summary>
internal static class ScriptFlag
{
    private const string Name = "--python";

    public static Option<string?> ForStudy() => new(Name) { Description = "A Python script that builds scenarios, changes properties or adds result columns.", HelpName = "FILE" };

    public static Option<string?> ForRun() => new(Name) { Description = "The script that the run was made with, if it changed the properties.", HelpName = "FILE" };

    /// <summary>The script of a command that has <see cref="ForStudy"/>, loaded; null if none is given.</summary>
    public static StudyScript? Load(ParseResult line) => line.GetValue<string?>(Name) is { } path ? StudyScript.Run(TextFile.Read(path.Length > 0 ? Path.GetFullPath(path) : path)) : null;

    /// <summary>Opens the run of a command that has <see cref="ForRun"/>.</summary>
    public static RunFolder Open(string folder, ParseResult line) => RunFolder.Open(folder, line.GetValue<string?>(Name));
}
