using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FePlugin.Exchange.Input;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// Turns a sheet of an Excel workbook into text with tabs, a line for each row, so that one reader serves every table.
/// </summary>
internal static class Workbook
{
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>By its content, since a workbook is often renamed and a text export often called `.xls`.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet that the path names after a `#`, or else the only one that holds a table.</summary>
    public static string Text(string path, byte[] bytes)
    {
        var (file, wanted) = TextFile.SplitSheet(path);
        var sheets = Sheets(path, bytes);
        if (wanted is not null)
        {
            return sheets.Find(s => s.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)).Text
                ?? throw new InputException(
                    new(file),
                    $"The workbook has no sheet \"{wanted}\".",
                    Wording.Suggest(wanted, sheets.ConvertAll(s => s.Name))
                );
        }

        var tables = sheets.FindAll(s => s.Visible && s.NumericRows > 1);
        return tables.Count > 1
            ? throw new InputException(
                new(path),
                $"The sheets {Wording.List(tables.Select(s => $"\"{s.Name}\""))} each hold a table.",
                $"Name the one to use, as in \"{Path.GetFileName(file)}#{tables[0].Name}\"."
            )
            : sheets.Where(s => s.Visible).OrderByDescending(s => s.NumericRows).FirstOrDefault().Text ?? "";
    }

    private static List<(string Name, bool Visible, int NumericRows, string Text)> Sheets(string path, byte[] bytes)
    {
        try
        {
            if (bytes[0] == 0x50)
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                if (archive.Entries.Sum(entry => (double)entry.Length) > TextFile.MostBytes)
                    throw Limits.Passed(
                        new(path),
                        "bytes in the unpacked workbook",
                        TextFile.MostBytes,
                        "Copy the table alone into a new workbook."
                    );
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            List<(string, bool, int, string)> sheets = [];
            var cells = 0L;
            do
            {
                if ((cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount)) > Limits.SheetCells)
                    throw Limits.Passed(
                        new(path),
                        "cells in the workbook",
                        Limits.SheetCells,
                        "Copy the table alone into a new workbook."
                    );
                var (text, numericRows) = (new StringBuilder(), 0);
                while (reader.Read())
                {
                    var row = Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader, column)).ToList();
                    numericRows +=
                        row.Count(cell => cell is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..]) > 1 ? 1 : 0;
                    text.AppendJoin('\t', row).Append('\n');
                }

                sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible", numericRows, text.ToString()));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            // The library lets through whatever its ZIP, XML and number parsers throw.
            throw new InputException(
                new(path),
                $"This is not a workbook that can be read: {fault.Message.TrimEnd('.')}.",
                "Save it again as .xlsx with no password, or as CSV."
            );
        }
    }

    private static string Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            DateTime date => date.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            TimeSpan time => Invariant($"{(int)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}"),
            double number when reader.GetNumberFormatString(column)?.EndsWith('%') == true => Invariant(
                $"{100 * number:G15}%"
            ),

            // A fourth decimal shows that the point does not mark thousands.
            double number => Invariant($"{number:R}") is var text
            && text is [.., '.', _, _, _]
            && !text.Contains('E', StringComparison.Ordinal)
                ? text + "0"
                : text,
            var other => Invariant($"{other}").ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '\''),
        };
}
