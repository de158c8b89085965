using System.Xml.Linq;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>Builds the parts of a page as trees of elements, so that no text can become markup.</summary>
internal static class Html
{
    /// <summary>An element; `div.card` gives it a class. It always gets an end tag, as HTML needs.</summary>
    public static XElement Tag(string name, params object?[] content)
    {
        var parts = name.Split('.');
        return new(
            parts[0],
            parts.Length > 1 ? new XAttribute("class", string.Join(' ', parts[1..])) : null,
            "",
            content.Select(c => c is string text ? Markup.Legal(text) : c)
        );
    }

    public static XElement Table(IEnumerable<string>? header, IEnumerable<IEnumerable<object?>> rows) =>
        Tag(
            "table",
            header is null ? null : Tag("thead", Tag("tr", header.Select(name => Tag("th", name)))),
            Tag("tbody", rows.Select(row => Tag("tr", row.Select(Cell))))
        );

    public static XElement List(string tag, IEnumerable<string> items) =>
        Tag(tag, items.Select(item => Tag("li", Prose(item))));

    /// <summary>A box of warnings; null if there are none.</summary>
    public static XElement? Warnings(IReadOnlyList<Notice> warnings) =>
        warnings.Count == 0
            ? null
            : Tag(
                "div.notice",
                Tag("strong", warnings.Count == 1 ? "Warning" : "Warnings"),
                List("ul", warnings.Select(warning => warning.ToString()))
            );

    /// <summary>A sentence as it is written for the terminal, with what stands in backticks set as code.</summary>
    public static IEnumerable<object> Prose(string text) =>
        text.Split('`') is var parts && parts.Length % 2 == 1
            ? parts.Select((part, i) => i % 2 == 1 ? Tag("code", part) : (object)Markup.Legal(part))
            : [Markup.Legal(text)];

    // A number is not to be parted from its unit, nor a short label squeezed by a long neighbour.
    private static XElement Cell(object? content) =>
        Tag(content is string { Length: <= 14 } ? "td.short" : "td", content);
}
