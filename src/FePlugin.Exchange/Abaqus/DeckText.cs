using System.Globalization;
using System.Text;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Lines of a deck, within the limits that ABAQUS and CalculiX put on numbers and on items in a line.
/// </summary>
internal sealed class DeckText(string newLine = "\n")
{
    private readonly StringBuilder text = new();

    /// <summary>Twelve digits keep a number within the 20 characters that are read.</summary>
    public static string Number(double value) => (value + 0.0).ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>A user's text as one short line of plain ASCII that cannot be taken for a keyword.</summary>
    public static string Plain(string words) =>
        string.Concat(words.Take(70).Select(c => c is >= ' ' and <= '~' and not ('*' or ',') ? c : ' ')).Trim();

    public DeckText Line(string line)
    {
        text.Append(line).Append(newLine);
        return this;
    }

    /// <summary>Lines of a user's deck, as they were written.</summary>
    public DeckText Lines(List<DataLine> lines)
    {
        foreach (var line in lines)
            Line(line.Text);
        return this;
    }

    /// <summary>A data line of numbers; null leaves an item empty.</summary>
    public DeckText Row(params ReadOnlySpan<double?> items)
    {
        for (var i = 0; i < items.Length; i++)
            text.Append(i > 0 ? ", " : "").Append(items[i] is { } item ? Number(item) : "");
        return Line("");
    }

    /// <summary>A data line that starts with a label or a set.</summary>
    public DeckText Row(string first, params ReadOnlySpan<double?> items)
    {
        text.Append(first).Append(", ");
        return Row(items);
    }

    public DeckText Set(string keyword, string name, IEnumerable<string> members)
    {
        Line($"*{keyword}, {keyword}={name}");
        foreach (var some in members.Chunk(8))
            Line(string.Join(", ", some));
        return this;
    }

    public DeckText Set(string keyword, string name, IEnumerable<int> members) =>
        Set(keyword, name, members.Select(m => m.ToString(CultureInfo.InvariantCulture)));

    public DeckText Append(string lines)
    {
        text.Append(lines);
        return this;
    }

    public override string ToString() => text.ToString();
}
