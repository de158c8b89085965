using System.Collections;
using System.Globalization;
using System.Resources;

namespace FePlugin.Notices;

/// <summary>
/// The wording of every notice in one language: a folder of .restext files, with a composite format for each code.
/// </summary>
/// <remarks>
/// Beside .NET's own formats for numbers, an argument may take one of these:
/// <list type="bullet">
/// <item>`percent`, `factor`, `digits`, `digits 2`: as in <see cref="Numerals"/>.</item>
/// <item>`count element`: "1 element", "1,200 elements".</item>
/// <item>`one has|have`: the first words for a count of 1, and otherwise the second.</item>
/// <item>`list`, `list or`, `list or 4`: as in <see cref="Wording.List"/>.</item>
/// </list>
/// </remarks>
internal sealed class Catalogue : IFormatProvider, ICustomFormatter
{
    private readonly Dictionary<string, string> formats = [];

    private Catalogue(string language)
    {
        var assembly = typeof(Catalogue).Assembly;
        foreach (var name in assembly.GetManifestResourceNames())
        {
            if (!name.StartsWith($"{language}.", StringComparison.Ordinal))
                continue;
            using var reader = new ResourceReader(assembly.GetManifestResourceStream(name)!);
            foreach (DictionaryEntry entry in reader)
                formats.Add((string)entry.Key, (string)entry.Value!);
        }
    }

    public static Catalogue English => field ??= new("English");

    /// <summary>By code.</summary>
    public IReadOnlyDictionary<string, string> Formats => formats;

    public string Say(Notice notice) => string.Format(this, formats[notice.Code], [.. notice.Arguments]).TrimEnd();

    /// <summary>Null for a notice that another release stored, if this one has no entry that fits it.</summary>
    public string? TrySay(Notice notice)
    {
        try
        {
            return Say(notice);
        }
        catch (Exception fault) when (fault is KeyNotFoundException or FormatException or InvalidCastException)
        {
            return null;
        }
    }

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        Format(format ?? "", arg);

    private static double? Number(object? argument) =>
        argument is null ? null : Convert.ToDouble(argument, CultureInfo.InvariantCulture);

    private string Format(string format, object? argument) =>
        (format.Split(' ', 2), argument) switch
        {
            (["percent"], _) => Numerals.Percent(Number(argument)),
            (["factor"], _) => Numerals.Factor(Number(argument)),
            (["digits"], _) => Numerals.Digits(Number(argument)),
            (["digits", var digits], _) => Numerals.Digits(
                Number(argument),
                int.Parse(digits, CultureInfo.InvariantCulture)
            ),
            (["count", var noun], long count) => Wording.Count(count, noun),
            (["one", var forms], long count) => forms.Split('|')[count == 1 ? 0 : 1],
            (["list", ..], object?[] items) => List(items, format.Split(' ')),
            (_, Notice inner) => Say(inner),
            (_, IFormattable number) => number.ToString(format, CultureInfo.InvariantCulture),
            _ => (string?)argument ?? "",
        };

    private string List(object?[] items, string[] options)
    {
        var conjunction = options.Contains("or") ? "or" : "and";
        var most = int.TryParse(options[^1], CultureInfo.InvariantCulture, out var given) ? given : Wording.MostListed;
        return Wording.List(items.Select(item => Format("", item)), conjunction, most);
    }
}
