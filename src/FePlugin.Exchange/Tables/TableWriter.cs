using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// Writes CSV that is the same in every culture, and that a spreadsheet takes as data and never as formulas.
/// </summary>
internal sealed class TableWriter : IDisposable
{
    private readonly CsvWriter csv;

    /// <summary>Starts a table.</summary>
    /// <param name="stream">Where it goes; left open.</param>
    /// <param name="header">The names of its columns.</param>
    /// <param name="texts">
    /// The users' texts that it will hold. Excel needs a byte-order mark if any is not ASCII; scripts are better off
    /// without one.
    /// </param>
    public TableWriter(Stream stream, IEnumerable<string> header, IEnumerable<string> texts)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !texts.All(text => Ascii.IsValid(text)));
        csv = new(
            new StreamWriter(stream, encoding, 1 << 16, leaveOpen: true),
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }
        );
        foreach (var name in header)
            Text(name);
        EndRow();
    }

    public TableWriter Text(string? text)
    {
        csv.WriteField(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text ?? "");
        return this;
    }

    public TableWriter Number(double? value)
    {
        csv.WriteField(Numbers.Nine(value), shouldQuote: false);
        return this;
    }

    public void EndRow() => csv.NextRecord();

    public void Dispose() => csv.Dispose();
}
