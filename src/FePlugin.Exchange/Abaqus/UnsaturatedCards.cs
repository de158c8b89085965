using FePlugin.Retention;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// A retention curve as *SORPTION and *PERMEABILITY, TYPE=SATURATION, to follow a material's saturated *PERMEABILITY.
/// </summary>
internal static class UnsaturatedCards
{
    /// <summary>The cards, in a deck that has <paramref name="stress"/> of its units in one kPa.</summary>
    /// <remarks>
    /// ABAQUS takes its saturation for both the effective stress and the default conductivity, so the table holds Se.
    /// It may not fall below 0.01.
    /// </remarks>
    public static string Of(RetentionCurve curve, double stress = 1)
    {
        var rows = new List<(double Suction, double Se, double K)> { (0, 1, 1) };
        for (var suction = curve.Scale / 50; suction < 1e6 && rows[^1].Se > 0.0101; suction *= 1.05)
        {
            var (se, k) = (
                Math.Round(Math.Max(0.01, curve.Saturation(suction)), 6),
                Math.Max(curve.Conductivity(suction), 1e-8)
            );
            if (
                se < rows[^1].Se
                && (
                    rows[^1].Se - se > 0.03
                    || k < rows[^1].K / 3
                    || suction > 3 * Math.Max(rows[^1].Suction, curve.Scale / 10)
                )
            )
                rows.Add(
                    (
                        double.Parse(Invariant($"{suction:G5}"), System.Globalization.CultureInfo.InvariantCulture),
                        se,
                        Math.Min(k, rows[^1].K)
                    )
                );
        }

        var text = new DeckText();
        if (rows.Count == 1)
            return "";
        rows.Reverse();
        if (curve is VanGenuchten { Form: not VanGenuchten.Free } || curve.ConductivityTable is not null)
        {
            text.Line("*PERMEABILITY, TYPE=SATURATION");
            rows.ForEach(row => text.Line(Invariant($"{row.K:G5}, {row.Se:G7}")));
        }

        text.Line("*SORPTION");
        rows.ForEach(row => text.Row(-stress * row.Suction, row.Se));
        return text.ToString();
    }
}
