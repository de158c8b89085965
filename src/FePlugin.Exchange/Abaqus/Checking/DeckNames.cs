using FePlugin.Exchange.Meshes;

namespace FePlugin.Exchange.Abaqus.Checking;

internal enum NameKind
{
    NodeSet,
    ElementSet,
    Surface,
}

/// <summary>
/// The names of a deck's sets and surfaces. They are taken from the keyword lines alone, so they are known even when
/// the mesh is not.
/// </summary>
internal sealed class DeckNames
{
    private readonly Dictionary<string, Level> instances = new(NameComparer.Instance);
    private readonly HashSet<NameKind> parametric = [];
    private readonly string? assembly;

    public DeckNames(DeckOutline outline)
    {
        var parts = new Dictionary<string, Level>(NameComparer.Instance);
        var level = Top;
        foreach (var card in outline.Cards)
        {
            level = card.Keyword switch
            {
                "PART" => parts[card["NAME"] ?? ""] = new(null),
                "INSTANCE" => instances[card["NAME"] ?? ""] = new(parts.GetValueOrDefault(card["PART"] ?? "")),
                "ENDPART" or "ENDINSTANCE" or "ENDASSEMBLY" or "STEP" => Top,
                _ => level,
            };
            Cards.Add((card, level));
            if (Defined(card) is (var kind, { } name))
            {
                level.Add(kind, name);
                if (name.IsParameter())
                    parametric.Add(kind);
            }
        }

        assembly = outline.All("ASSEMBLY").FirstOrDefault()?["NAME"];
    }

    /// <summary>The names outside parts and instances.</summary>
    public Level Top { get; } = new(null);

    /// <summary>Every card, with the level that it stands on.</summary>
    public List<(Card Card, Level Level)> Cards { get; } = [];

    /// <summary>The set or surface that a card defines, if any.</summary>
    public static (NameKind Kind, string? Name) Defined(Card card) =>
        card.Keyword switch
        {
            "NODE" or "NSET" or "NGEN" or "NFILL" => (NameKind.NodeSet, card["NSET"]),
            "NCOPY" => (NameKind.NodeSet, card["NEWSET"]),
            "ELEMENT" or "ELSET" or "ELGEN" => (NameKind.ElementSet, card["ELSET"]),
            "ELCOPY" => (NameKind.ElementSet, card["NEWSET"]),
            "SURFACE" or "SURFACEDEFINITION" => (NameKind.Surface, card["NAME"]),
            _ => default,
        };

    /// <summary>
    /// Whether a name, which may be `Instance.Name` or `Assembly.Instance.Name`, is defined or might be.
    /// </summary>
    public bool Resolves(NameKind kind, string name, Level level)
    {
        if (name.IsParameter() || parametric.Contains(kind) || level.Has(kind, name))
            return true;
        if (name.Split('.', 2) is not [var outer, var inner])
            return false;
        if (instances.TryGetValue(outer, out var instance))
            return instance.Has(kind, inner) || inner.All(char.IsAsciiDigit);
        return NameComparer.Instance.Equals(outer, assembly) && Resolves(kind, inner, Top);
    }

    /// <summary>An instance that has a set or surface of this name.</summary>
    public string? Owner(NameKind kind, string name) =>
        instances.FirstOrDefault(instance => instance.Value.Has(kind, name)).Key;

    /// <summary>The names of a part, of the top level, or of an instance, which also has those of its part.</summary>
    internal sealed class Level(Level? part)
    {
        private readonly HashSet<string>[] names =
        [
            .. Enum.GetValues<NameKind>().Select(_ => new HashSet<string>(NameComparer.Instance)),
        ];

        public void Add(NameKind kind, string name) => names[(int)kind].Add(name);

        public bool Has(NameKind kind, string name) => names[(int)kind].Contains(name) || part?.Has(kind, name) == true;
    }
}
