using System.Text;
using System.Xml;
using System.Xml.Linq;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Storage;
using static FePlugin.Studies.Presentation.Reports.Html;

namespace FePlugin.Studies.Presentation.Reports;

/// <summary>`report.html`, which needs no other file and may fetch nothing, and `figures/`.</summary>
/// <param name="folder">Where they go.</param>
/// <param name="title">The page's heading.</param>
internal sealed class ReportPage(string folder, string title)
{
    public Gallery Gallery { get; } = new(Path.Combine(folder, RunFolder.Figures));

    /// <summary>What the footer adds to the name and version of FePlugin.</summary>
    public string Provenance { get; init; } = "";

    /// <summary>Draws the figures of the body, so many at a time, and writes the page.</summary>
    public void Write(object?[] body, int? jobs = null)
    {
        var main = Tag(
            "main",
            Tag("h1", title),
            body,
            Tag("footer", $"Written by FePlugin {Product.Version}{Provenance}.")
        );
        Gallery.Draw(jobs ?? Environment.ProcessorCount);
        AtomicFile.Write(Path.Combine(folder, RunFolder.Report), stream =>
        {
            stream.Write("<!DOCTYPE html>\n"u8);
            using var writer = XmlWriter.Create(
                stream,
                new()
                {
                    Encoding = new UTF8Encoding(false),
                    OmitXmlDeclaration = true,
                    NewLineChars = "\n",
                }
            );
            Tag("html", new XAttribute("lang", "en"), Head(), Tag("body", main)).WriteTo(writer);
        });
    }

    private XElement Head()
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return Tag(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            new XElement(
                "meta",
                new XAttribute("http-equiv", "Content-Security-Policy"),
                new XAttribute("content", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")
            ),
            new XElement(
                "meta",
                new XAttribute("name", "viewport"),
                new XAttribute("content", "width=device-width, initial-scale=1")
            ),
            new XElement("link", new XAttribute("rel", "icon"), new XAttribute("href", "data:,")),
            Tag("title", title),
            Tag("style", style.ReadToEnd())
        );
    }
}
