using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Dxf;

/// <summary>The encodings and escapes of names and labels in a drawing.</summary>
internal static partial class DxfText
{
    // Those of the escapes \M+1 to \M+5.
    private static readonly int[] AsianCodePages = [932, 950, 949, 1361, 936];

    /// <summary>Headers are often missing or left from a template, so the text itself has a say.</summary>
    /// <param name="sample">The drawing's texts that are not plain ASCII.</param>
    /// <param name="version">As AC1021, from which on a drawing is UTF-8.</param>
    /// <param name="codePage">As ANSI_936.</param>
    public static (Encoding Encoding, string Name) Choose(ReadOnlySpan<byte> sample, string version, string codePage)
    {
        var (found, name, _) = TextFile.Detect(sample);
        var stated = Named(codePage);
        if (found.CodePage == Encoding.UTF8.CodePage)
        {
            // A short Chinese name in GBK can be valid UTF-8 by chance, but then gives no Chinese.
            var byChance =
                string.CompareOrdinal(version, "AC1021") < 0
                && stated is { IsSingleByte: false }
                && !sample.IsEmpty
                && !found.GetString(sample).Any(c => c >= 0x2E80);
            return byChance ? (stated!, codePage) : (found, name);
        }

        return stated is null || stated.CodePage is 1252 or 65001 ? (found, name) : (stated, codePage);
    }

    /// <summary>The encoding of a name such as GBK, windows-1251 or ANSI_936; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        if (name.Replace("-", "", StringComparison.Ordinal).Equals("utf8", StringComparison.OrdinalIgnoreCase))
            return Encoding.UTF8;
        var match = CodePage().Match(name);
        if (match.Success && Numbers.TryParse(match.Groups[1].ValueSpan, out int number) && number is > 0 and < 65536)
            return CodePagesEncodingProvider.Instance.GetEncoding(number);
        return CodePagesEncodingProvider.Instance.GetEncoding(name);
    }

    public static string Decode(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        var text = encoding.GetString(bytes);
        return text.Contains('\\', StringComparison.Ordinal) ? Escape().Replace(text, Unescape) : text;
    }

    /// <summary>The words of an MTEXT, without its fonts, colours and breaks.</summary>
    public static string WithoutMarkup(string text) =>
        Markup().Replace(text, match => match.Value is @"\P" or @"\~" ? " " : match.Groups["kept"].Value).Trim();

    /// <summary>Text as plain ASCII on one line, in which nothing acts as a control code.</summary>
    public static string Encode(string text) => string.Concat(text.Select(Encode));

    private static string Encode(char letter) =>
        letter switch
        {
            _ when char.IsControl(letter) => " ",
            > '~' or '\\' or '^' or '%' => Invariant($"\\U+{(int)letter:X4}"),
            _ => letter.ToString(),
        };

    private static string Unescape(Match escape)
    {
        if (escape.Groups["unicode"] is { Success: true } unicode)
        {
            var code = int.Parse(unicode.ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            return ((char)code).ToString();
        }

        var page = AsianCodePages[escape.Groups["page"].Value[0] - '1'];
        var bytes = Convert.FromHexString(escape.Groups["pair"].ValueSpan);
        return CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes);
    }

    [GeneratedRegex("^(?:ANSI_|DOS|CP)?([0-9]+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CodePage();

    [GeneratedRegex(@"\\[Uu]\+(?<unicode>[0-9A-Fa-f]{4})|\\[Mm]\+(?<page>[1-5])(?<pair>[0-9A-Fa-f]{4})")]
    private static partial Regex Escape();

    [GeneratedRegex(@"\\(?<kept>[\\{}])|\\[ACcFfHQTWp][^;\\]{0,200};|\\[PLlOoKkS~]|[{}]")]
    private static partial Regex Markup();
}
