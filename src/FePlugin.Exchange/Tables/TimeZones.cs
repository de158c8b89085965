using System.Globalization;
using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Tables;

/// <summary>How far ahead of UTC a clock is, from an offset or a zone's short name.</summary>
internal static partial class TimeZones
{
    // CST and BST have other meanings too. These are those of the USGS and of British gauges.
    private static readonly Dictionary<string, TimeSpan> Named = new (double Hours, string Names)[]
    {
        (-10, "HST"),
        (-9, "AKST"),
        (-8, "PST AKDT"),
        (-7, "MST PDT"),
        (-6, "CST MDT"),
        (-5, "EST CDT"),
        (-4, "AST EDT"),
        (-3, "ADT"),
        (0, "Z UT UTC GMT WET 世界时"),
        (1, "CET MEZ BST WEST"),
        (2, "CEST MESZ EET SAST"),
        (3, "EEST MSK"),
        (8, "HKT SGT AWST BJT 北京时 北京时间"),
        (9, "JST KST"),
        (9.5, "ACST"),
        (10, "AEST"),
        (10.5, "ACDT"),
        (11, "AEDT"),
        (12, "NZST"),
        (13, "NZDT"),
    }
        .SelectMany(zone => Words.Of(zone.Names).Select(name => (name, TimeSpan.FromHours(zone.Hours))))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if the text is empty.</summary>
    /// <exception cref="InputException">It is no zone that is known.</exception>
    public static TimeSpan? Read(string text, Place place)
    {
        if (text.Length == 0)
            return null;
        return Parse(text)
            ?? throw new InputException(
                place,
                $"The time zone `{text}` is not known.",
                "Give its offset from UTC, as +05:30, or remove it."
            );
    }

    /// <summary>The zone in a heading such as `Time (UTC+8)` or `date_gmt`; null if it names none.</summary>
    public static TimeSpan? InHeading(string heading) =>
        Word().Matches(heading).Select(word => Parse(word.Value)).FirstOrDefault(zone => zone is not null);

    public static string Text(TimeSpan zone) =>
        zone == TimeSpan.Zero ? "UTC" : Invariant($"UTC{(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\\:mm}");

    private static TimeSpan? Parse(string text)
    {
        if (Named.TryGetValue(text, out var named))
            return named;
        if (Offset().Match(text) is not { Success: true } match)
            return null;
        int Part(string name) => int.Parse("0" + match.Groups[name].Value, CultureInfo.InvariantCulture);
        var size = new TimeSpan(Part("h"), Part("m"), 0);
        return match.Groups["sign"].Value == "-" ? -size : size;
    }

    [GeneratedRegex("^(UTC|GMT)? ?(?<sign>[-+]?)(?<h>0?[0-9]|1[0-4])(:?(?<m>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Offset();

    [GeneratedRegex(@"(UTC|GMT) ?[-+][0-9:]+|\p{L}{2,}", RegexOptions.IgnoreCase)]
    private static partial Regex Word();
}
