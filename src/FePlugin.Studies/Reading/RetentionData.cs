using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Notices;
using static FePlugin.Studies.Reading.RetentionColumns;

namespace FePlugin.Studies.Reading;

/// <summary>A table of suction against saturation or water content, in kPa and fractions.</summary>
/// <param name="Measure">One of <see cref="Measures"/>.</param>
/// <param name="Series">Each column of values, with its heading.</param>
/// <param name="Notes">What had to be inferred in reading it.</param>
internal sealed record RetentionData(
    string Measure,
    IReadOnlyList<(string Name, List<RetentionPoint> Points)> Series,
    IReadOnlyList<string> Notes
)
{
    public const string Saturation = "saturation",
        Volumetric = "volumetric",
        Gravimetric = "gravimetric";

    private const int FewestPoints = 6,
        FewestSuctions = 5;

    // Oven-dry soil is at 1e6 kPa. Noise may carry a value a little past 0 or 1.
    private const double MostSuction = 2e6,
        Slack = 0.1;

    public static IReadOnlyList<string> Measures { get; } = [Saturation, Volumetric, Gravimetric];

    public IReadOnlyList<RetentionPoint> Points { get; } = [.. Series.SelectMany(s => s.Points)];

    public string Label =>
        Measure == Saturation ? "Degree of saturation"
        : Measure == Volumetric ? "Volumetric water content"
        : "Gravimetric water content";

    /// <summary>
    /// Reads the named columns, or else all that hold values. Each goes with the nearest column of suctions to its
    /// left.
    /// </summary>
    public static RetentionData Read(Table table, string? measure, IReadOnlyList<string> named)
    {
        var (numeric, notes) = (table.Measured(), new List<string>());
        var suctions = Suctions(table, numeric);
        var columns =
            named.Count > 0
                ? [.. named.Select(table.Named).Distinct()]
                : numeric.Except(suctions).Where(c => !IsPressure(table, c)).ToList();
        if (suctions.Count == 0 || columns.Count == 0)
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which columns to use.",
                "Name them `suction (kPa)`, and `saturation` or `water content`."
            );

        var pressures = numeric.Except(suctions).Except(columns).Where(c => IsPressure(table, c)).ToList();
        if (pressures.FindAll(p => columns.Contains(p - 1) && columns.Contains(p + 1)) is [var between, ..])
            throw new InputException(
                table.HeaderPlace,
                $"It is not clear whether `{table.NameOf(between)}` holds the suctions of `{table.NameOf(between + 1)}`.",
                "If it does, head it `suction`; if not, remove it."
            );
        if (pressures.Count > 0)
            notes.Add($"Not used as suctions: {Wording.List(pressures.Select(c => $"`{table.NameOf(c)}`"))}.");

        var stated = Measures.FirstOrDefault(m => (measure ?? m) == m && columns.Any(c => MeasureOf(table, c) == m));
        if (
            stated is not null
            && named.Count == 0
            && columns.FindAll(c => MeasureOf(table, c) != stated) is [_, ..] others
        )
        {
            notes.Add(
                $"Not used: {Wording.List(others.Select(c => $"`{table.NameOf(c)}`"))}. To choose the columns, give --column."
            );
            columns.RemoveAll(others.Contains);
        }

        var series = columns.ConvertAll(c =>
            (
                Name: table.NameOf(c),
                Points: ReadColumn(table, suctions.LastOrDefault(s => s < c, suctions[0]), c, notes)
            )
        );
        series.RemoveAll(s => s.Points.Count == 0);
        CheckEnough(table, [.. series.SelectMany(s => s.Points)]);
        var wettest = series.SelectMany(s => s.Points).Max(p => p.Value);
        if (series.Find(s => s.Points.Count >= 3 && !Falls(s.Points)).Name is { } odd)
            throw new InputException(
                table.HeaderPlace,
                $"`{odd}` does not fall as the suction rises, so it is no retention curve.",
                "Name the columns `suction (kPa)` and `saturation`, or choose them with --column."
            );
        if ((measure ?? stated) is null)
            notes.Add(
                Invariant(
                    $"The header does not say what was measured. The values reach {wettest:0.###}, so they are taken as {(wettest > 0.8 ? "degrees of saturation" : "volumetric water contents")}; if they are not, give --measure."
                )
            );
        else if (
            measure is null
            && stated == Volumetric
            && !columns.Any(c =>
                table.KeyOf(c).StartsWith('v')
                || table.KeyOf(c).AsSpan().ContainsAny("θ体")
                || table.KeyOf(c).Contains("theta", StringComparison.Ordinal)
            )
        )
            notes.Add("The water contents are taken to be by volume. If they are by mass, give --measure gravimetric.");
        measure ??= stated ?? (wettest > 0.8 ? Saturation : Volumetric);
        return measure == Volumetric && wettest >= 0.95
            ? throw new InputException(
                table.HeaderPlace,
                Invariant($"The values reach {wettest:0.###}, which no volumetric water content does."),
                "If they are degrees of saturation, give --measure saturation."
            )
            : new(measure, series, [.. notes.Distinct()]);
    }

    private static List<RetentionPoint> ReadColumn(Table table, int suction, int column, List<string> notes)
    {
        List<int> rows = [.. Enumerable.Range(0, table.Rows).Where(row => !table.IsBlank(row, column))];
        var (values, name, unit) = (
            rows.ConvertAll(row => table.Number(row, column)),
            table.NameOf(column),
            table.UnitOf(column)
        );
        var marked = unit is not null && Holds(unit.ToUpperInvariant(), "%", "PERCENT", "PER CENT");
        var inPerCent = marked || 2 * values.Count(value => value > 1.5) > values.Count;
        if (inPerCent && !marked)
            notes.Add($"`{name}` is taken to be in per cent.");
        if (marked && values.Count > 0 && values.Max() <= 1 + Slack)
            throw new InputException(
                table.HeaderPlace,
                Invariant($"`{name}` is headed per cent, but its largest value is {values.Max():G4}."),
                "If the values are fractions, remove the % from the heading."
            );

        var toKilopascals = SuctionUnit(table, suction, rows, notes);
        return
        [
            .. rows.Zip(values, (row, value) =>
                (toKilopascals(table.Number(row, suction)), inPerCent ? value / 100 : value) switch
                {
                    (< 0, _) => throw new InputException(
                        table.PlaceOf(row),
                        $"The suction {table.Text(row, suction)} is negative.",
                        "Give suctions as positive numbers, and leave out points under a positive pore pressure."
                    ),
                    (> MostSuction, _) => throw new InputException(
                        table.PlaceOf(row),
                        $"The suction {table.Text(row, suction)} is beyond that of oven-dry soil, 1e6 kPa.",
                        "Check it, and the unit in the header."
                    ),
                    (_, < -Slack or > 1 + Slack) => throw new InputException(
                        table.PlaceOf(row),
                        $"{table.Text(row, column)} in `{name}` is not from 0 to {(inPerCent ? "100 %" : "1")}.",
                        "Give the whole column as fractions, or in per cent with (%) in its heading."
                    ),
                    var (kilopascals, fraction) => new RetentionPoint(kilopascals + 0, fraction),
                }
            ),
        ];
    }

    private static void CheckEnough(Table table, List<RetentionPoint> points)
    {
        var suctions = points.DistinctBy(p => p.Suction).Count();
        if (points.Count < FewestPoints || suctions < FewestSuctions)
        {
            throw new InputException(
                table.PlaceOf(table.Rows - 1),
                $"The table ends here with {Wording.Count(points.Count, "point")} at {Wording.Count(suctions, "suction")}, too few to calibrate a curve.",
                Invariant($"Give at least {FewestPoints} points, at {FewestSuctions} or more different suctions.")
            );
        }
    }

    private static bool Falls(List<RetentionPoint> points)
    {
        var sorted = points.OrderBy(p => p.Suction).Select(p => p.Value).ToList();
        return sorted.Take(sorted.Count / 2).Average() > sorted.TakeLast(sorted.Count / 2).Average();
    }
}
