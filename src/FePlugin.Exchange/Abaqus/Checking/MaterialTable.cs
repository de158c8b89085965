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

    private MaterialTable(Card card, TableKind kind, int fields)
    {
        Card = card;
        Kind = kind;
        OwnColumns = OwnColumnsOf(kind);
        Fields = fields;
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
        var fields = card.Value("DEPENDENCIES", 0);
        return KindOf(card) is { } kind && fields is >= 0 and <= MostFields ? new(card, kind, (int)fields) : null;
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

    private static TableKind? KindOf(Card card) =>
        card.Keyword switch
        {
            "DENSITY" => TableKind.Density,
            "ELASTIC" when card.HasByDefault("TYPE", "ISOTROPIC") => TableKind.Elastic,
            "MOHRCOULOMB" => TableKind.Friction,
            "MOHRCOULOMBHARDENING" => TableKind.Hardening,
            "PLASTIC" or "DRUCKERPRAGERHARDENING" when IsPlainHardening(card) => TableKind.Hardening,
            "TENSIONCUTOFF" => TableKind.TensionCutoff,
            "DRUCKERPRAGER" when IsLinearCone(card) => TableKind.DruckerPrager,
            "PERMEABILITY" when card.HasByDefault("TYPE", "ISOTROPIC") => TableKind.Permeability,
            "PERMEABILITY" when card.Has("TYPE", "SATURATION") => TableKind.SaturationFactor,
            "SORPTION" when IsTabularBranch(card) => TableKind.Sorption,
            _ => null,
        };

    private static int OwnColumnsOf(TableKind kind) =>
        kind switch
        {
            TableKind.Density => 1,
            TableKind.DruckerPrager => 3,
            _ => 2,
        };

    private static bool IsPlainHardening(Card card) =>
        card.HasByDefault("HARDENING", "ISOTROPIC") && !card.Mentions("RATE");

    private static bool IsLinearCone(Card card) =>
        card.HasByDefault("SHEARCRITERION", "LINEAR") && !card.Mentions("TESTDATA");

    private static bool IsTabularBranch(Card card) =>
        card.HasByDefault("LAW", "TABULAR")
        && (card.HasByDefault("TYPE", "ABSORPTION") || card.Has("TYPE", "EXSORPTION"));
}
