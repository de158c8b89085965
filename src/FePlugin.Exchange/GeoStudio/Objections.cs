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
    public List<(Concern Concern, string Thing)> All { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Add(Concern concern, string thing) => All.Add((concern, thing));

    /// <summary>A tag in an engineer's words, with the tag itself.</summary>
    public static string Describe(string tag)
    {
        (string Part, string Words)[] meanings =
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
        return $"{meanings.FirstOrDefault(m => tag.Contains(m.Part, StringComparison.OrdinalIgnoreCase)).Words ?? "a setting that is not known"} ({tag})";
    }
}
