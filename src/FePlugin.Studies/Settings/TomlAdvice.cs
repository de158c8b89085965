using System.Text.RegularExpressions;

namespace FePlugin.Studies.Settings;

/// <summary>Turns a TOML parser's complaint into the slip that an engineer probably made.</summary>
internal static partial class TomlAdvice
{
    public static (string Problem, string Mend) For(string line, string complaint)
    {
        var shown = line.Trim() is { Length: > 80 } longLine ? longLine[..80] + "…" : line.Trim();
        var problem = $"`{string.Concat(shown.Where(c => !char.IsControl(c)))}` cannot be read";
        var bare = QuotedOrComment().Replace(line, "\"\"");
        return (
            $"{problem}.",
            true switch
            {
                _ when DecimalComma().Match(bare) is { Success: true } m =>
                    $"Write decimals with a point: {m.Groups[1]}.{m.Groups[2]}.",
                _ when bare.FirstOrDefault(c => c is '“' or '”' or '‘' or '’' or '„' or '«' or '「')
                        is > '\0'
                            and var curly =>
                    $"Type `{curly}` as the plain ASCII mark \", and close it on the same line.",
                _ when line.Contains('\\', StringComparison.Ordinal) =>
                    "Write a path with / in place of \\, or put it in single quotes.",
                _ when NumberWithUnit().Match(bare) is { Success: true } m =>
                    $"Put a number and its unit in quotes: \"{m.Groups[1].Value.Trim()}\".",
                _ when BarePoint().IsMatch(bare) => "Write a digit on both sides of a decimal point: 0.5, 2.0.",
                _ when BareWord().Match(bare) is { Success: true } m =>
                    $"Put text in quotes: \"{m.Groups[1].Value.Trim()}\".",
                _ when bare.Split('=')[0].Any(c => c > 127) =>
                    "Put a name that is not plain ASCII in quotes, as in [soils.\"黏土\"].",
                _ => "Check the brackets, commas and quotes here and on the line before "
                    + $"(the parser says: {complaint.ReplaceLineEndings(" ").TrimEnd('.')}).",
            }
        );
    }

    [GeneratedRegex("\"[^\"]*\"|'[^']*'|#.*")]
    private static partial Regex QuotedOrComment();

    [GeneratedRegex(@"=\s*(-?\d+),(\d+)")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"=\s*(-?(?>[\d.]+(?:[eE][-+]?\d+)?)\s*[\p{L}%°][^,}\]""]*)")]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@"[=,\[]\s*-?(\.\d|\d+\.(?!\d))")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"=\s*((?!true|false)\p{L}[^,}\]""]*)")]
    private static partial Regex BareWord();
}
