using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

internal sealed record AmplitudePoint(Place Place, double Time, double Value);

/// <summary>Reads the curve of an *AMPLITUDE card.</summary>
internal static class Amplitude
{
    private static readonly string[] Transforms = ["SCALEX", "SCALEY", "SHIFTX", "SHIFTY"];

    public static List<AmplitudePoint> Points(Card card) =>
        [
            .. card.Data.SelectMany(line =>
                Enumerable
                    .Range(0, (line.Items.Length + 1) / 2)
                    .Select(i => new AmplitudePoint(line.Place, line.Value(2 * i), line.Value(2 * i + 1)))
            ),
        ];

    /// <summary>
    /// The least and greatest value in a step, which starts at a total time; NaN unless the curve is a plain table.
    /// </summary>
    public static (double Least, double Most) Span(Card? card, double start, double period)
    {
        if (
            card is null
            || !card.HasByDefault("DEFINITION", "TABULAR")
            || Transforms.Any(card.Mentions)
            || Points(card) is not [_, ..] points
        )
            return (double.NaN, double.NaN);
        var from = card.Has("TIME", "TOTALTIME") ? start : 0;
        List<(double X, double Y)> curve = [.. points.Select(point => (point.Time, point.Value))];
        double[] values =
        [
            Curve.At(curve, from),
            Curve.At(curve, from + period),
            .. curve.Where(p => p.X > from && p.X < from + period).Select(p => p.Y),
        ];
        return (values.Aggregate(Math.Min), values.Aggregate(Math.Max));
    }
}
