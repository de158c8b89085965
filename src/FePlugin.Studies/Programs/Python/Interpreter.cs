using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using CliWrap;
using CliWrap.Buffered;
using FePlugin.Exchange;

namespace FePlugin.Studies.Programs.Python;

/// <summary>One of the user's Python installations, as it describes itself.</summary>
/// <param name="Program">Its executable, which may be that of a virtual environment.</param>
/// <param name="Library">The shared library that is loaded into this process.</param>
/// <param name="Home">The folder of the installation behind it.</param>
/// <param name="SearchPath">Where it looks for modules.</param>
internal sealed record Interpreter(string Program, string Library, string Home, IReadOnlyList<string> SearchPath)
{
    public const string Variable = "FEPLUGIN_PYTHON";

    // The versions that pythonnet supports.
    private const int Oldest = 10,
        Newest = 15;

    private const string Probe = """
        import json, os, sys, sysconfig
        get, (major, minor) = lambda name: sysconfig.get_config_var(name) or '', sys.version_info[:2]
        home = getattr(sys, 'base_prefix', sys.prefix)
        names = [get('INSTSONAME'), get('LDLIBRARY'), 'python%d%d.dll' % (major, minor)]
        names += ['libpython%d.%d%s' % (major, minor, end) for end in ('.so.1.0', '.so', '.dylib')]
        folders = [get('LIBDIR'), os.path.join(get('LIBDIR'), get('MULTIARCH'))]
        folders += [get('PYTHONFRAMEWORKPREFIX'), os.path.join(home, 'lib'), home]
        paths = [os.path.join(folder, name) for name in names for folder in folders
                 if folder and not name.endswith('.a')]
        library = next((path for path in paths if os.path.isfile(path)), None)
        search = [p for p in sys.path if p]
        facts = dict(major=major, minor=minor, program=sys.executable, library=library, home=home, path=search)
        print(json.dumps(facts))
        """;

    /// <summary>The one that the environment names, or else the first on the PATH that can be embedded.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Interpreter Find()
    {
        var named = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } text ? text : null;
        string[] names = OperatingSystem.IsWindows() ? ["python.exe", "py.exe"] : ["python3", "python"];
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .Where(File.Exists)
            .Distinct();
        var objections = "";
        foreach (var program in named is null ? onPath : [named])
        {
            if (Ask(program, out var objection) is { } found)
                return found;
            objections += $" {program} {objection}.";
        }

        throw new InputException(
            new(named is null ? "--python" : Variable),
            $"No Python was found that can run the script.{objections}",
            Invariant(
                $"Install Python 3.{Oldest} to 3.{Newest} with its shared library, or name its program in {Variable}."
            )
        );
    }

    private static Interpreter? Ask(string program, out string objection)
    {
        objection = "does not run as Python";
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            var answer = CliWrap
                .Cli.Wrap(program)
                .WithArguments(["-"])
                .WithStandardInputPipe(PipeSource.FromString(Probe))
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(patience.Token)
                .GetAwaiter()
                .GetResult();
            if (
                answer.ExitCode != 0
                || JsonNode.Parse(answer.StandardOutput.Trim().Split('\n')[^1]) is not JsonObject facts
            )
                return null;
            if ((int?)facts["major"] != 3 || (int?)facts["minor"] is not (>= Oldest and <= Newest))
                objection = $"is version {facts["major"]}.{facts["minor"]}";
            else if ((string?)facts["library"] is not { } library)
                objection = "has no shared library (libpython)";
            else
                return new(
                    (string)facts["program"]!,
                    library,
                    (string)facts["home"]!,
                    [.. facts["path"]!.AsArray().Select(path => (string)path!)]
                );
        }
        catch (Exception fault)
            when (fault is Win32Exception or JsonException or IOException or OperationCanceledException)
        {
            // Windows has a python.exe that only opens its shop, for one.
        }

        return null;
    }
}
