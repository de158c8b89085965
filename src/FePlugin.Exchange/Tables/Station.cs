using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>A surveyor's station, such as 1+250.5 or K0+120.</summary>
/// <param name="Sign">−1 before the start of the line.</param>
/// <param name="Whole">The kilometres, or hundreds of feet, before the plus.</param>
/// <param name="Rest">What follows the plus.</param>
/// <param name="IsInKilometres">Whether a K says that <paramref name="Whole"/> counts kilometres.</param>
/// <param name="IsInThousands">Whether a K or three digits say that it counts thousands, and not hundreds.</param>
internal sealed partial record Station(int Sign, double Whole, double Rest, bool IsInKilometres, bool IsInThousands)
{
    public static Station? Parse(string text)
    {
        if (!text.AsSpan().ContainsAny('+', '-') || Pattern().Match(text) is not { Success: true } match)
            return null;
        var digits = match.Groups["digits"].Value;
        var fraction = match.Groups["fraction"].Value.Replace(',', '.');
        if (
            !Numbers.TryParse(match.Groups["whole"].ValueSpan, out double whole)
            || !Numbers.TryParse(digits + fraction, out double rest)
        )
            return null;
        var hasK = match.Groups["k"].Success;
        return new(match.Groups["minus"].Success ? -1 : 1, whole, rest, hasK, hasK || digits.Length == 3);
    }

    public double Distance(bool inThousands) => Sign * (Whole * (inThousands ? 1000 : 100) + Rest);

    // On dams, 0-050 is 50 m before the axis.
    [GeneratedRegex(
        @"^(?<minus>-)?((sta|ch|pk|坝)\.? ?|(?<k>[a-z]?km?) ?)?"
            + @"((?<whole>[0-9]{1,5}) ?\+ ?|(?<whole>0)(?<minus>-)(?=[0-9]{3}))"
            + "(?<digits>[0-9]{1,3})(?<fraction>[.,][0-9]+)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();
}
