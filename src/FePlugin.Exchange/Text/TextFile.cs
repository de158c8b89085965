using System.Text;
using System.Text.Unicode;
using FePlugin.Notices;

namespace FePlugin.Exchange.Text;

/// <summary>A user's text file, in whatever encoding it was saved.</summary>
internal sealed class TextFile
{
    /// <summary>The largest file that is read whole.</summary>
    public const long MostBytes = 1_000_000_000;

    private static readonly Encoding Gbk = CodePagesEncodingProvider.Instance.GetEncoding(54936)!;
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public TextFile(string path, byte[] bytes)
    {
        (Path, Bytes) = (path, bytes);
        (Encoding, EncodingName, PreambleLength) = Detect(bytes);
    }

    public string Path { get; }

    public byte[] Bytes { get; }

    public Encoding Encoding { get; }

    public string EncodingName { get; }

    /// <summary>The length of the byte-order mark.</summary>
    public int PreambleLength { get; }

    public string Text => field ??= Encoding.GetString(Bytes.AsSpan(PreambleLength));

    /// <summary>Whether it is UTF-16 or UTF-32, in which even plain ASCII takes several bytes.</summary>
    public bool IsWide => Encoding is UnicodeEncoding or UTF32Encoding;

    /// <summary>
    /// For readers that work on bytes: the content with ASCII in single bytes, and no byte-order mark.
    /// </summary>
    public byte[] NarrowBytes =>
        field ??=
            IsWide ? Encoding.UTF8.GetBytes(Text)
            : PreambleLength > 0 ? Bytes[PreambleLength..]
            : Bytes;

    /// <summary>Its first few thousand characters, which tell its format.</summary>
    public string Head =>
        Encoding.GetString(Bytes.AsSpan(PreambleLength, Math.Min(4000, Bytes.Length - PreambleLength)));

    /// <summary>Whether it stops in the middle of a line, as the file of a program that was killed may.</summary>
    public bool EndsMidLine => Text.AsSpan().TrimEnd(" \t\x1a") is [.., not ('\n' or '\r')];

    /// <summary>
    /// Reads a file; if that fails, the fault is laid at <paramref name="askedAt"/>, or else at the file.
    /// </summary>
    public static TextFile Read(string path, Place? askedAt = null) => new(path, ReadBytes(path, askedAt));

    public static byte[] ReadBytes(string path, Place? askedAt = null)
    {
        using var stream = Open(path, askedAt);
        if (stream.Length > MostBytes)
            throw new InputException(
                new(path),
                Invariant($"The file is larger than the limit of {MostBytes / 1e9} GB."),
                "Check that it is the right file."
            );
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Opens a file for reading, even if a spreadsheet or a solver has it open.</summary>
    public static FileStream Open(string path, Place? askedAt = null)
    {
        var (place, subject) = askedAt is { } asked ? (asked, $"The file {path}") : (new Place(path), "This file");
        try
        {
            return new(
                SplitSheet(path).File,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16
            );
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(place, $"{subject} does not exist.", "Check its name and folder.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Directory.Exists(path)
                ? new InputException(place, $"{subject} is a folder.", "Name a file.")
                : new InputException(
                    place,
                    $"{subject} cannot be read: {fault.Message}",
                    "Close any program that has it locked, and check its permissions."
                );
        }
    }

    /// <summary>A workbook's path may name one of its sheets, as in `site.xlsx#Rain`.</summary>
    public static (string File, string? Sheet) SplitSheet(string path) =>
        ((string[])[".xlsx#", ".xlsm#", ".xls#"])
            .Select(mark =>
                path.IndexOf(mark, StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? at + mark.Length : 0
            )
            .Max()
            is > 0
                and var start
        && !path.AsSpan(start).ContainsAny('/', '\\')
            ? (path[..(start - 1)], path[start..])
            : (path, null);

    /// <summary>The lines without their ends, which may be LF, CRLF or CR.</summary>
    public IEnumerable<string> Lines()
    {
        using var reader = new StringReader(Text);
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    /// <summary>The same, without a last one that has no end.</summary>
    public IEnumerable<string> WholeLines() => Lines().SkipLast(EndsMidLine ? 1 : 0);

    /// <summary>
    /// The byte-order mark decides; else valid UTF-8; else GBK if that gives plausible Chinese; else Windows-1252.
    /// </summary>
    public static (Encoding Encoding, string Name, int PreambleLength) Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => (Encoding.Latin1, "binary", 0),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, "UTF-8", 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, "UTF-32", 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, "UTF-16", 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, "UTF-16", 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, "UTF-16", 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, "UTF-16", 0),
            _ when Utf8.IsValid(bytes) => (Encoding.UTF8, "UTF-8", 0),
            _ => LooksChinese(bytes) ? (Gbk, "GBK", 0) : (Western, "Windows-1252", 0),
        };

    // An accented letter and the letter after it also make a valid GBK pair, but a rare character: common ones have
    // both bytes high.
    private static bool LooksChinese(ReadOnlySpan<byte> bytes)
    {
        int common = 0,
            other = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80)
                continue;
            if (++i == bytes.Length || bytes[i] < 0x40)
                other += 2;
            else if (bytes[i - 1] is >= 0xA1 and <= 0xF7 && bytes[i] >= 0xA1 && !IsInLatinWord(bytes, i - 1))
                common++;
            else
                other++;
        }

        return common > other;
    }

    // Two accented letters together, as in "Größe" or "fundação", look like one common character.
    private static bool IsInLatinWord(ReadOnlySpan<byte> bytes, int at) =>
        at > 0
        && char.IsAsciiLetter((char)bytes[at - 1])
        && bytes[at] >= 0xDF
        && bytes[at + 1] >= 0xDF
        && (at + 2 == bytes.Length || bytes[at + 2] < 0x80);
}
