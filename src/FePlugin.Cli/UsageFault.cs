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
        if (line.Action is System.CommandLine.Help.HelpAction)
            return null;
        var problem = UnknownFlag(line) ?? ParserFault(line);
        var help = IsRoot(line) ? "feplugin --help" : $"feplugin {line.CommandResult.Command.Name} --help";
        return problem is null ? null : $"{problem} See `{help}`.";
    }

    private static bool IsRoot(ParseResult line) => line.CommandResult.Parent is null;

    // The parser takes a mistyped flag for a path wherever one may stand, and then blames the word after it.
    private static string? UnknownFlag(ParseResult line)
    {
        var arguments = line.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        var words = arguments.Select(token => token.Value).Concat(line.UnmatchedTokens);
        var stray = words.FirstOrDefault(word => word is ['-', '-', _, ..] && !Path.Exists(word));
        if (stray is null)
            return null;

        var command = line.CommandResult.Command;
        var flag = stray.Split('=')[0];
        if (Has(command, "--set") && Keys.TryGetValue(flag, out var key))
            return $"There is no flag {flag}. That is a key of the study: set it as in --set {key}.";
        return $"There is no flag {flag}.{DidYouMean(flag, command.Options.Select(option => option.Name))}";
    }

    private static string? ParserFault(ParseResult line)
    {
        if (line.Errors is not [var error, ..])
            return null;
        if (line.UnmatchedTokens is [var word, ..])
            return Unmatched(line, word);
        if (Bare(line) is { } flag)
            return $"{flag.Name} needs a value. {flag.Description}";
        if (Missing(line) is { } needed)
            return $"{needed.Name} is missing. {needed.Description}";
        return BadChoice(error) ?? error.Message;
    }

    private static string Unmatched(ParseResult line, string word)
    {
        var command = line.CommandResult.Command;
        if (IsRoot(line))
            return $"There is no command `{word}`.{DidYouMean(word, command.Subcommands.Select(c => c.Name))}";
        var andOut = Has(command, "--out") ? ", and --out before the folder of the outputs" : "";
        return $"`{word}` is one argument too many. Put a path that has blanks in quotes{andOut}.";
    }

    private static Option? Bare(ParseResult line)
    {
        var given = line.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit);
        return given.FirstOrDefault(result => result.Tokens.Count == 0 && TakesValue(result.Option))?.Option;
    }

    private static Symbol? Missing(ParseResult line)
    {
        var command = line.CommandResult.Command;
        IEnumerable<Symbol> needed =
        [
            .. command.Arguments.Where(argument => argument.Arity.MinimumNumberOfValues > 0),
            .. command.Options.Where(option => option.Required),
        ];
        return needed.FirstOrDefault(symbol => line.GetResult(symbol) is not { Tokens.Count: > 0 });
    }

    private static string? BadChoice(ParseError error)
    {
        var blamed = error.SymbolResult as OptionResult ?? error.SymbolResult?.Parent as OptionResult;
        if (blamed is not { Tokens: [var token], Option: var option } || !TakesValue(option))
            return null;
        var choices = option.GetCompletions(CompletionContext.Empty).Select(choice => $"`{choice.Label}`").ToList();
        return choices.Count > 0
            ? $"{option.Name} cannot be `{token.Value}`. Use {Wording.List(choices, "or")}."
            : null;
    }

    private static bool TakesValue(Option option) => option.ValueType != typeof(bool);

    private static bool Has(Command command, string flag) => command.Options.Any(option => option.Name == flag);

    private static string DidYouMean(string word, IEnumerable<string> choices) =>
        Wording.Nearest(word, choices) is { } nearest ? $" Did you mean `{nearest}`?" : "";
}
