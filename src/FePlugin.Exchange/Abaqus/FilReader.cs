using System.Runtime.InteropServices;
using System.Text;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Abaqus;

/// <summary>Reads the mesh and displacements of an ASCII results file.</summary>
internal static class FilReader
{
    private const int Element = 1900,
        Node = 1901,
        IncrementStart = 2000,
        IncrementEnd = 2001,
        Displacement = 101;

    // Characters in a line, a text item and a real one.
    private const int LineWidth = 80,
        TextWidth = 8,
        RealWidth = 22;

    public static bool IsBinary(string path)
    {
        using var stream = TextFile.Open(path);
        Span<byte> head = stackalloc byte[4];
        return IsBinary(head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]);
    }

    public static NodalResults Read(TextFile file)
    {
        var (path, bytes) = (file.Path, file.NarrowBytes);
        if (IsBinary(bytes))
            throw new InputException(
                new(path),
                "This is a binary results file.",
                "Convert it with `abaqus ascfil job=NAME`, or add `*FILE FORMAT, ASCII` to the deck."
            );
        var text = Unfold(bytes);
        var results = new NodalResults(path) { SolverNumbers = true, WrittenBySolver = true };
        var items = new List<double>();
        Frame? open = null;
        var closed = false;
        var at = 0;
        while (SkipBlanks(text, ref at))
        {
            var start = at;
            if (Record(text, ref at, items, out var word) is not { } whole)
                throw new InputException(
                    new(path, start / LineWidth + 1),
                    "This is not a record of an ASCII results file.",
                    "Check that the file was copied unchanged."
                );
            closed = whole && items[1] == IncrementEnd;
            if (!whole)
                break;
            switch ((int)items[1])
            {
                case Node when items.Count >= 5:
                    results.Positions[results.Node((int)items[2])] = new(items[3], items[4]);
                    break;
                case Element when new ElementType(word) is { IsSolid: true } type && items.Count == 4 + type.NodeCount:
                    results.Elements.Add([.. items.Skip(4).Select(number => results.Node((int)number))]);
                    break;
                case IncrementStart when items.Count >= 9:
                    open = new()
                    {
                        StepTime = items[3],
                        Step = (int)items[7],
                        Increment = (int)items[8],
                    };
                    break;
                case Displacement when items.Count >= 5:
                    open?.Moves.Add((results.Node((int)items[2]), new(items[3], items[4])));
                    break;
                case IncrementEnd when open is { Moves.Count: > 0 }:
                    results.Frames.Add(open);
                    open = null;
                    break;
            }
        }

        results.Truncated = !closed;
        return results;
    }

    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        var first = head[..Math.Min(4, head.Length)];
        return first.Contains((byte)0) && TextFile.Detect(first).Name != "UTF-16";
    }

    /// <summary>False if nothing else is left.</summary>
    private static bool SkipBlanks(ReadOnlySpan<byte> text, ref int at)
    {
        var gap = text[at..].IndexOfAnyExcept((byte)' ', (byte)0x1A);
        at += Math.Max(gap, 0);
        return gap >= 0;
    }

    // Lines are 80 characters and break anywhere. An editor may have trimmed the blanks at their ends, which are data,
    // or added more.
    private static ReadOnlySpan<byte> Unfold(ReadOnlySpan<byte> bytes)
    {
        var text = new List<byte>(bytes.Length);
        foreach (var range in bytes.Split(bytes.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r'))
        {
            var line = bytes[range].TrimEnd((byte)'\r');
            line = line.Length > LineWidth ? line.TrimEnd(" \t"u8) : line;
            text.AddRange(line);
            for (var column = line.Length; column < LineWidth && range.End.Value < bytes.Length; column++)
                text.Add((byte)' ');
        }

        return CollectionsMarshal.AsSpan(text);
    }

    /// <summary>
    /// Reads one record's items, with 0 for a text; false if the file ends inside it, and null if it is malformed.
    /// </summary>
    private static bool? Record(ReadOnlySpan<byte> text, ref int at, List<double> items, out string firstWord)
    {
        firstWord = "";
        items.Clear();
        if (text[at++] != '*')
            return null;
        while (items.Count < 2 || items.Count < items[0])
        {
            if (at + 3 > text.Length)
                return false;
            var kind = text[at];
            var (start, length) = ItemAt(text, at);
            at = start + length;
            if (at > text.Length)
                return false;
            var item = text.Slice(start, length).Trim((byte)' ');
            var value = 0.0;
            if (kind != 'A' && !TryNumber(kind, item, out value))
                return null;
            if (kind == 'A' && items is [_, Element, _])
                firstWord = Encoding.Latin1.GetString(item);
            items.Add(value);
        }

        return true;
    }

    // An item starts with its kind. A whole number then gives its own length, in two characters.
    private static (int Start, int Length) ItemAt(ReadOnlySpan<byte> text, int at)
    {
        var kind = text[at];
        if (kind == 'I' && Numbers.TryParsePlain(text.Slice(at + 1, 2).Trim((byte)' '), out var digits) && digits >= 0)
            return (at + 3, (int)digits);
        return (at + 1, kind == 'A' ? TextWidth : RealWidth);
    }

    private static bool TryNumber(byte kind, ReadOnlySpan<byte> item, out double value)
    {
        value = 0;
        if (kind is not ((byte)'I' or (byte)'D' or (byte)'E'))
            return false;
        return Numbers.TryParsePlain(item, out value) || Numbers.TryParse(Encoding.Latin1.GetString(item), out value);
    }
}
