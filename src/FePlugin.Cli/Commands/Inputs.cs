using System.CommandLine;
using System.CommandLine.Parsing;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;

namespace FePlugin.Cli.Commands;

/// <summary>The arguments and flags that several commands share.</summary>
internal static class Inputs
{
    public static Option<bool> Open(string what = "report") =>
        new("--open") { Description = $"Open the {what} in a browser." };

    public static Option<string?> Out(string description) =>
        new("--out", "-o") { Description = description, HelpName = "DIR" };

    public static Option<string?> Scenario() =>
        new("--scenario")
        {
            Description = "Which scenario, by name or by number from 1. Default: the first.",
            HelpName = "NAME",
        };

    /// <summary>A flag that takes a whole number.</summary>
    public static Option<int?> Count(
        string name,
        string description,
        string? alias = null,
        int least = 1,
        int most = 100_000
    )
    {
        var option = new Option<int?>(name, alias is null ? [] : [alias]) { Description = description, HelpName = "N" };
        option.Validators.Add(given => RequireWhole(given, name, least, most));
        return option;
    }

    public static void RequireWhole(SymbolResult given, string name, int least, int most = int.MaxValue)
    {
        if (
            given.Tokens is [var token]
            && !(Numbers.TryParse(token.Value, out int count) && count >= least && count <= most)
        )
            given.AddError(
                Invariant($"{name} needs a whole number from ")
                    + Invariant($"{least}{(count > most ? Invariant($" to {most}") : "")}, not '{token.Value}'.")
            );
    }

    /// <summary>The place of the scenario that `--scenario` names.</summary>
    public static int Find(Study study, string? name) => Find([.. study.Scenarios.Select(s => s.Name)], name);

    public static int Find(RunFolder run, string? name) => Find([.. run.Manifest.Scenarios.Select(s => s.Name)], name);

    private static int Find(List<string> names, string? name)
    {
        if (name is null)
            return 0;
        if (names.Contains(name))
            return names.IndexOf(name);
        if (Numbers.TryParse(name, out int number) && number >= 1 && number <= names.Count)
            return number - 1;
        throw new InputException(new($"--scenario {name}"), "There is no such scenario.", Wording.Suggest(name, names));
    }
}
