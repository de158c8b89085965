using System.Text;
using System.Xml.Linq;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Presentation.Figures;

/// <summary>A finished picture. It is built as XML, so a user's text in it stays text.</summary>
internal sealed class Svg
{
    private const string Font =
        "'Segoe UI', Helvetica, Arial, 'Microsoft YaHei', 'PingFang SC', 'Noto Sans CJK SC', sans-serif";

    public Svg(double width, double height, params object?[] content)
    {
        (Width, Height) = (Math.Ceiling(width), Math.Ceiling(height));
        Root = Element(
            "svg",
            [
                ("width", Width),
                ("height", Height),
                ("viewBox", Invariant($"0 0 {Width} {Height}")),
                ("font-family", Font),
                ("font-size", 12),
            ],
            Element("rect", [("width", Width), ("height", Height), ("fill", "#fff")]),
            content
        );
    }

    public static XNamespace Namespace { get; } = "http://www.w3.org/2000/svg";

    public double Width { get; }

    public double Height { get; }

    public XElement Root { get; }

    public static XElement Element(string name, (string Name, object? Value)[] attributes, params object?[] content) =>
        new(
            Namespace + name,
            attributes
                .Where(a => a.Value is not null)
                .Select(a => new XAttribute(a.Name, a.Value is double number ? Math.Round(number, 2) : a.Value!)),
            content
        );

    public static XElement Text(double x, double y, string text, string anchor = "start", string? weight = null) =>
        Element(
            "text",
            [("x", x), ("y", y), ("text-anchor", anchor), ("fill", Palette.Ink), ("font-weight", weight)],
            Markup.Legal(text)
        );

    /// <summary>
    /// A generous guess at the width of text: Chinese characters are square, and others about half as wide.
    /// </summary>
    public static double WidthOf(string text, double size = 12) => size * text.Sum(c => c >= 0x2E80 ? 1.0 : 0.57);

    /// <summary>Text that fits a width. It loses its middle, since long names mostly differ at an end.</summary>
    public static string Fit(string text, double width)
    {
        if (WidthOf(text) <= width)
            return text;
        string Half(IEnumerable<Rune> letters, bool backwards)
        {
            var room = (width - WidthOf("…")) / 2;
            var kept = letters.TakeWhile(letter => (room -= WidthOf(letter.ToString())) >= 0).ToList();
            return string.Concat(backwards ? Enumerable.Reverse(kept) : kept);
        }

        var start = Half(text.EnumerateRunes(), backwards: false);
        var end = Half(text.EnumerateRunes().Reverse(), backwards: true);
        return $"{start}…{end}";
    }

    /// <summary>Pictures one below another.</summary>
    public static Svg Stack(IReadOnlyList<Svg> panels) =>
        new(
            panels.Max(p => p.Width),
            panels.Sum(p => p.Height),
            panels.Select(
                (panel, i) =>
                    Element(
                        "g",
                        [("transform", Invariant($"translate(0 {panels.Take(i).Sum(p => p.Height)})"))],
                        panel.Root.Elements()
                    )
            )
        );

    public void ToFile(Stream stream) => Markup.Write(Root, stream);
}
