using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace FePlugin.Cli.Tests.Source;

/// <summary>Holds the source to the order of folders in docs/development.md, and to its width.</summary>
public sealed class LayerTests
{
    private const int MostColumns = 120;

    // A made-up project, which each case gives one more file in Top/Low.
    private static readonly List<string> MadeUpOrder = ["Base", "Top/Low", "Top", "Running", "Library", "."];

    private static readonly (string Path, string Text)[] MadeUpFiles =
    [
        ("Base/Plain.cs", "namespace Made.Base; class Plain { public int Shard; }"),
        (
            "Top/Parent.cs",
            "namespace Made.Top; class Parent; static class More { public static void Go(this int n) {} }"
        ),
        ("Top/Block.cs", "namespace Made.Top; static class Block { extension(int n) { public int Half => n / 2; } }"),
        ("Top/Marks.cs", "namespace Made.Top; class MarkAttribute : Attribute; delegate void Call();"),
        ("Running/Shard.cs", "namespace Made.Running; class Shard { public const int Count = 1; }"),
        ("Library/Open.cs", "namespace Made; public class Open;"),
        ("App.cs", "namespace Made; class App;"),
    ];

    public static TheoryData<string> Projects => [.. ProjectSource.Names];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_is_listed(string project) => AssertNone(Documented(project).ListingFaults());

    [Theory]
    [MemberData(nameof(Projects))]
    public void Namespaces_follow_folders(string project) => AssertNone(Documented(project).NamespaceFaults());

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_file_uses_only_its_own_folder_and_earlier_ones(string project) =>
        AssertNone(Documented(project).Breaches());

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    public void No_line_is_too_wide(string folder) =>
        AssertNone(ProjectSource.Read(Path.Combine(Needs.Repository, folder)).SelectMany(WideLines));

    [Theory]
    [InlineData("using Made.Running;", "", "Running")]
    [InlineData("using static Made.Running.Shard;", "", "Running")]
    [InlineData("using Piece = Made.Running.Shard;", "", "Running")]
    [InlineData("using Pieces = System.Collections.Generic.List<Made.Running.Shard>;", "", "Running")]
    [InlineData("using Space = Made.Running;", "", "Running")]
    [InlineData("", "Made.Running.Shard shard;", "Running")]
    [InlineData("", "global::Made.Running.Shard shard;", "Running")]
    [InlineData("", "int count = Running.Shard.Count;", "Running")]
    [InlineData("", "string text = $\"{Running.Shard.Count} shards\";", "Running")]
    [InlineData("", "string text = $$\"\"\"{{Running.Shard.Count}} shards\"\"\";", "Running")]
    [InlineData("", "Parent parent;", "Top")]
    [InlineData("", "Call call;", "Top")]
    [InlineData("", "[Mark] int marked;", "Top")]
    [InlineData("", "void Extended() => 1.Go();", "Top")]
    [InlineData("", "int half = 4.Half;", "Top")]
    [InlineData("", "object open = new List<Open>();", "Library")]
    [InlineData("", "string name = nameof(App);", ".")]
    public void Each_kind_of_breach_is_caught(string usings, string member, string used) =>
        Expect.Says(
            Assert.Single(MadeUp(usings, member).Breaches()),
            $"Top/Low/Case.cs:1: Top/Low may not use {used}:"
        );

    [Fact]
    public void A_global_using_counts_against_the_lowest_folder() =>
        Expect.Says(Assert.Single(MadeUp("global using Made.Top.Low;", "").Breaches()), "Base may not use Top/Low");

    [Theory]
    [InlineData("using Made.Base;", "Plain plain;")]
    [InlineData("", "/* Running.Shard */")]
    [InlineData("", "\n/// <see cref=\"Running.Shard\"/>\nint count; // Parent\n")]
    [InlineData("", "string text = \"Running.Shard\" + $\"Parent {1} {{Open}}\" + \"\"\"{App}\"\"\";")]
    [InlineData("", "int Parent => new Base.Plain().Shard; int Twice => 2 * Parent;")]
    public void Comments_text_and_namesakes_are_no_breach(string usings, string member) =>
        AssertNone(MadeUp(usings, member).Breaches());

    [Fact]
    public void A_stray_folder_or_namespace_is_caught()
    {
        var project = new ProjectSource("Made", [.. MadeUpFiles, ("New/Stray.cs", "namespace Made; enum Stray;")]);
        var layers = new Layers(project, [.. MadeUpOrder, "Base"]);
        Assert.Equal(
            ["New is not listed.", "Top/Low is listed, but holds no C#.", "Base is listed more than once."],
            layers.ListingFaults()
        );
        Assert.Equal(["New/Stray.cs:1: Stray belongs in the namespace Made.New."], layers.NamespaceFaults());
    }

    [Fact]
    public void The_order_is_read_from_the_first_column_of_the_projects_own_table()
    {
        const string Page = """
            ### src/Made.More
            | `Other` | |
            ### src/Made
            | Folder | Holds |
            |---|---|
            | `Base` | `Plain` |
            | `Top/Low`, `Top` | |
            | `.` | |
            ## Next
            | `Later` | |
            """;
        Assert.Equal(["Base", "Top/Low", "Top", "."], Layers.ReadOrder(Page.Split('\n'), "Made"));
    }

    [Fact]
    public void Only_a_raw_string_may_be_wide()
    {
        var wide = new string('x', MostColumns);
        string[] lines =
        [
            $"// {wide}",
            $"var plain = \"{wide}\";",
            $"var raw = \"\"\"\n {wide}\n \"\"\";",
            $"var holed = $\"\"\"\n {{plain}}{wide}\n \"\"\";",
            $"//{wide[2..]}",
        ];
        Assert.Equal(["a.cs:1: 123 columns", "a.cs:2: 135 columns"], WideLines(("a.cs", string.Join('\n', lines))));
    }

    private static Layers Documented(string project)
    {
        var page = File.ReadLines(Path.Combine(Needs.Repository, "docs", "development.md"));
        return new(ProjectSource.Of(project), Layers.ReadOrder(page, project));
    }

    private static Layers MadeUp(string usings, string member)
    {
        var text = $"{usings} namespace Made.Top.Low; class Case {{ {member} }}";
        return new(new("Made", [.. MadeUpFiles, ("Top/Low/Case.cs", text)]), MadeUpOrder);
    }

    private static IEnumerable<string> WideLines((string Path, string Text) file)
    {
        var root = new Lazy<SyntaxNode>(() => CSharpSyntaxTree.ParseText(file.Text).GetRoot());
        return from line in SourceText.From(file.Text).Lines
            where line.Span.Length > MostColumns
            where !root.Value.DescendantNodes(line.Span).Any(IsRawString)
            select Invariant($"{file.Path}:{line.LineNumber + 1}: {line.Span.Length} columns");
    }

    private static bool IsRawString(SyntaxNode node) =>
        node is LiteralExpressionSyntax or InterpolatedStringExpressionSyntax
        && node.GetFirstToken().Text.TrimStart('$').StartsWith("\"\"\"", StringComparison.Ordinal);

    private static void AssertNone(IEnumerable<string> faults)
    {
        var all = string.Join('\n', faults);
        Assert.True(all.Length == 0, all);
    }
}
