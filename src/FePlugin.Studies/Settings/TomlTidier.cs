using System.Text;
using System.Text.RegularExpressions;

namespace FePlugin.Studies.Settings;

/// <summary>
/// Turns a study as Chinese keyboards, word processors and Windows give it into strict TOML, line for line.
/// </summary>
/// <remarks>
/// Outside strings and comments, full-width marks become plain ones, and names that are not ASCII gain quotes. Inside,
/// only the backslashes of a path change.
/// </remarks>
internal static partial class TomlTidier
{
    public static string Tidy(string text)
    {
        var (tidy, depth, inKey) = (new StringBuilder(text.Length), 0, true);
        for (var at = 0; at < text.Length; )
        {
            var c = Plain(text[at]);
            var rest = text.AsSpan(at);
            var line =
                c is '#' or '"' or '\'' or '“' or '”' or '‘' or '’' && rest.IndexOf('\n') is >= 0 and var end
                    ? rest[..end]
                    : rest;
            if (c == '#')
                at += 1 + Copy(tidy.Append('#'), line[1..]);
            else if (rest is ['"', '"', '"', ..] or ['\'', '\'', '\'', ..])
                at += Copy(
                    tidy,
                    rest[..(rest[3..].IndexOf(rest[..3]) is >= 0 and var close ? close + 6 : rest.Length)]
                );
            else if (c is '"' or '\'' or '“' or '”' or '‘' or '’')
                at += Quoted(tidy, line);
            else if (IsBare(c))
                at += Word(tidy, rest, inKey && depth == 0);
            else
            {
                depth = Math.Max(
                    0,
                    depth
                        + (
                            inKey && depth == 0 ? 0
                            : c is '[' or '{' ? 1
                            : c is ']' or '}' ? -1
                            : 0
                        )
                );
                inKey = c == '\n' ? depth == 0 : inKey && c != '=';
                tidy.Append(c);
                at++;
            }
        }

        return tidy.ToString();
    }

    private static char Plain(char c) =>
        c switch
        {
            >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
            '\u3000' or '\u00A0' or '\u202F' or '\u200B' or '\uFEFF' or '\u001A' => ' ',
            '−' or '–' => '-',
            '【' => '[',
            '】' => ']',
            '、' => ',',
            '。' => '.',
            _ => c,
        };

    private static bool IsBare(char c) => char.IsLetterOrDigit(c) || c is '_' or '-' || (c > 127 && char.IsNumber(c));

    private static int Copy(StringBuilder tidy, ReadOnlySpan<char> text)
    {
        tidy.Append(text);
        return text.Length;
    }

    private static int Word(StringBuilder tidy, ReadOnlySpan<char> rest, bool isKey)
    {
        var length = 0;
        while (length < rest.Length && IsBare(Plain(rest[length])))
            length++;
        var word = string.Concat(rest[..length].ToString().Select(Plain));
        tidy.Append(
            !Ascii.IsValid(word) && (isKey || rest[length..].TrimStart(' ') is ['=' or '＝', ..]) ? $"\"{word}\"" : word
        );
        return length;
    }

    private static int Quoted(StringBuilder tidy, ReadOnlySpan<char> line)
    {
        var (plain, single) = (line[0] is '"' or '\'', line[0] is '\'' or '‘' or '’' or '＇');
        var length = 1;
        while (length < line.Length && line[length] != line[0])
            length += line[length] == '\\' && line[0] == '"' ? 2 : 1;

        // A plain string may hold curly quotes, so they close one only if nothing else does.
        if (!plain || length >= line.Length)
            length = 1 + line[1..].IndexOfAny(single ? "'‘’＇" : "\"“”＂");
        if (length == 0)
            return Copy(tidy, line);
        var content = line[1..length].ToString();
        if (
            !single
            && WindowsPath().IsMatch(content)
            && Escaped().Replace(content, "").Contains('\\', StringComparison.Ordinal)
        )
            content = content.Replace(@"\", @"\\", StringComparison.Ordinal);
        tidy.Append(single ? '\'' : '"').Append(content).Append(single ? '\'' : '"');
        return length + 1;
    }

    [GeneratedRegex(@"\.[A-Za-z]{3,4}(#[^#]*)?$")]
    private static partial Regex WindowsPath();

    // In "data\rain.csv" the \r is no carriage return; these escapes alone can be meant in a path.
    [GeneratedRegex(@"\\(\\|""|u[0-9A-Fa-f]{4})")]
    private static partial Regex Escaped();
}
