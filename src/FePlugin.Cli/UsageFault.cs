using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;
using FePlugin.Notices;

namespace FePlugin.Cli;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal static class UsageFault
{
    // What newcomers look for among the flags, and is a key of the study.
    private static readonly Dictionary<string, string> Keys = new()
    {
        ["--samples"] = "sampling.samples=200",
        ["--seed"] = "sampling.seed=2",
        ["--method"] = "sampling.method=subset",
        ["--solver"] = "solver.kind=bishop",
    };

    /// <summary>Null if nothing is.</summary>
    public static string? Of(ParseResult line)
    {
        var (command, isRoot) = (line.CommandResult.Command, line.CommandResult.Parent is null);
        if (line.Action is System.CommandLine.Help.HelpAction)
            return null;
        var problem = UnknownFlag(line)
            ?? (
                line.Errors.Count == 0
                    ? null
                    : line.UnmatchedTokens switch
                    {
                        [var word, ..] when isRoot =>
                            $"There is no command `{word}`.{DidYouMean(word, command.Subcommands.Select(c => c.Name))}",
                        [var word, ..] =>
                            $"`{word}` is one argument too many. Put a path that has blanks in quotes{(Has(command, "--out") ? ", and --out before the folder of the outputs" : "")}.",
                        _ when Bare(line) is { } flag => $"{flag.Name} needs a value. {flag.Description}",
                        _ when Missing(line) is { } needed => $"{needed.Name} is missing. {needed.Description}",
                        _ => BadChoice(line.Errors[0]) ?? line.Errors[0].Message,
                    }
            );
        return problem is null ? null : $"{problem} See `feplugin {(isRoot ? "" : command.Name + " ")}--help`.";
    }

    // The parser takes a mistyped flag for a path wherever one may stand, and then blames the word after it.
    private static string? UnknownFlag(ParseResult line)
    {
        var command = line.CommandResult.Command;
        var words = line
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Concat(line.UnmatchedTokens);
        if (
            words.FirstOrDefault(word => word is ['-', '-', _, ..] && !Path.Exists(word))?.Split('=')[0] is not { } flag
        )
            return null;
        return $"There is no flag {flag}."
            + (
                Has(command, "--set") && Keys.TryGetValue(flag, out var key)
                    ? $" That is a key of the study: set it as in --set {key}."
                    : DidYouMean(flag, command.Options.Select(o => o.Name))
            );
    }

    private static Option? Bare(ParseResult line) =>
        line
            .CommandResult.Children.OfType<OptionResult>()
            .FirstOrDefault(given =>
                given is { Implicit: false, Tokens.Count: 0 } && given.Option.ValueType != typeof(bool)
            )
            ?.Option;

    private static Symbol? Missing(ParseResult line) =>
        line.CommandResult.Command.Arguments.FirstOrDefault(argument =>
            argument.Arity.MinimumNumberOfValues > 0 && line.GetResult(argument) is not { Tokens.Count: > 0 }
        )
        ?? (Symbol?)
            line.CommandResult.Command.Options.FirstOrDefault(option =>
                option.Required && line.GetResult(option) is not { Tokens.Count: > 0 }
            );

    private static string? BadChoice(ParseError error) =>
        (error.SymbolResult as OptionResult ?? error.SymbolResult?.Parent) is OptionResult { Tokens: [var token] } given
        && given.Option.ValueType != typeof(bool)
        && given.Option.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label).ToList()
            is [_, ..] choices
            ? $"{given.Option.Name} cannot be `{token.Value}`. Use {Wording.List(choices.Select(choice => $"`{choice}`"), "or")}."
            : null;

    private static bool Has(Command command, string flag) => command.Options.Any(option => option.Name == flag);

    private static string DidYouMean(string word, IEnumerable<string> choices) =>
        Wording.Nearest(word, choices) is { } nearest ? $" Did you mean `{nearest}`?" : "";
}
