using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

internal enum TableKind
{
    Density,
    Elastic,
    Friction,
    Hardening,
    TensionCutoff,
    DruckerPrager,
    Permeability,
    SaturationFactor,
    Sorption,
}

/// <summary>A row of a material table, which takes more than one line if it has more than eight columns.</summary>
/// <param name="Place">Its first line.</param>
/// <param name="Values">Without the empty items at its end.</param>
internal readonly record struct TableRow(Place Place, double[] Values)
{
    public double this[int column] => column < Values.Length ? Values[column] : 0;
}

/// <summary>
/// A material option as rows of numbers: its own values, then the temperature, then the field variables.
/// </summary>
internal sealed class MaterialTable
{
    public const int ItemsPerLine = 8;

    private const int MostFields = 1000;

    private MaterialTable(Card card, TableKind kind, int ownColumns, int fields)
    {
        (Card, Kind, OwnColumns, Fields) = (card, kind, ownColumns, fields);
        var linesPerRow = (Columns + ItemsPerLine - 1) / ItemsPerLine;
        for (var first = 0; first < card.Data.Count; first += linesPerRow)
        {
            var last = Math.Min(first + linesPerRow, card.Data.Count) - 1;
            var values = new double[(last - first) * ItemsPerLine + card.Data[last].Items.Length];
            for (var i = 0; i < values.Length; i++)
            {
                var line = Math.Min(i / ItemsPerLine, last - first);
                values[i] = card.Data[first + line].Value(i - line * ItemsPerLine);
            }

            if (values.Length > 0)
                Rows.Add(new(card.Data[first].Place, values));
        }
    }

    public Card Card { get; }

    public TableKind Kind { get; }

    /// <summary>The number of columns before the temperature.</summary>
    public int OwnColumns { get; }

    /// <summary>The number of field variables.</summary>
    public int Fields { get; }

    public int Columns =>
        Kind is TableKind.SaturationFactor or TableKind.Sorption ? OwnColumns : OwnColumns + 1 + Fields;

    public List<TableRow> Rows { get; } = [];

    public bool IsStrength =>
        Kind is TableKind.Friction or TableKind.Hardening or TableKind.TensionCutoff or TableKind.DruckerPrager;

    /// <summary>Null unless the card is an option in a form whose columns are known.</summary>
    public static MaterialTable? Of(Card card)
    {
        (TableKind Kind, int Columns)? form = card.Keyword switch
        {
            "DENSITY" => (TableKind.Density, 1),
            "ELASTIC" when card.HasByDefault("TYPE", "ISOTROPIC") => (TableKind.Elastic, 2),
            "MOHRCOULOMB" => (TableKind.Friction, 2),
            "MOHRCOULOMBHARDENING" => (TableKind.Hardening, 2),
            "PLASTIC"
            or "DRUCKERPRAGERHARDENING" when card.HasByDefault("HARDENING", "ISOTROPIC") && !card.Mentions("RATE") => (
                TableKind.Hardening,
                2
            ),
            "TENSIONCUTOFF" => (TableKind.TensionCutoff, 2),
            "DRUCKERPRAGER" when card.HasByDefault("SHEARCRITERION", "LINEAR") && !card.Mentions("TESTDATA") => (
                TableKind.DruckerPrager,
                3
            ),
            "PERMEABILITY" when card.HasByDefault("TYPE", "ISOTROPIC") => (TableKind.Permeability, 2),
            "PERMEABILITY" when card.Has("TYPE", "SATURATION") => (TableKind.SaturationFactor, 2),
            "SORPTION"
                when card.HasByDefault("LAW", "TABULAR")
                    && (card.HasByDefault("TYPE", "ABSORPTION") || card.Has("TYPE", "EXSORPTION")) => (
                TableKind.Sorption,
                2
            ),
            _ => null,
        };
        return form is var (kind, columns) && card.Value("DEPENDENCIES", 0) is >= 0 and <= MostFields and var fields
            ? new(card, kind, columns, (int)fields)
            : null;
    }

    /// <summary>
    /// The span of the rows in a field variable, or in temperature for variable 0; null if they do not vary with it.
    /// </summary>
    public (double Least, double Most)? Span(int variable)
    {
        if (variable > Fields)
            return null;
        var (least, most) = (double.MaxValue, double.MinValue);
        foreach (var row in Rows)
            (least, most) = (Math.Min(least, row[OwnColumns + variable]), Math.Max(most, row[OwnColumns + variable]));
        return least < most ? (least, most) : null;
    }
}
