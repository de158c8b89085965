using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace FePlugin.Exchange.Text;

internal static class Markup
{
    /// <summary>The text with a replacement mark for each character that XML cannot hold, even escaped.</summary>
    public static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)
        );

    /// <summary>Writes UTF-8 with LF line ends on every system.</summary>
    public static void Write(XElement root, Stream stream)
    {
        using var writer = XmlWriter.Create(
            stream,
            new()
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
            }
        );
        root.Save(writer);
    }
}
