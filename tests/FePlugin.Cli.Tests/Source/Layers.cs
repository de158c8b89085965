using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static FePlugin.Cli.Tests.Source.ProjectSource;

namespace FePlugin.Cli.Tests.Source;

/// <summary>A project's folders, lowest first. A file may use only its own folder and earlier ones.</summary>
internal sealed partial class Layers(ProjectSource project, List<string> order)
{
    /// <summary>The folders in the first column of the table under "### src/PROJECT", in reading order.</summary>
    public static List<string> ReadOrder(IEnumerable<string> page, string project)
    {
        var rows = page.SkipWhile(line => line.TrimEnd() != $"### src/{project}")
            .Skip(1)
            .TakeWhile(line => !line.StartsWith('#'))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal));
        return [.. rows.SelectMany(row => Code().Matches(row.Split('|')[1])).Select(match => match.Groups[1].Value)];
    }

    /// <summary>Where the order and the folders that hold C# disagree.</summary>
    public IEnumerable<string> ListingFaults()
    {
        var folders = project.Files.Select(FolderOf).ToList();
        var repeated = order.CountBy(folder => folder).Where(count => count.Value > 1);
        return
        [
            .. folders.Except(order).Select(folder => $"{folder} is not listed."),
            .. order.Except(folders).Select(folder => $"{folder} is listed, but holds no C#."),
            .. repeated.Select(count => $"{count.Key} is listed more than once."),
        ];
    }

    /// <summary>The types that are not in their folder's namespace. A public type may be in the root one.</summary>
    public IEnumerable<string> NamespaceFaults() =>
        from file in project.Files
        let model = project.ModelOf(file)
        let wanted = NamespaceOf(FolderOf(file))
        from node in file.GetRoot().DescendantNodes(node => node is not BaseTypeDeclarationSyntax)
        where node is BaseTypeDeclarationSyntax or DelegateDeclarationSyntax
        let type = model.GetDeclaredSymbol(node)!
        where type.DeclaredAccessibility != Accessibility.Public
        where type.ContainingNamespace.ToDisplayString() != wanted
        select $"{PlaceOf(node)}: {type.Name} belongs in the namespace {wanted}.";

    /// <summary>Each use of a later folder.</summary>
    public IEnumerable<string> Breaches()
    {
        var declared = project.Files.SelectMany(file =>
            DeclaredNames(file).Select(name => (Name: name, Layer: LayerOf(file)))
        );
        var layersByName = declared.ToLookup(entry => entry.Name, entry => entry.Layer);
        return project.Files.Where(file => LayerOf(file) >= 0).SelectMany(file => Breaches(file, layersByName));
    }

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();

    /// <summary>
    /// The names by which another file can first reach this one: its types and its extensions.
    /// Any other member is reached through a type that some file has named.
    /// </summary>
    private static IEnumerable<string> DeclaredNames(SyntaxTree file)
    {
        static bool IsExtension(SyntaxNode node) =>
            node.Parent is ExtensionBlockDeclarationSyntax
            || node is MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] }
                && first.Modifiers.Any(SyntaxKind.ThisKeyword);
        var names = file.GetRoot()
            .DescendantNodes()
            .Select(node =>
                node switch
                {
                    BaseTypeDeclarationSyntax type => type.Identifier.ValueText,
                    DelegateDeclarationSyntax type => type.Identifier.ValueText,
                    MethodDeclarationSyntax method when IsExtension(node) => method.Identifier.ValueText,
                    PropertyDeclarationSyntax property when IsExtension(node) => property.Identifier.ValueText,
                    _ => null,
                }
            );
        return names.OfType<string>();
    }

    private IEnumerable<string> Breaches(SyntaxTree file, ILookup<string, int> layersByName)
    {
        var model = project.ModelOf(file);
        foreach (var node in file.GetRoot().DescendantNodes().Where(n => n is UsingDirectiveSyntax or SimpleNameSyntax))
        {
            // A global using is in force in every folder, the lowest too.
            var isGlobal = node.FirstAncestorOrSelf<UsingDirectiveSyntax>()?.GlobalKeyword.RawKind > 0;
            var own = isGlobal ? 0 : LayerOf(file);

            // Binding is slow, so a name is bound only if a later folder declares one like it.
            bool MayBeLater(string name) =>
                layersByName[name].Concat(layersByName[$"{name}Attribute"]).Any(layer => layer > own);
            var used = node switch
            {
                UsingDirectiveSyntax directive => LayerOfNamespace(model.GetSymbolInfo(directive.NamespaceOrType)),
                SimpleNameSyntax name when MayBeLater(name.Identifier.ValueText) => LayerOf(model.GetSymbolInfo(name)),
                _ => -1,
            };
            if (used > own)
                yield return $"{PlaceOf(node)}: {order[own]} may not use {order[used]}: {node}";
        }
    }

    private string NamespaceOf(string folder) =>
        folder == RootFolder ? project.Name : $"{project.Name}.{folder.Replace('/', '.')}";

    private int LayerOf(SyntaxTree file) => order.IndexOf(FolderOf(file));

    /// <summary>The last layer that declares what a name stands for, or -1 if it is from outside the project.</summary>
    private int LayerOf(SymbolInfo meaning)
    {
        var symbol = meaning.Symbol ?? meaning.CandidateSymbols.FirstOrDefault();
        if (symbol is null or INamespaceSymbol)
            return -1;
        var files = symbol.Locations.Select(location => location.SourceTree).OfType<SyntaxTree>();
        return files.Select(LayerOf).DefaultIfEmpty(-1).Max();
    }

    // The root namespace is no one folder's, since it holds the public types of them all.
    private int LayerOfNamespace(SymbolInfo meaning) =>
        meaning.Symbol is INamespaceSymbol space
            ? order.FindIndex(folder => folder != RootFolder && NamespaceOf(folder) == space.ToDisplayString())
            : -1;
}
