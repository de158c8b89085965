using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// A text table cut into cells, without its empty rows. The separator is the one that gives the most numbers.
/// </summary>
/// <remarks>CsvHelper makes a string of every cell and cannot split at runs of blanks.</remarks>
internal sealed partial class Cells
{
    private const byte Blank = (byte)' ';

    private readonly byte[] text;
    private readonly List<(int Start, int Length)> cells;
    private readonly List<(int FirstCell, int Line)> rows = [];
    private bool blanksMayGroup;

    public Cells(string path, byte[] bytes)
    {
        var isSheet = Workbook.Is(bytes);
        text =
            isSheet ? Encoding.UTF8.GetBytes(Plain(Workbook.Text(path, bytes)))
            : Ascii.IsValid(bytes) && !bytes.AsSpan().Contains((byte)0) ? bytes
            : Encoding.UTF8.GetBytes(Plain(new TextFile(path, bytes).Text));
        cells = [];
        Separator = isSheet ? (byte)'\t' : BestSeparator();
        cells.Capacity =
            text.AsSpan().Count(Separator == Blank ? (byte)'.' : Separator) + text.AsSpan().Count((byte)'\n') + 1;
        blanksMayGroup = true;
        Split(Separator, 0, text.Length);
    }

    public byte Separator { get; }

    /// <summary>How many columns on the left are passed over, so that a table may start in any column.</summary>
    public int Margin { get; set; }

    public int Rows => rows.Count;

    public bool EndsInLineBreak => text is [.., (byte)'\n' or (byte)'\r'];

    /// <summary>Whether any cell could hold a comma.</summary>
    public bool MayHoldCommas => text.AsSpan().Contains(Separator == ',' ? (byte)'"' : (byte)',');

    /// <summary>A cell without its quotes or padding; empty past the end of its row.</summary>
    public ReadOnlySpan<byte> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            column < Width(row) && cells[rows[row].FirstCell + Margin + column] is var (start, length)
                ? text.AsSpan(start, length)
                : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Width(int row) =>
        Math.Max(0, (row + 1 < rows.Count ? rows[row + 1].FirstCell : cells.Count) - rows[row].FirstCell - Margin);

    public int Line(int row) => rows[row].Line;

    public string Text(int row, int column) =>
        Encoding.UTF8.GetString(this[row, column]).Replace("\"\"", "\"", StringComparison.Ordinal);

    /// <summary>A row's filled cells as one line of text.</summary>
    public string Joined(int row) =>
        string.Join(
            Separator == Blank ? " " : ", ",
            Enumerable.Range(0, Width(row)).Select(c => Text(row, c)).Where(cell => cell.Length > 0)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsComment(int row)
    {
        var column = FirstFilled(row);
        return this[row, column] switch
        {
            // Further right, `#2` is the name of a borehole.
            [(byte)'#', >= (byte)'0' and <= (byte)'9', ..] => column == 0,
            [(byte)'#', ..] => !SheetError().IsMatch(Text(row, column)),

            // `**BH1**` is a name in bold.
            [(byte)'*', (byte)'*', not (byte)'*', .., (byte)'*', (byte)'*'] when Values(row) > 1 => false,
            [(byte)'*', (byte)'*', ..] or [(byte)'/', (byte)'/', ..] => column == 0,
            [.., (byte)'s' or (byte)'d' or (byte)'n' or (byte)'S' or (byte)'D' or (byte)'N'] => IsFormatLine(row),
            _ => false,
        };
    }

    /// <summary>
    /// Whether a row gives the widths and types of the columns, as `5s 15s 20d 14n` does in USGS files.
    /// </summary>
    public bool IsFormatLine(int row) =>
        Width(row) > 1 && Enumerable.Range(0, Width(row)).All(c => ColumnFormat().IsMatch(Text(row, c)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool SameRow(int row, int other)
    {
        for (var column = 0; column < Math.Max(Width(row), Width(other)); column++)
        {
            if (!this[row, column].SequenceEqual(this[other, column]))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstFilled(int row)
    {
        var column = 0;
        while (column < Width(row) && this[row, column].IsEmpty)
            column++;
        return column;
    }

    public int Filled(int row) => Enumerable.Range(0, Width(row)).Count(c => !this[row, c].IsEmpty);

    /// <summary>How many cells of a row are numbers or dates.</summary>
    public int Values(int row) => Enumerable.Range(0, Width(row)).Count(c => IsValue(row, c));

    /// <summary>Whether a cell is a date, a station, or a number with or without its unit.</summary>
    public bool IsValue(int row, int column) =>
        LooksNumeric(this[row, column])
        || (blanksMayGroup && GroupedByBlanks().IsMatch(Text(row, column)))
        || HasUnit(row, column)
        || Station.Parse(Text(row, column)) is not null;

    public bool HasUnit(int row, int column) => NumberWithUnit.Parse(Text(row, column)) is not null;

    /// <summary>Whether a cell holds text that is neither a value nor a way to say that there is none.</summary>
    public bool IsWord(int row, int column) => !IsValue(row, column) && !NoData.IsWord(Text(row, column));

    /// <summary>
    /// Whether a row has several cells and all start with a number, as `40m; 5m` does. It is then meant as data, and is
    /// no title or note.
    /// </summary>
    public bool IsMeantAsValues(int row) =>
        Filled(row) > 1
        && Enumerable
            .Range(0, Width(row))
            .All(c => this[row, c].TrimStart("+-"u8) is [] or [>= (byte)'0' and <= (byte)'9', ..])
        && this[row, FirstFilled(row)].ContainsAnyInRange((byte)'0', (byte)'9');

    /// <summary>Whether a row has a number or a date in this column or a later one.</summary>
    public bool HasValueFrom(int row, int column) =>
        Enumerable.Range(column, Width(row) - column).Any(c => LooksNumeric(this[row, c]));

    /// <summary>
    /// A header row's names. Where blanks separate, a unit or the word `label` belongs to the name before it.
    /// </summary>
    public List<string> Texts(int row)
    {
        var names = new List<string>();
        foreach (
            var name in Enumerable
                .Range(0, Width(row))
                .Select(c => Text(row, c).TrimStart('#', ' ').ReplaceLineEndings(" "))
        )
        {
            if (
                Separator == Blank
                && names is [.., not ['(' or '[', ..]]
                && (name is ['(' or '[', ..] || name.Equals("label", StringComparison.OrdinalIgnoreCase))
            )
                names[^1] += " " + name;
            else if (Separator != Blank || name.Length > 0)
                names.Add(name);
        }

        return names;
    }

    [GeneratedRegex("^[0-9]+[sdnSDN]$")]
    private static partial Regex ColumnFormat();

    // What a failed formula leaves, in any language.
    [GeneratedRegex(@"^#([\p{Lu}/0¡¿]+[!?]|N/[AD]|NV)$")]
    private static partial Regex SheetError();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}( [0-9]{3})+([.,][0-9]*)?$")]
    private static partial Regex GroupedByBlanks();

    // Full-width marks, typographic minus signs and fixed blanks, as Chinese keyboards and word processors give them.
    private static string Plain(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
                    '−' or '–' => '-',
                    '\u00A0' or '\u202F' or '\u3000' or '\uFEFF' or '\u200B' => ' ',
                    _ => c,
                }
            )
        );

    private static bool LooksNumeric(ReadOnlySpan<byte> cell) =>
        cell.ContainsAnyInRange((byte)'0', (byte)'9')
        && cell[0] is not ((byte)'e' or (byte)'E' or (byte)'D' or (byte)'d' or (byte)'T')
        && cell[^1] != ','
        && (
            Numbers.TryParsePlain(cell, out _)
            || Encoding.UTF8.GetString(cell).TrimEnd('%', ' ') is var word
                && (
                    word.All(c => char.IsAsciiDigit(c) || c is '.' or ',' or '+' or '-' or 'e' or 'E' or 'D' or '\'')
                    || Dates.LooksLikeOne(word)
                )
        );

    private byte BestSeparator()
    {
        var best = "\t;|, "u8.ToArray().MaxBy(separator => Sum(separator, ShareOfValues));
        if (best != Blank)
            return best;

        // Cut at its blanks, a name such as `BH 1` gives one more number, but it is still one cell.
        var rowsOfData = Sum(Blank, row => Values(row) > 1 ? 1 : 0);
        bool IsClean(byte separator) => 2 * Sum(separator, row => IsNamesAndValues(row) ? 1 : 0) > rowsOfData;
        return "\t;|,"u8.ToArray().FirstOrDefault(IsClean, Blank);
    }

    private double ShareOfValues(int row) => (double)Values(row) / Filled(row);

    private bool IsNamesAndValues(int row) =>
        Values(row) > 1
        && Enumerable
            .Range(0, Width(row))
            .All(c => IsValue(row, c) || Text(row, c) is var cell && (cell is "" || IsName(cell)));

    private static bool IsName(string cell) =>
        char.IsLetter(cell[0]) && cell.Split(' ').Count(word => word is [>= '0' and <= '9', ..]) <= 1;

    /// <summary>Adds up a score over the rows that a separator would give.</summary>
    private double Sum(byte separator, Func<int, double> scoreOf)
    {
        // Rows from the end of the file, which titles do not reach.
        var start =
            text.Length < 1200
                ? 0
                : text.Length - 1200 + text.AsSpan(text.Length - 1200).IndexOfAny((byte)'\n', (byte)'\r') + 1;
        if (separator != Blank && !text.AsSpan(start).Contains(separator))
            return 0;

        // Cut at its commas, "0,5 215,25" would seem to hold 5 215.
        blanksMayGroup = separator != ',';
        Split(separator, start, text.Length);
        var score = Enumerable.Range(0, Rows).Where(r => Filled(r) > 1 && !IsComment(r)).Sum(scoreOf);
        cells.Clear();
        rows.Clear();
        return score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(byte separator, int at, int end)
    {
        var bytes = text.AsSpan(0, end);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsPadding(byte b) => b is Blank or (byte)'\t' or 0x1A && (b != separator || separator == Blank);
        for (var line = 1; at < end; line++, at++)
        {
            var (first, filled) = (cells.Count, false);
            while (true)
            {
                while (at < end && IsPadding(bytes[at]))
                    at++;
                int start = at,
                    stop = -1;
                if (at < end && bytes[at] == '"' && ClosingQuote(bytes, at) is > 0 and var closing)
                {
                    line += bytes[at..closing].Count((byte)'\n');
                    (start, stop, at) = (at + 1, closing, closing + 1);
                }

                while (
                    at < end
                    && bytes[at] is var b
                    && b != separator
                    && (b > '\r' || !(b is (byte)'\n' or (byte)'\r' || (separator == Blank && b == '\t')))
                )
                    at++;
                for (stop = stop < 0 ? at : stop; stop > start && IsPadding(bytes[stop - 1]); stop--)
                    continue;
                while (start < stop && bytes[start] == Blank)
                    start++;
                if (stop > start || separator != Blank)
                    cells.Add((start, stop - start));
                filled |= stop > start;
                if (at >= end || bytes[at] is (byte)'\n' or (byte)'\r')
                    break;
                at++;
            }

            if (filled)
                rows.Add((first, line));
            else
                cells.RemoveRange(first, cells.Count - first);
            if (at + 1 < end && bytes[at] == '\r' && bytes[at + 1] == '\n')
                at++;
        }
    }

    // A quote that stays open for a thousand bytes is a stray one.
    private static int ClosingQuote(ReadOnlySpan<byte> bytes, int opening)
    {
        for (var at = opening + 1; at < Math.Min(bytes.Length, opening + 1000); at++)
        {
            if (bytes[at] == '"' && (at + 1 == bytes.Length || bytes[++at] != '"'))
                return bytes[at] == '"' ? at : at - 1;
        }

        return -1;
    }
}
