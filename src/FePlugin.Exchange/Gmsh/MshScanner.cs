using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Gmsh;

/// <summary>Steps through the words and numbers of a `.msh` file, in text or binary.</summary>
internal sealed class MshScanner(TextFile file)
{
    private readonly byte[] bytes = file.NarrowBytes;
    private int at;

    /// <summary>Whether numbers are in binary from here on.</summary>
    public bool Binary { get; set; }

    public bool AtEnd => bytes.AsSpan(at).IndexOfAnyExcept(Blanks) < 0;

    public bool AtLineEnd => bytes.AsSpan(at).TrimStart(" \t"u8) is [] or [(byte)'\r' or (byte)'\n', ..];

    public Place Place =>
        new(
            file.Path,
            Binary ? 0 : 1 + Math.Max(bytes.AsSpan(0, at).Count((byte)'\n'), bytes.AsSpan(0, at).Count((byte)'\r'))
        );

    private static ReadOnlySpan<byte> Blanks => " \t\r\n\x1a"u8;

    public string Word() => Encoding.Latin1.GetString(Token());

    /// <summary>The rest of the line, whose end is passed.</summary>
    public ReadOnlySpan<byte> Line()
    {
        var rest = bytes.AsSpan(at);
        var length = rest.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end ? end : rest.Length;
        at = Math.Min(bytes.Length, at + length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1));
        return rest[..length];
    }

    public int Int()
    {
        if (Binary)
            return BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        var word = Token();
        return Utf8Parser.TryParse(word, out int value, out var used) && used == word.Length
            ? value
            : throw Not(word, "a whole number");
    }

    /// <summary>A count or a tag of version 4, which takes eight bytes in binary.</summary>
    public int Size()
    {
        if (!Binary)
            return Int();
        var value = BinaryPrimitives.ReadInt64LittleEndian(Take(8));
        return value is >= 0 and <= int.MaxValue ? (int)value : throw Damaged("a count or tag is out of range");
    }

    public double Real()
    {
        if (Binary)
            return BinaryPrimitives.ReadDoubleLittleEndian(Take(8));
        var word = Token();
        return
            (Utf8Parser.TryParse(word, out double value, out var used) && used == word.Length)
            || Numbers.TryParse(Encoding.Latin1.GetString(word).Replace(',', '.'), out value)
            ? value
            : throw Not(word, "a number");
    }

    /// <summary>Moves past the end mark of a section.</summary>
    public void Skip(string section)
    {
        var mark = Encoding.Latin1.GetBytes($"$End{section[1..]}");
        var distance = bytes.AsSpan(at).IndexOf(mark);
        if (distance < 0)
            throw CutShort();
        at += distance + mark.Length;
    }

    public int Within(long count, string what, int limit) =>
        count <= limit ? (int)count : throw Limits.Passed(Place, what, limit, "Use a coarser mesh.");

    public InputException Damaged(string how) => new(Place, $"The mesh is damaged: {how}.", "Save it again from Gmsh.");

    private InputException CutShort() =>
        new(Place, "The mesh is cut short.", "Copy it again, or save it again from Gmsh.");

    private InputException Not(ReadOnlySpan<byte> word, string wanted) =>
        Damaged($"`{Encoding.Latin1.GetString(word[..Math.Min(word.Length, 40)])}` stands where {wanted} should be");

    private ReadOnlySpan<byte> Take(int count)
    {
        if (at + count > bytes.Length)
            throw CutShort();
        var taken = bytes.AsSpan(at, count);
        at += count;
        return taken;
    }

    private ReadOnlySpan<byte> Token()
    {
        var blanks = bytes.AsSpan(at).IndexOfAnyExcept(Blanks);
        if (blanks < 0)
            throw CutShort();
        at += blanks;
        var length = bytes.AsSpan(at).IndexOfAny(Blanks);
        return Take(length < 0 ? bytes.Length - at : length);
    }
}
