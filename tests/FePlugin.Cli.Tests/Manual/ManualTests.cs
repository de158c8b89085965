using System.Text.RegularExpressions;
using FePlugin.Exchange.GeoStudio;

namespace FePlugin.Cli.Tests.Manual;

/// <summary>
/// Follows each page of the manual as a reader would. It runs alone, because it changes the current folder and the
/// environment.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    // These need a package feed or change the user's own set-up, so .ci/ gives them, on folders of its own.
    private static readonly (string Shown, string InCi)[] Installing =
    [
        ("dotnet test", "dotnet test"),
        ("dotnet pack src/FePlugin.Cli -o artifacts", "dotnet pack src/FePlugin.Cli -o artifacts"),
        ("dotnet tool install --global FePlugin.Tool --source artifacts", "FePlugin.Tool --source artifacts"),
        ("dotnet pack -o artifacts", "dotnet pack \"clone/src/$project\""),
        ("dotnet nuget add source \"$PWD/artifacts\" --name feplugin", "<add key=\"feplugin\""),
        ("dotnet add package FePlugin.Studies", "package FePlugin.Studies"),
        ("dotnet run scripts/water_levels.cs", "scripts/water_levels.cs"),
        ("python3 scripts/water_levels.py ~/.dotnet/tools", "scripts/water_levels.py tool"),
    ];

    private readonly Desk desk = new();

    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Path.Combine(Needs.Repository, "docs"), "*.md")
                .Select(page => $"docs/{Path.GetFileName(page)}")
                .Append("README.md"),
        ];

    public void Dispose() => desk.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void What_a_page_shows_works(string page)
    {
        var path = Path.Combine(Needs.Repository, page);
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        Assert.All(Link().Matches(text), link =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value)
        );
        Follow(text);
    }

    [Theory]
    [InlineData("```ruby\nputs 1\n```", "how to run")]
    [InlineData("```sh\nmake install\n```", "how to run")]
    [InlineData("```text\nfeplugin run a\n```", "how to run")]
    [InlineData("In `a.csv`:\n```csv\nx,y\n1,2\n```", "reads a.csv")]
    [InlineData("```toml\n[sampling]\nsampels = 3\n```", "sampels")]
    [InlineData("Give `feplugin run my-slope --fast`.", "--fast")]
    [InlineData("| `run STUDY [--fast]` |", "--fast")]
    public void A_page_that_shows_something_else_fails(string text, string says) =>
        Expect.Says(Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Follow(text)).Message, says);

    [GeneratedRegex(
        @"^(?<indent> *)```(?<language>\w*)\n(?<code>.*?)^ *```|`(?<span>[^`]+)`",
        RegexOptions.Singleline | RegexOptions.Multiline
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[\w/-]+\.csv\b", RegexOptions.RightToLeft)]
    private static partial Regex TableName();

    [GeneratedRegex(@"--python (\S+\.py)")]
    private static partial Regex ScriptName();

    [GeneratedRegex(@"(^|\s)#.*")]
    private static partial Regex Comment();

    private static string Body(Match block) =>
        string.Join(
            '\n',
            block
                .Groups["code"]
                .Value.Split('\n')
                .Select(line => line[Math.Min(block.Groups["indent"].Length, line.Length)..])
        );

    private void Follow(string page)
    {
        var shown = Code().Matches(page);

        // A table is shown after the study or the command that names it.
        var tables = shown
            .Where(block => block.Groups["language"].Value == "csv")
            .Select(block => (Name: TableName().Match(page[..block.Index]).Value, Text: Body(block)))
            .ToList();
        Assert.All(tables, table => desk.Write(table.Name, table.Text));
        foreach (Match piece in shown)
        {
            if (piece.Groups["span"].Success)
                desk.Mention(piece.Groups["span"].Value.Replace('\n', ' '));
            else
                Run(piece.Groups["language"].Value, Body(piece), page[piece.Index..]);
        }

        Assert.All(tables, table => Assert.True(desk.HasUsed(table.Name), $"Nothing on the page reads {table.Name}."));
    }

    private void Run(string language, string code, string restOfPage)
    {
        switch (language)
        {
            case "toml":
                desk.RunStudy(code);
                break;
            case "python" when ScriptName().Match(restOfPage) is { Success: true } named:
                desk.Write(named.Groups[1].Value, code);
                desk.Give($"check my-slope --python {named.Groups[1]}");
                break;
            case "python":
                desk.Write("shown.py", code);
                desk.Give(Invariant($"run my-slope --python shown.py --out script-{restOfPage.Length}"));
                break;
            case "csharp":
                desk.ProvideStudy("my-slope");
                Snippet.Run(code);
                break;
            case "sh" or "":
                foreach (
                    var line in code.Replace("\\\n", "", StringComparison.Ordinal)
                        .Split('\n')
                        .Select(line => Comment().Replace(line, "").Trim())
                        .Where(line => line.Length > 0)
                )
                    Type(line);
                break;
            default:
                Assert.True(
                    language is "csv" or "text"
                        && !code.Split('\n').Any(line => line.StartsWith("feplugin ", StringComparison.Ordinal)),
                    $"The test does not know how to run this {language}:\n{code}"
                );
                break;
        }
    }

    private void Type(string line)
    {
        if (
            ((string[])["feplugin ", "dotnet run --project src/FePlugin.Cli -- "]).FirstOrDefault(tool =>
                line.StartsWith(tool, StringComparison.Ordinal)
            ) is
            { } start
        )
        {
            desk.Give(line[start.Length..]);
            return;
        }

        var inCi = Installing.FirstOrDefault(command => command.Shown == line).InCi;
        Assert.True(
            inCi is not null,
            $"The test does not know how to run `{line}`. If the block holds no commands, name its language."
        );
        Assert.Contains(Directory.GetFiles(Path.Combine(Needs.Repository, ".ci")), script =>
            File.ReadAllText(script).Contains(inCi, StringComparison.Ordinal)
        );
    }
}
