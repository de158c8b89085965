using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Dxf;

/// <summary>A group code with its value: a number, or text that is not yet decoded.</summary>
internal readonly record struct Group(int Code, double Number, ReadOnlyMemory<byte> Bytes);

/// <summary>Steps through the groups of a text or binary DXF.</summary>
internal sealed class DxfGroups
{
    private readonly string path;
    private readonly byte[] bytes;
    private readonly bool binary,
        shortCodes;
    private int at,
        line;

    public DxfGroups(TextFile file)
    {
        (path, bytes) = (file.Path, file.NarrowBytes);
        if (bytes.AsSpan().StartsWith("AC10"u8))
            throw new InputException(
                new(path),
                "This is a DWG drawing, whatever its name says.",
                "Save it as DXF from the CAD program."
            );
        binary = bytes.AsSpan().StartsWith("AutoCAD Binary DXF\r\n\x1a\0"u8);
        if (binary)
            (at, shortCodes) = (22, bytes.Length > 23 && bytes[23] != 0);
    }

    /// <summary>Where the last group was. A binary file has no lines.</summary>
    public Place Place => new(path, binary ? 0 : line);

    /// <summary>The next group; null at the end of the file, or where it is cut short.</summary>
    public Group? Next() => binary ? NextBinary() : NextText();

    /// <summary>
    /// The bytes that a value takes in a binary file: 0 for text, and −1 for data that follows its length.
    /// </summary>
    private static (int Size, bool Real) KindOf(int code) =>
        code switch
        {
            (>= 10 and <= 59)
            or (>= 110 and <= 149)
            or (>= 210 and <= 239)
            or (>= 460 and <= 469)
            or (>= 1010 and <= 1059) => (8, true),
            (>= 60 and <= 79)
            or (>= 170 and <= 179)
            or (>= 270 and <= 289)
            or (>= 370 and <= 389)
            or (>= 400 and <= 409)
            or (>= 1060 and <= 1070) => (2, false),
            (>= 90 and <= 99) or (>= 420 and <= 429) or (>= 440 and <= 459) or 1071 => (4, false),
            >= 160 and <= 169 => (8, false),
            >= 290 and <= 299 => (1, false),
            (>= 310 and <= 319) or 1004 => (-1, false),
            _ => (0, false),
        };

    private Group? NextText()
    {
        ReadOnlySpan<byte> first;
        do
        {
            if (at >= bytes.Length)
                return null;
            first = NextLine().Span.Trim(" \t\x1a"u8);
        } while (first.IsEmpty);

        if (!Utf8Parser.TryParse(first, out int code, out var used) || used < first.Length)
        {
            throw new InputException(
                Place,
                $"{(line == 1 ? "This is not a DXF file" : "The drawing is damaged")}: "
                    + $"`{Shown(first)}` stands where a group code should be.",
                "Save it again as DXF from the CAD program."
            );
        }

        if (at >= bytes.Length)
            return null;
        var value = NextLine();
        if (KindOf(code).Size <= 0)
            return new(code, 0, value.Trim(" \t"u8));

        // Some exporters write the decimal comma of their locale. A DXF never groups thousands.
        var digits = value.Span.Trim(" \t"u8);
        var read =
            (Utf8Parser.TryParse(digits, out double number, out used) && used == digits.Length)
            || Numbers.TryParse(Shown(digits).Replace(',', '.'), out number);
        return new(code, read ? number : double.NaN, value);
    }

    private static string Shown(ReadOnlySpan<byte> text) =>
        Encoding.Latin1.GetString(text[..Math.Min(text.Length, 40)]);

    private ReadOnlyMemory<byte> NextLine()
    {
        var length = bytes.AsSpan(at).IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? end : bytes.Length - at;
        var text = bytes.AsMemory(at, length);
        at += length;

        // A file that was converted to CRLF twice ends its lines with CR CR LF.
        at += bytes.AsSpan(at) switch
        {
            [(byte)'\r', (byte)'\n', ..] => 2,
            [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
            _ => 1,
        };
        line++;
        return text;
    }

    private Group? NextBinary()
    {
        if (at + 3 > bytes.Length)
            return null;
        var isShort = shortCodes && bytes[at] != 255;
        at += shortCodes && !isShort ? 1 : 0;
        int code = isShort ? bytes[at] : BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
        at += isShort ? 1 : 2;
        var rest = bytes.AsSpan(at);
        var (size, real) = KindOf(code);
        var length = size switch
        {
            > 0 => size,
            0 => rest.IndexOf((byte)0) + 1,
            _ => rest.IsEmpty ? 0 : 1 + rest[0],
        };
        if (length == 0 || length > rest.Length)
            return null;
        at += length;
        return size switch
        {
            0 => new Group(code, 0, bytes.AsMemory(at - length, length - 1)),
            1 => new(code, rest[0], default),
            2 => new(code, BinaryPrimitives.ReadInt16LittleEndian(rest), default),
            4 => new(code, BinaryPrimitives.ReadInt32LittleEndian(rest), default),
            _ => new(code, real ? BinaryPrimitives.ReadDoubleLittleEndian(rest) : 0, default),
        };
    }
}
