using System.Reflection;
using System.Runtime.InteropServices;

namespace FePlugin.Cli.Tests.Manual;

/// <summary>
/// Compiles C# with the SDK's compiler, against the libraries as built, and runs it in this process. It sees only their
/// public types.
/// </summary>
internal static class Snippet
{
    private const string Usings =
        "global using System; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Collections.Generic;";

    public static void Run(string code)
    {
        using var scratch = new Scratch();
        var sdks = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "sdk");
        var compiler = Directory
            .GetDirectories(sdks, Invariant($"{Environment.Version.Major}.*"))
            .Select(sdk => Path.Combine(sdk, "Roslyn", "bincore", "csc.dll"))
            .Last(File.Exists);
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path).Split('.')[0] is "System" or "FePlugin"
                && !path.Contains(".Native.", StringComparison.Ordinal)
            )
            .Select(path => $"-reference:\"{path}\"");
        var (exit, messages, _) = Needs.Run(
            ToolProcess.Command[0],
            compiler,
            "-nologo",
            $"-out:{scratch["Shown.dll"]}",
            $"@{scratch.Write("references.rsp", string.Join('\n', references))}",
            scratch.Write("Usings.cs", Usings),
            scratch.Write("Program.cs", code)
        );
        Assert.True(exit == 0, messages);

        var (output, error) = (Console.Out, Console.Error);
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);
        try
        {
            Assert.Equal(
                0,
                Assembly.Load(File.ReadAllBytes(scratch["Shown.dll"])).EntryPoint!.Invoke(null, [Array.Empty<string>()])
                    ?? 0
            );
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(error);
        }
    }
}
