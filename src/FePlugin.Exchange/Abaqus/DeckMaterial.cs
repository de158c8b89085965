using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Abaqus;

/// <summary>A *MATERIAL card and the cards that belong to it.</summary>
internal sealed record DeckMaterial(Card Head, List<Card> Cards)
{
    // A material runs to the first keyword that is not one of its own.
    private static readonly string[] Behaviours =
    [
        "DENSITY",
        "ELASTIC",
        "POROUS",
        "MOHRCOULOMB",
        "TENSIONCUTOFF",
        "DRUCKERPRAGER",
        "CAP",
        "CLAY",
        "PLASTIC",
        "PERMEABILITY",
        "SORPTION",
        "GEL",
        "MOISTURESWELLING",
        "EXPANSION",
        "CONDUCTIVITY",
        "SPECIFICHEAT",
        "LATENTHEAT",
        "DAMPING",
        "DEPVAR",
        "USERMATERIAL",
        "USERDEFINEDFIELD",
        "USEROUTPUTVARIABLES",
        "CREEP",
        "RATEDEPENDENT",
        "TRIAXIALTESTDATA",
        "HYPERELASTIC",
        "HYPOELASTIC",
        "VISCOELASTIC",
        "CONCRETE",
        "DAMAGE",
        "SOFTROCK",
        "NOTENSION",
        "NOCOMPRESSION",
        "FAILURERATIOS",
        "TENSIONSTIFFENING",
        "POTENTIAL",
    ];

    public string Name => Head["NAME"] ?? "";

    public Card? this[string keyword] => Cards.Find(card => card.Keyword == keyword);

    public static Dictionary<string, DeckMaterial> Of(Deck deck)
    {
        var materials = new Dictionary<string, DeckMaterial>(NameComparer.Instance);
        DeckMaterial? open = null;
        foreach (var card in deck.Cards)
        {
            if (card.Keyword == "MATERIAL")
                open = materials[card["NAME"] ?? ""] = new(card, []);
            else if (Behaviours.Any(start => card.Keyword.StartsWith(start, StringComparison.Ordinal)))
                open?.Cards.Add(card);
            else
                open = null;
        }

        return materials;
    }

    /// <summary>
    /// Its tables of strength against a variable, 0 being temperature: cohesion or yield stress, and the tangent of the
    /// friction angle.
    /// </summary>
    public IEnumerable<List<(double Variable, double Strength)>> StrengthTables(int variable)
    {
        foreach (
            var card in Cards.Where(c =>
                c.Keyword is "MOHRCOULOMB" or "MOHRCOULOMBHARDENING" or "PLASTIC" or "DRUCKERPRAGERHARDENING"
            )
        )
        {
            if (
                variable > 0
                && !(Numbers.TryParse(card["DEPENDENCIES"], out int dependencies) && dependencies >= variable)
            )
                continue;
            var isAngle = card.Keyword == "MOHRCOULOMB";
            List<(double Variable, double Strength)> rows =
            [
                .. card
                    .Data.Where(line => line.Items.Length > 0 && (isAngle || line.Number(1) == 0))
                    .Select(line =>
                        (
                            line.Number(2 + variable),
                            isAngle ? Math.Tan(double.DegreesToRadians(line.Number(0))) : line.Number(0)
                        )
                    )
                    .DistinctBy(row => row.Item1)
                    .Order(),
            ];
            if (rows.Count > 1 && rows[0].Strength > rows[^1].Strength)
                yield return rows;
        }
    }
}
