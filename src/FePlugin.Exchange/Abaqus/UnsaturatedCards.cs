using System.Globalization;
using FePlugin.Retention;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// A retention curve as *SORPTION and *PERMEABILITY, TYPE=SATURATION, to follow a material's saturated *PERMEABILITY.
/// </summary>
internal static class UnsaturatedCards
{
    // The table ends at the least saturation that ABAQUS takes, or within a rounding of it, or at oven-dry soil in kPa.
    private const double LeastSaturation = 0.01,
        NearlyLeast = 0.0101,
        MostSuction = 1e6;

    private const double LeastConductivity = 1e-8;

    // ABAQUS draws straight lines between rows, so a row is due once saturation has fallen by so much, or conductivity
    // or suction has changed by this ratio.
    private const double SaturationStep = 0.03,
        RatioStep = 3;

    /// <summary>The cards, in a deck that has <paramref name="stress"/> of its units in one kPa.</summary>
    /// <remarks>
    /// ABAQUS takes its saturation for both the effective stress and the default conductivity, so the table holds Se.
    /// It may not fall below 0.01.
    /// </remarks>
    public static string Of(RetentionCurve curve, double stress = 1)
    {
        var rows = Rows(curve);
        if (rows.Count == 1)
            return "";
        rows.Reverse();
        var text = new DeckText();
        if (curve is VanGenuchten { Form: not VanGenuchten.Free } || curve.ConductivityTable is not null)
        {
            text.Line("*PERMEABILITY, TYPE=SATURATION");
            rows.ForEach(row => text.Line(Invariant($"{row.K:G5}, {row.Se:G7}")));
        }

        text.Line("*SORPTION");
        rows.ForEach(row => text.Row(-stress * row.Suction, row.Se));
        return text.ToString();
    }

    /// <summary>From the wettest to the driest.</summary>
    private static List<Row> Rows(RetentionCurve curve)
    {
        List<Row> rows = [new(Suction: 0, Se: 1, K: 1)];
        for (var suction = curve.Scale / 50; suction < MostSuction && rows[^1].Se > NearlyLeast; suction *= 1.05)
        {
            var last = rows[^1];
            var se = Math.Round(Math.Max(LeastSaturation, curve.Saturation(suction)), 6);
            var k = Math.Max(curve.Conductivity(suction), LeastConductivity);
            var isDue =
                last.Se - se > SaturationStep
                || k < last.K / RatioStep
                || suction > RatioStep * Math.Max(last.Suction, curve.Scale / 10);
            if (se < last.Se && isDue)
            {
                var rounded = double.Parse(Invariant($"{suction:G5}"), CultureInfo.InvariantCulture);
                rows.Add(new(rounded, se, Math.Min(k, last.K)));
            }
        }

        return rows;
    }

    private readonly record struct Row(double Suction, double Se, double K);
}
