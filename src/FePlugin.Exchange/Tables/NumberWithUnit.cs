using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>A cell that holds a number and its unit, such as `12.5 ft`.</summary>
internal sealed partial record NumberWithUnit(string Number, string Unit)
{
    /// <summary>Null for any other cell, and for a percentage.</summary>
    public static NumberWithUnit? Parse(string text) =>
        Pattern().Match(text) is { Success: true } match && Quantity.IsUnit(match.Groups["unit"].Value)
            ? new(match.Groups["number"].Value, match.Groups["unit"].Value)
            : null;

    [GeneratedRegex(
        @"^(?<number>(?>[-+]?[.,]?[0-9]([0-9.,]| (?=[0-9]{3}))*([eE][-+]?[0-9]+)?)) ?(?<unit>[\p{L}°'""].{0,24})$"
    )]
    private static partial Regex Pattern();
}
