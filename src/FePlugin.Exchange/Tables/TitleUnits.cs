using System.Text.RegularExpressions;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Tables;

/// <summary>
/// The units that a table's titles and notes state, as in `Unit: ft` or `Distances in m, levels in cm`.
/// </summary>
internal sealed partial class TitleUnits
{
    // Longer lines are prose or damage, and later ones are no longer titles.
    private const int LongestLine = 400,
        MostLines = 300;

    // As many as `m above mean sea level` has.
    private const int MostWords = 5;

    private const int LongestInitials = 3;

    private static readonly (Subject Subject, string Words)[] Subjects =
    [
        (Subject.Across, @"\bx\b|distance|chainage|station(s|ing)?\W*$|offset|horizontal|abstand|距|桩号|里程"),
        (Subject.Up, @"\b[yz]\b|\brl\b|elev|level|height|stage|head|depth|vertical|höhe|pegel|高|水位|深"),
        (Subject.Rain, "rain|precip|prcp|intensity|niederschlag|雨|降水"),
        (Subject.Time, @"time|elapsed|duration|^(t|days?|hours?)$|zeit|时间"),
        (Subject.Suction, "suction|head|pressure|potential|吸力"),
        (Subject.Other, "diameter|radius|area|size|width|accuracy|precision|resolution|snow|wind|evapor"),
    ];

    private readonly List<string> lines;
    private readonly List<Statement> statements;

    public TitleUnits(IEnumerable<string> titles)
    {
        lines = [.. titles.Where(line => line.Length <= LongestLine).Take(MostLines)];
        statements = [.. lines.SelectMany(Statements)];
    }

    /// <summary>What a title, or a column's heading, speaks of.</summary>
    [Flags]
    private enum Subject
    {
        None = 0,
        Across = 1,
        Up = 2,
        Rain = 4,
        Time = 8,
        Suction = 16,
        Other = 32,
    }

    public IReadOnlyList<string> Lines => lines;

    public bool Any => statements.Count > 0;

    /// <summary>
    /// A title that speaks of units, or of a length other than the metre, whether or not it was read.
    /// </summary>
    public string? Hint => lines.Find(line => Hints().IsMatch(line));

    /// <summary>Whether a line cut at its blanks is a statement of units, and not a row of headings.</summary>
    public static bool IsSentence(string line) => Sentence().IsMatch(line);

    /// <summary>
    /// The different units of these quantities that could be meant for a column with this name. Those that are stated
    /// for its own kind of value come before those that are stated for the whole table.
    /// </summary>
    public List<string> For(string name, Quantity[] quantities)
    {
        var subject = SubjectOf(name);
        var fitting = statements.FindAll(s => quantities.Any(quantity => quantity.FactorOf(s.Unit) is not null));
        var own = fitting.FindAll(s => (s.Subject & subject) != 0);
        if (own.Count == 0)
            own = fitting.FindAll(s => s.Subject == Subject.None || (subject == Subject.None && IsOfValues(s.Subject)));
        var units = own.Select(s => s.Unit);
        return [.. units.DistinctBy(unit => string.Join(' ', quantities.Select(quantity => quantity.FactorOf(unit))))];
    }

    /// <summary>
    /// The unit of a USGS column such as `69928_00065`, from its comment `# 69928 00065 Gage height, feet`.
    /// </summary>
    public string? OfParameter(string heading)
    {
        if (!Parameter().IsMatch(heading))
            return null;
        var codes = heading.Split('_');
        var line = lines.Find(line => !codes.Except(line.Split(' ')).Any());
        var unit = line?.Split('(')[0].Split(',')[^1].Trim();
        return unit is not null && Quantity.IsUnit(unit) ? unit : null;
    }

    private static bool IsOfValues(Subject subject) => !subject.HasFlag(Subject.Other) && subject != Subject.Across;

    private static Subject SubjectOf(string words) =>
        Subjects
            .Where(s => Regex.IsMatch(words.Trim(), s.Words, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
            .Aggregate(Subject.None, (all, s) => all | s.Subject);

    private static IEnumerable<Statement> Statements(string line)
    {
        var clauseStart = 0;
        var isList = false;
        foreach (Match lead in Lead().Matches(line))
        {
            var isLabelled = lead.Groups["label"].Success;
            isList |= isLabelled;
            var rest = line[(lead.Index + lead.Length)..];
            if (lead.Index < clauseStart || LeadingUnit(rest) is not { } unit)
                continue;

            // `Altitude (ft): 1200` gives the unit of its own number, and `Levels, in feet` is read at its `in`.
            var after = rest[unit.Length..];
            var isWord = unit == "in" && after.TrimStart() is [var next, ..] && char.IsLetter(next);
            if (isWord || OwnNumber().IsMatch(after))
                continue;
            var subject = SubjectOf(line[clauseStart..lead.Index]);
            clauseStart = lead.Index + lead.Length + unit.Length;
            if (isList || (IsPlainlyUnit(unit, subject) && !MayBeName(unit, subject, lead.Value.Trim())))
                yield return new(unit, subject);
        }
    }

    // `Reading(s)`, `Figure 3 (d)`, `Daily level (min)` and `Section (M)` state no unit.
    private static bool IsPlainlyUnit(string unit, Subject subject) =>
        Quantity.Time.FactorOf(unit) is not null ? subject.HasFlag(Subject.Time) : unit != "M";

    // As in `Drawn by: CM` and `Rain at Muncie, IN`.
    private static bool MayBeName(string unit, Subject subject, string lead)
    {
        var isAbbreviation = unit.Length <= LongestInitials && char.IsUpper(unit[0]) && unit is not ("MPa" or "GPa");
        if (!isAbbreviation || lead.Equals("in", StringComparison.OrdinalIgnoreCase))
            return false;
        return subject == Subject.None || (unit is "IN" or "PA" && lead is not ("(" or "["));
    }

    private static string? LeadingUnit(string text)
    {
        var clause = text.Split([')', ']', ',', ';', '(', '、'])[0];
        var words = clause.Split(' ');
        for (var count = Math.Min(words.Length, MostWords); count > 0; count--)
        {
            var unit = string.Join(' ', words[..count]).TrimEnd('.', '。', ' ');
            if (Quantity.IsUnit(unit))
                return unit;
        }

        return null;
    }

    // What may stand before a unit.
    [GeneratedRegex(
        @"((?<label>\bunits?\b|单位为?|\beinheit(en)?\b|\bunités?\b|\bunidad(es)?\b)[ :=]*|\b(in|en|are) |[(\[,;:=、]|以) *",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Lead();

    [GeneratedRegex(@"^[)\]]?[ :=,]*[-+]?[0-9][0-9.,]*( |$)")]
    private static partial Regex OwnNumber();

    [GeneratedRegex(@"\bunits?\s*[:=]|^\W*units?\s+\S+$|单位|^\W*all\b|s in \w+\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Sentence();

    [GeneratedRegex(
        @"\b(units?|ft|feet|foot|inch(es)?|yards?|yd|[cm]m|(centi|milli)met\w+|imperial)\b|单位|英尺|厘米|毫米",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Hints();

    [GeneratedRegex("^[0-9]+_[0-9]{5}(_[0-9]{5})?$")]
    private static partial Regex Parameter();

    private sealed record Statement(string Unit, Subject Subject);
}
