using System.CommandLine;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;

namespace FePlugin.Cli.Commands;

/// <summary>The flags that say how to read a table, as { file, time, unit, missing } does in a study.</summary>
internal sealed class TableFlags(string unitMeaning)
{
    public Option<string?> Unit { get; } = new("--unit") { Description = unitMeaning, HelpName = "UNIT" };

    public Option<string[]> Missing { get; } =
        new("--missing")
        {
            Description =
                "A number or word that stands for no data, besides -999 and its kin. May be repeated. "
                + "`none` takes every number as real.",
            HelpName = "CODE",
        };

    public Option<string?> Time { get; } =
        new("--time") { Description = "A column of times, which is not to be taken for values.", HelpName = "NAME" };

    public TableSource Source(ParseResult line, TextFile file, string? column = null) =>
        new(Table.Read(file))
        {
            Column = column,
            Time = line.GetValue(Time) is { } time ? [time] : [],
            Unit = line.GetValue(Unit),
            Missing = line.GetValue(Missing) switch
            {
                null or [] => null,
                ["none"] => [],
                var codes => [.. codes.SelectMany(Listed)],
            },
        };

    // As a study would list them: [-1, -2].
    private static string[] Listed(string codes) =>
        codes.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
