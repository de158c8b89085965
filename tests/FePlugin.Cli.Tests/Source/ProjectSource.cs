using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FePlugin.Cli.Tests.Source;

/// <summary>The C# of one project, as the compiler sees it. Paths are relative to the project, with `/`.</summary>
internal sealed class ProjectSource
{
    public const string RootFolder = ".";

    // What the build adds to every project.
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using static System.FormattableString;
        """;

    private static readonly ConcurrentDictionary<string, Lazy<ProjectSource>> Loaded = new();

    private static readonly Dictionary<string, MetadataReference> Assemblies = FindAssemblies();

    private readonly CSharpCompilation compilation;

    public ProjectSource(string name, IEnumerable<(string Path, string Text)> files)
    {
        Name = name;
        Files = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        compilation = CSharpCompilation.Create(
            name,
            Files.Append(CSharpSyntaxTree.ParseText(ImplicitUsings)),
            Assemblies.Where(assembly => assembly.Key != name).Select(assembly => assembly.Value),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
    }

    /// <summary>The projects under `src/`.</summary>
    public static IEnumerable<string> Names =>
        Directory
            .GetDirectories(Path.Combine(Needs.Repository, "src"))
            .Where(folder => Directory.EnumerateFiles(folder, "*.csproj").Any())
            .Select(folder => Path.GetFileName(folder));

    /// <summary>Also its root namespace.</summary>
    public string Name { get; }

    public IReadOnlyList<SyntaxTree> Files { get; }

    public static ProjectSource Of(string name) =>
        Loaded.GetOrAdd(name, _ => new(() => new(name, Read(Path.Combine(Needs.Repository, "src", name))))).Value;

    /// <summary>The C# files under a folder, but for those that a build writes.</summary>
    public static IEnumerable<(string Path, string Text)> Read(string folder) =>
        from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        let path = Path.GetRelativePath(folder, file).Replace('\\', '/')
        where !path.Split('/').Any(part => part is "bin" or "obj")
        select (path, File.ReadAllText(file));

    public static string FolderOf(SyntaxTree file)
    {
        var slash = file.FilePath.LastIndexOf('/');
        return slash < 0 ? RootFolder : file.FilePath[..slash];
    }

    /// <summary>The file and line.</summary>
    public static string PlaceOf(SyntaxNode node) =>
        Invariant($"{node.SyntaxTree.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}");

    public SemanticModel ModelOf(SyntaxTree file) => compilation.GetSemanticModel(file);

    // Those that this process may load: the runtime, the packages and the built projects, less the tests' own.
    private static Dictionary<string, MetadataReference> FindAssemblies() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => path != typeof(ProjectSource).Assembly.Location)
            .DistinctBy(Path.GetFileNameWithoutExtension)
            .ToDictionary(
                path => Path.GetFileNameWithoutExtension(path),
                MetadataReference (path) => MetadataReference.CreateFromFile(path)
            );
}
