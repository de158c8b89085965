using System.Text.RegularExpressions;

namespace FePlugin.Exchange.Launching;

/// <summary>A program and the arguments that always come first.</summary>
internal sealed record ProgramCommand(string Path, IReadOnlyList<string> Arguments)
{
    public override string ToString() =>
        string.Join(
            ' ',
            Arguments.Prepend(Path).Select(part => part.Contains(' ', StringComparison.Ordinal) ? $"\"{part}\"" : part)
        );
}

/// <summary>
/// A solver that is not ours, and how to find it. A study never names one: only a flag, the environment or the PATH
/// does.
/// </summary>
/// <param name="Name">As users know it.</param>
/// <param name="Variable">The environment variable that may hold its command.</param>
/// <param name="Commands">
/// A pattern for the names that it goes by on the PATH. The shortest is preferred, then the newest.
/// </param>
/// <param name="UsualFolders">Where its installer puts it.</param>
internal sealed partial record ExternalProgram(
    string Name,
    string Variable,
    string Commands,
    Func<IEnumerable<string>> UsualFolders
)
{
    public static ExternalProgram Abaqus { get; } =
        new("ABAQUS", "FEPLUGIN_ABAQUS", @"abaqus|abq\d+\w*", () =>
            [@"C:\SIMULIA\Commands", @"C:\SIMULIA\Abaqus\Commands", "/var/DassaultSystemes/SIMULIA/Commands"]
        );

    public static ExternalProgram CalculiX { get; } =
        new("CalculiX", "FEPLUGIN_CALCULIX", @"ccx|ccx_[\d.]+|ccx_static", () => []);

    public static ExternalProgram GeoStudio { get; } =
        new("GeoStudio", "FEPLUGIN_GEOSTUDIO", "GeoCmd", () =>
            GeoStudioFolders([
                Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles),
                Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86),
            ])
        );

    private static string[] Suffixes => OperatingSystem.IsWindows() ? [".exe", ".bat", ".cmd"] : [""];

    private static string[] SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    /// <summary>The command from the flag, else the environment, else the PATH; null if it is nowhere.</summary>
    /// <exception cref="InputException">The flag or the variable names a program that is not there.</exception>
    public ProgramCommand? Find(string? given)
    {
        var text = given ?? Environment.GetEnvironmentVariable(Variable);
        return string.IsNullOrWhiteSpace(text) ? Search() : Parse(text, source: given is null ? Variable : "--command");
    }

    public ProgramCommand Require(string? given) =>
        Find(given)
        ?? throw new InputException(
            new(Name),
            "It was not found on the PATH.",
            $"Name it with --command or {Variable}; or write the input with `feplugin decks`, and solve it elsewhere."
        );

    /// <summary>
    /// Where releases of GeoStudio keep their programs, the newest first: 2025.2 comes before 11.4, and that before 8.
    /// </summary>
    public static IEnumerable<string> GeoStudioFolders(IEnumerable<string> programFolders) =>
        programFolders
            .Where(root => root.Length > 0)
            .SelectMany(root => new[] { Path.Combine(root, "Seequent"), Path.Combine(root, "GEO-SLOPE") })
            .Where(Directory.Exists)
            .SelectMany(maker => Directory.EnumerateDirectories(maker, "GeoStudio*"))
            .OrderByDescending(folder =>
                Text.Numbers.TryParse(Path.GetFileName(folder).Split(' ')[^1], out double release) ? release : 0
            )
            .Select(folder => Path.Combine(folder, "Bin"));

    private static string? Resolve(string name)
    {
        var isPath = name.AsSpan().ContainsAny('/', '\\');
        var places = isPath ? [name] : SearchPath.Select(folder => Path.Combine(folder, name)).Append(name);
        var candidates = places.SelectMany(path => Suffixes.Append("").Select(suffix => path + suffix));
        return candidates.Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();
    }

    [GeneratedRegex("\"(?<word>[^\"]*)\"|'(?<word>[^']*)'|(?<word>\\S+)")]
    private static partial Regex Word();

    private ProgramCommand Parse(string text, string source)
    {
        // A bare path may hold blanks; anything else is a program with arguments.
        string[] words = Resolve(text) is not null
            ? [text]
            : [.. Word().Matches(text).Select(word => word.Groups["word"].Value)];
        if (words.Length == 0 || Resolve(words[0]) is not { } path)
            throw new InputException(
                new(source),
                $"There is no program {text}.",
                $"Give the full path of {Name}, in quotes if arguments follow it."
            );
        var arguments = words.Skip(1).Select(word => File.Exists(word) ? Path.GetFullPath(word) : word);
        return new(path, [.. arguments]);
    }

    private ProgramCommand? Search()
    {
        var pattern = new Regex(
            $"^({Commands})({string.Join('|', Suffixes.Select(Regex.Escape))})$",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
        IEnumerable<string> BestFirst(string folder) =>
            Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Where(file => pattern.IsMatch(Path.GetFileName(file)))
                .OrderBy(file => file.Length)
                .ThenByDescending(file => file, StringComparer.Ordinal);
        var folders = SearchPath.Concat(UsualFolders()).Where(Directory.Exists);
        return folders.SelectMany(BestFirst).FirstOrDefault() is { } best ? new(Path.GetFullPath(best), []) : null;
    }
}
