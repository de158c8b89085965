using System.Runtime.CompilerServices;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// A table of numbers as people save one: any encoding, separator and decimal mark, with titles above it and notes
/// below.
/// </summary>
internal sealed class Table
{
    private readonly Cells cells;
    private readonly List<int> rows = [];
    private readonly DecimalMark mark;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Table(string path, Cells cells)
    {
        (Path, this.cells) = (path, cells);
        var first = Enumerable
            .Range(0, cells.Rows)
            .FirstOrDefault(r => !cells.IsComment(r) && cells.Values(r) >= 2, -1);

        // Rows such as `0m, 15m` just above the numbers are data to be refused. Above a header they are titles.
        while (first > 0 && !cells.IsComment(first - 1) && cells.IsMeantAsValues(first - 1))
            first--;
        if (first < 0)
            throw new InputException(
                new(path),
                "There is no table of numbers in this file.",
                "Give a header row with any units, then rows of two or more plain numbers, separated by "
                    + "commas, semicolons or tabs."
            );

        var headings = Enumerable
            .Range(0, first)
            .Where(r => cells.Values(r) == 0 && cells.Filled(r) >= Math.Min(2, cells.Filled(first) - 1))
            .ToList();
        var header = headings.FindLastIndex(r => !cells.IsComment(r)) is >= 0 and var plain
            ? plain
            : headings.FindLastIndex(r => cells.Filled(r) >= cells.Filled(first));
        if (header >= 0)
        {
            var names = cells.Texts(headings[header]);
            if (
                header > 0
                && headings[header - 1] == headings[header] - 1
                && names.All(IsUnit)
                && cells.Filled(headings[header - 1]) >= cells.Filled(first)
            )
                names =
                [
                    .. cells
                        .Texts(headings[header - 1])
                        .Select(
                            (name, c) =>
                                c < names.Count && IsUnitOf(name, names[c])
                                    ? $"{name} ({names[c].Trim('(', ')', '[', ']')})"
                                    : name
                        ),
                ];
            Headings = [.. names.Select(Heading.Of)];
            HeaderPlace = new(path, cells.Line(headings[header]));
        }

        var last = cells.Rows - 1;
        while (
            cells.IsComment(last)
            || (cells.Values(last) == 0 && !cells.IsMeantAsValues(last))
            || (last > first && IsSummary(cells.Text(last, 0)))
        )
            last--;
        for (var r = header >= 0 ? headings[header] + 1 : first; r <= last; r++)
        {
            if (!cells.IsComment(r) && !(header >= 0 && cells.SameRow(r, headings[header])))
                rows.Add(r);
        }

        mark = DecimalMarks.Of(cells, rows);

        // A lone word above the numbers is a title, and says nothing of how many columns there are.
        var width =
            header >= 0 && cells.Filled(headings[header]) > 1 ? Headings.Count
            : cells.Separator == ',' ? cells.Width(first)
            : int.MaxValue;
        foreach (var row in rows)
        {
            if (cells.Width(row) > width && cells.HasValueFrom(row, width))
                throw TooManyValues(row, width);
        }
    }

    public string Path { get; }

    /// <summary>Empty if the table has no header.</summary>
    public IReadOnlyList<Heading> Headings { get; } = [];

    public Place HeaderPlace
    {
        get => field.Source is null ? new(Path) : field;
    }

    public int Rows => rows.Count;

    /// <summary>How many cells its first row has.</summary>
    public int Columns => cells.Width(rows[0]);

    /// <summary>Whether the file stops in the middle of a row that has fewer cells than the one before.</summary>
    public bool CutShort => !cells.EndsInLineBreak && rows.Count > 1 && cells.Filled(rows[^1]) < cells.Filled(rows[^2]);

    public static Table Read(string path, byte[] bytes) => new(path, new Cells(path, bytes));

    public static Table Read(TextFile file) => Read(file.Path, file.Bytes);

    /// <summary>
    /// The column that has the first of these keys to occur. Keys are in lower case, with letters and digits alone.
    /// </summary>
    public int? Find(params string[] keys) =>
        keys.Select(key => Headings.ToList().FindIndex(h => h.Key == key))
            .Where(c => c >= 0)
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>The column that a user names, by its heading or its number from 1.</summary>
    public int Named(string name)
    {
        List<string> texts = [.. Headings.Select(h => h.Text)];
        if (texts.FindIndex(text => text.Equals(name.Trim(), StringComparison.Ordinal)) is >= 0 and var exact)
            return exact;
        if (Heading.Of(name).Key is { Length: > 0 } key && Find(key) is { } similar)
            return similar;
        if (Numbers.TryParse(name, out int number) && number >= 1 && number <= Math.Max(Columns, Headings.Count))
            return number - 1;
        throw new InputException(
            HeaderPlace,
            $"There is no column `{name}`.",
            texts.Count > 0 ? Wording.Suggest(name, texts) : "Give its number, from 1."
        );
    }

    /// <summary>A column's heading, or else "column 2".</summary>
    public string NameOf(int column) =>
        column < Headings.Count && Headings[column].Text.Length > 0
            ? Headings[column].Text
            : Invariant($"column {column + 1}");

    /// <summary>
    /// The unit in a column's heading or cells, or else one of these quantities' in a title; null if there is none.
    /// </summary>
    public string? StatedUnit(int column, params Quantity[] quantities) => Headings.ElementAtOrDefault(column)?.Unit;

    /// <summary>Null if the cell holds no number.</summary>
    public double? TryNumber(int row, int column) =>
        mark != DecimalMark.Comma && Numbers.TryParsePlain(cells[rows[row], column], out var plain)
            ? plain
            : DecimalMarks.Parse(Text(row, column), mark, out _);

    public Place PlaceOf(int row) => new(Path, cells.Line(rows[row]));

    public string Text(int row, int column) => cells.Text(rows[row], column);

    public bool SameText(int row, int otherRow, int column) =>
        cells[rows[row], column].SequenceEqual(cells[rows[otherRow], column]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Number(int row, int column) =>
        mark != DecimalMark.Comma && Numbers.TryParsePlain(cells[rows[row], column], out var plain)
            ? plain
            : LocalNumber(row, column);

    private InputException TooManyValues(int row, int width) =>
        new(
            new(Path, cells.Line(row)),
            $"This row has more values than the table's {Wording.Count(width, "column")}.",
            cells.Separator == ','
                ? "If its numbers hold commas, write decimals with a point, or separate the columns with "
                    + "semicolons. Otherwise give every column a heading."
                : "Give every column a heading."
        );

    private double LocalNumber(int row, int column)
    {
        var text = Text(row, column);

        // A cell that shows a percentage means the same whether or not its heading says %.
        if (text.EndsWith('%') && DecimalMarks.Parse(text[..^1].TrimEnd(), mark, out _) is { } percentage)
            return column < Headings.Count && Headings[column].Unit == "%" ? percentage : percentage / 100;
        var name = column < Headings.Count ? $"`{Headings[column].Text}`" : Invariant($"column {column + 1}");
        return DecimalMarks.Parse(text, mark, out var ambiguous)
            ?? throw (
                ambiguous
                    ? new InputException(
                        PlaceOf(row),
                        $"`{text}` in {name} could have a decimal mark or a thousands separator.",
                        "Save the table with decimal points and no thousands separators."
                    )
                : text.Length == 0
                    ? new InputException(
                        PlaceOf(row),
                        $"There is no value in {name}.",
                        "Fill it in, or delete the row."
                    )
                : new InputException(
                    PlaceOf(row),
                    $"`{text[..Math.Min(text.Length, 40)]}` in {name} is not a number.",
                    "Put units in the header, and delete rows that hold no values."
                )
            );
    }

    /// <summary>What to multiply a column by to get the quantity's own unit: 1 if its heading names no unit.</summary>
    public double Factor(int column, Quantity quantity) =>
        column >= Headings.Count || Headings[column].Unit is not { } unit
            ? 1
            : quantity.FactorOf(unit)
                ?? throw new InputException(
                    HeaderPlace,
                    $"The unit of `{Headings[column].Text}` is not that of {quantity.Name}.",
                    $"Use {Wording.List(quantity.Units, "or", 8)}."
                );

    private static bool IsUnit(string text) =>
        text is "" or "-" or ['(', .., ')'] or ['[', .., ']'] || Quantity.All.Any(q => q.FactorOf(text) is not null);

    // A unit that repeats the heading's own adds nothing. One that contradicts it is kept, and so is refused.
    private static bool IsUnitOf(string name, string unit) =>
        unit.Trim('(', ')', '[', ']') is not ("" or "-") and var bare && bare != Heading.Of(name).Unit;

    private static bool IsSummary(string text) =>
        text.TrimEnd(':').ToUpperInvariant()
            is "TOTAL"
                or "SUM"
                or "MEAN"
                or "AVERAGE"
                or "AVG"
                or "MEDIAN"
                or "MIN"
                or "MINIMUM"
                or "MAX"
                or "MAXIMUM"
                or "STD"
                or "STDEV"
                or "SUMME"
                or "MITTELWERT"
                or "合计"
                or "总计"
                or "平均"
                or "平均值"
                or "均值"
                or "最大值"
                or "最小值"
                or "标准差"
                or "变异系数";
}
