using System.Text;
using System.Xml;
using System.Xml.Linq;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Reports;

/// <summary>Builds a page as a tree of elements, so that no text can become markup.</summary>
internal static class Html
{
    /// <summary>An element; `div.card` gives it a class. It always gets an end tag, as HTML needs.</summary>
    public static XElement Tag(string name, params object?[] content)
    {
        var parts = name.Split('.');
        return new(parts[0], parts.Length > 1 ? new XAttribute("class", string.Join(' ', parts[1..])) : null, "", content.Select(c => c is string text ? Markup.Legal(text) : c));
    }

    public static XElement Table(IEnumerable<string>? header, IEnumerable<IEnumerable<object?>> rows) => Tag(
        "table", header is null ? null : Tag("thead", Tag("tr", header.Select(name => Tag("th", name)))), Tag("tbody", rows.Select(row => Tag("tr", row.Select(cell => Tag("td", cell))))));

    public static XElement List(string tag, IEnumerable<string> items) => Tag(tag, items.Select(item => Tag("li", item)));

    /// <summary>Writes a whole page, which needs no other file and may fetch nothing.</summary>
    public static void WritePage(Stream stream, string title, params object?[] body)
    {
        using var style = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        var head = Tag(
            "head", new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement("meta", new XAttribute("http-equiv", "Content-Security-Policy"), new XAttribute("content", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")),
            new XElement("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width, initial-scale=1")),
            new XElement("link", new XAttribute("rel", "icon"), new XAttribute("href", "data:,")), Tag("title", title), Tag("style", style.ReadToEnd()));
        stream.Write("<!DOCTYPE html>\n"u8);
        using var writer = XmlWriter.Create(stream, new() { Encoding = new UTF8Encoding(false), OmitXmlDeclaration = true, NewLineChars = "\n" });
        Tag("html", new XAttribute("lang", "en"), head, Tag("body", Tag("main", body))).WriteTo(writer);
    }
}
