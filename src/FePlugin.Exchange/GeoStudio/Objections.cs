using FePlugin.Notices;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>The part of a project that an objection concerns. A study that replaces that part is free of it.</summary>
internal enum Concern
{
    /// <summary>Nothing can be done with the project.</summary>
    Model,

    /// <summary>Only GeoStudio itself can solve it.</summary>
    Loads,
    Water,
    Suction,
    Search,
    Method,
}

/// <summary>
/// What a project holds that the built-in solvers cannot model, and what they model a little differently.
/// </summary>
internal sealed class Objections
{
    private static readonly (string Part, string Words)[] Meanings =
    [
        ("Reinf", "reinforcement"),
        ("Surcharge", "a surcharge"),
        ("PressureLine", "a surcharge"),
        ("Seismic", "a seismic load"),
        ("Load", "a point or line load"),
        ("TensionCrack", "a tension crack"),
        ("PartialFactor", "partial factors"),
        ("Optimi", "optimised slip surfaces"),
        ("Climate", "a climate boundary"),
        ("Staged", "a staged analysis"),
    ];

    public List<(Concern Concern, string Thing)> All { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public void Add(Concern concern, string thing) => All.Add((concern, thing));

    /// <summary>A tag in an engineer's words, with the tag itself.</summary>
    public static string Describe(string tag) => $"{Meaning(tag)} ({tag})";

    /// <summary>A tag in an engineer's words.</summary>
    public static string Meaning(string tag) =>
        Array.Find(Meanings, meaning => tag.Contains(meaning.Part, StringComparison.OrdinalIgnoreCase)).Words
        ?? "a setting that is not known";
}
