using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace FePlugin.Cli.Tests.Files;

/// <summary>Damages a file in a few places, in ways that often get past the first checks of its parser.</summary>
internal sealed partial class Mutator(int seed)
{
    private static readonly string[] Numbers =
    [
        "0",
        "-1",
        "1",
        "2",
        "3",
        "0.5",
        "1e-300",
        "1e308",
        "-1e14",
        "99999999",
        "2147483647",
        "-2147483648",
        "99999999999999999999",
        "NaN",
        "inf",
        "1,5",
        "",
        "٣",
    ];
    private static readonly string[] Marks =
    [
        "\"",
        "'",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\0",
        "[",
        "]",
        "{",
        "}",
        "*",
        "=",
        "<",
        ">",
        "&",
        "\\",
        "#",
        "$",
        "%",
        ".",
        "-",
        "黏",
        "“",
        "\\U+D800",
    ];

    private readonly Random random = new(seed);

    public byte[] Damage(byte[] bytes)
    {
        if (bytes is [0x50, 0x4B, ..] && random.Next(5) > 0)
            return DamageEntry(bytes);

        // Latin-1 keeps every byte as one character.
        var text = Encoding.Latin1.GetString(bytes);
        for (var count = 1 + random.Next(3); count > 0 && text.Length > 0; count--)
            text = Change(text);
        return Encoding.Latin1.GetBytes(text);
    }

    [GeneratedRegex(@"-?[0-9][0-9.]*([eEdD][-+]?[0-9]+)?")]
    private static partial Regex Number();

    private string Pick(string[] choices) =>
        Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(choices[random.Next(choices.Length)]));

    private string Change(string text)
    {
        var at = random.Next(text.Length);
        var (number, other) = (Number().Match(text, at), Number().Match(text, random.Next(text.Length)));
        var (start, end) = (text.LastIndexOf('\n', at) + 1, at);
        for (var lines = 1 + random.Next(4); lines > 0 && end < text.Length; lines--)
            end = text.IndexOf('\n', end) is >= 0 and var next ? next + 1 : text.Length;
        return random.Next(12) switch
        {
            < 3 => text.Remove(number.Index, number.Length).Insert(number.Index, Pick(Numbers)),
            < 6 => text.Remove(number.Index, number.Length).Insert(number.Index, other.Value),
            6 => text.Remove(start, end - start),
            7 => text.Insert(text.LastIndexOf('\n', random.Next(text.Length)) + 1, text[start..end]),
            8 => text.Insert(at, string.Concat(Enumerable.Repeat(Pick(Marks), random.Next(8) == 0 ? 3000 : 1))),
            9 => text.Remove(at, 1).Insert(at, ((char)random.Next(256)).ToString()),
            10 => text.Remove(at, Math.Min(text.Length - at, 1 + random.Next(30))),
            _ => text[..at],
        };
    }

    private byte[] DamageEntry(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        var models = archive.Entries.Where(entry => entry.Name.EndsWith(".xml", StringComparison.Ordinal)).ToList();
        var chosen =
            random.Next(2) == 0
                ? models[random.Next(models.Count)]
                : archive.Entries[random.Next(archive.Entries.Count)];
        return Made.Zip(
            archive.Entries.Select(entry =>
            {
                using var content = new MemoryStream();
                using (var stream = entry.Open())
                    stream.CopyTo(content);
                return (entry.FullName, entry == chosen ? Damage(content.ToArray()) : content.ToArray());
            })
        );
    }
}
