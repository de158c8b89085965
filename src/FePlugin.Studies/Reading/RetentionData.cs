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
    IReadOnlyList<Notice> Notes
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

    // Volumetric water contents seldom pass the first, and never reach the second.
    private const double LikeliestSaturation = 0.8,
        ImpossibleContent = 0.95;

    // A column in which most values pass this cannot be of fractions.
    private const double LargestFraction = 1.5;

    // With fewer points, noise alone may make a column rise.
    private const int FewestForTrend = 3;

    public static IReadOnlyList<string> Measures { get; } = [Saturation, Volumetric, Gravimetric];

    public IReadOnlyList<RetentionPoint> Points { get; } = [.. Series.SelectMany(s => s.Points)];

    /// <summary>What was left out or assumed, and could move the curve.</summary>
    public IReadOnlyList<Notice> Warnings { get; private init; } = [];

    public string Label =>
        Measure switch
        {
            Saturation => "Degree of saturation",
            Volumetric => "Volumetric water content",
            _ => "Gravimetric water content",
        };

    /// <summary>
    /// Reads the named columns, or else all that hold values. Each goes with the nearest column of suctions to its
    /// left.
    /// </summary>
    public static RetentionData Read(TableSource source, string? measure, IReadOnlyList<string> named)
    {
        var table = source.Table;
        var numeric = table.Measured([.. source.TimeColumns.Cast<int?>()]);
        var chosen = named.Select(table.Named).Distinct().ToList();

        // The user may name the column of suctions too, as the one whose unit is given.
        var suctions = chosen.FindAll(c => IsSuction(table.KeyOf(c)) || IsPressure(table, c));
        if (suctions.Count == 0)
            suctions = Suctions(table, [.. numeric.Except(chosen)]);
        chosen.RemoveAll(suctions.Contains);
        var columns = chosen.Count > 0 ? chosen : [.. numeric.Except(suctions).Where(c => !IsPressure(table, c))];
        if (suctions.Count == 0 || columns.Count == 0)
            throw new InputException(
                table.HeaderPlace,
                "It is not clear which columns to use.",
                "Name them `suction (kPa)`, and `saturation` or `water content`."
            );

        var notes = new List<Notice>();
        var pressures = numeric.Except(suctions).Except(columns).Where(c => IsPressure(table, c)).ToList();
        CheckNoneBetween(table, pressures, columns);
        if (pressures.Count > 0)
            notes.Add(new Notice("pressures-not-suctions", Headings(table, pressures)));

        var stated = Measures.FirstOrDefault(m => (measure ?? m) == m && columns.Any(c => MeasureOf(table, c) == m));
        var others = columns.FindAll(c => MeasureOf(table, c) != stated);
        if (stated is not null && chosen.Count == 0 && others.Count > 0)
        {
            notes.Add(new Notice("retention-columns-unused", Headings(table, others)));
            columns.RemoveAll(others.Contains);
        }

        var warnings = new List<Notice>();
        var series = ReadSeries(source, suctions, columns, notes, warnings);
        var wettest = series.SelectMany(s => s.Points).Max(p => p.Value);
        if (measure is null && stated == Volumetric && !columns.Any(c => SaysByVolume(table.KeyOf(c))))
            notes.Add(new Notice("contents-taken-by-volume"));
        measure ??= stated ?? GuessMeasure(wettest, notes);
        if (measure == Volumetric && wettest >= ImpossibleContent)
            throw new InputException(
                table.HeaderPlace,
                Invariant($"The values reach {wettest:0.###}, which no volumetric water content does."),
                "If they are degrees of saturation, give --measure saturation."
            );
        return new(measure, series, [.. notes.Distinct().Select(note => note.At(table.HeaderPlace))])
        {
            Warnings = [.. warnings.Distinct()],
        };
    }

    private static List<string> Headings(Table table, List<int> columns) =>
        columns.ConvertAll(c => $"`{table.NameOf(c)}`");

    private static bool SaysByVolume(string key) => key.StartsWith('v') || Holds(key, "θ", "体", "theta");

    private static string GuessMeasure(double wettest, List<Notice> notes)
    {
        var isSaturation = wettest > LikeliestSaturation;
        var guess = isSaturation ? new Notice("degrees-of-saturation") : new Notice("volumetric-water-contents");
        notes.Add(new Notice("retention-measure-guessed", wettest, guess));
        return isSaturation ? Saturation : Volumetric;
    }

    private static void CheckNoneBetween(Table table, List<int> pressures, List<int> columns)
    {
        if (pressures.FindAll(p => columns.Contains(p - 1) && columns.Contains(p + 1)) is [var between, ..])
            throw new InputException(
                table.HeaderPlace,
                $"It is not clear whether `{table.NameOf(between)}` holds the suctions of "
                    + $"`{table.NameOf(between + 1)}`.",
                "If it does, head it `suction`; if not, remove it."
            );
    }

    private static List<(string Name, List<RetentionPoint> Points)> ReadSeries(
        TableSource source,
        List<int> suctions,
        List<int> columns,
        List<Notice> notes,
        List<Notice> warnings
    )
    {
        var table = source.Table;
        var series = new List<(string Name, List<RetentionPoint> Points)>();
        foreach (var column in columns)
        {
            var suction = suctions.LastOrDefault(s => s < column, suctions[0]);
            var points = ReadColumn(source, suction, column, notes, warnings);
            if (points.Count > 0)
                series.Add((table.NameOf(column), points));
        }

        CheckEnough(table, [.. series.SelectMany(s => s.Points)]);
        if (series.Find(s => s.Points.Count >= FewestForTrend && !Falls(s.Points)).Name is { } odd)
            throw new InputException(
                table.HeaderPlace,
                $"`{odd}` does not fall as the suction rises, so it is no retention curve.",
                "Name the columns `suction (kPa)` and `saturation`, or choose them with --column."
            );
        return series;
    }

    private static List<RetentionPoint> ReadColumn(
        TableSource source,
        int suction,
        int column,
        List<Notice> notes,
        List<Notice> warnings
    )
    {
        var table = source.Table;
        var rows = RowsWithData(source, suction, column, warnings);
        var values = rows.ConvertAll(row => table.Number(row, column));
        var inPerCent = IsInPerCent(source, column, values, notes);
        var toKilopascals = SuctionUnit(source, suction, rows, warnings);
        var points = new List<RetentionPoint>();
        foreach (var (row, value) in rows.Zip(values))
        {
            var kilopascals = toKilopascals(table.Number(row, suction));
            CheckSuction(table, row, suction, kilopascals);
            var fraction = inPerCent ? value / 100 : value;
            if (fraction is < -Slack or > 1 + Slack)
                throw new InputException(
                    table.PlaceOf(row),
                    $"{table.Text(row, column)} in `{table.NameOf(column)}` is not from 0 to "
                        + $"{(inPerCent ? "100 %" : "1")}.",
                    "Give the whole column as fractions, or in per cent with (%) in its heading. "
                        + "If it stands for no data, give it with --missing."
                );

            // Adding 0 turns −0 into 0.
            points.Add(new(kilopascals + 0, fraction));
        }

        return points;
    }

    private static bool IsInPerCent(TableSource source, int column, List<double> values, List<Notice> notes)
    {
        var table = source.Table;
        var name = table.NameOf(column);
        var isMarked = IsMarkedPerCent(source, column);
        if (isMarked && values.Count > 0 && values.Max() <= 1 + Slack)
            throw new InputException(
                table.HeaderPlace,
                Invariant($"`{name}` is headed per cent, but its largest value is {values.Max():G4}."),
                "If the values are fractions, remove the % from the heading."
            );
        var mostAreLarge = 2 * values.Count(value => value > LargestFraction) > values.Count;
        if (mostAreLarge && !isMarked)
            notes.Add(new Notice("column-taken-in-per-cent", name));
        return isMarked || mostAreLarge;
    }

    private static void CheckSuction(Table table, int row, int column, double kilopascals)
    {
        if (kilopascals < 0)
            throw new InputException(
                table.PlaceOf(row),
                $"The suction {table.Text(row, column)} is negative.",
                "Give suctions as positive numbers, and leave out points under a positive pore pressure."
            );
        if (kilopascals > MostSuction)
            throw new InputException(
                table.PlaceOf(row),
                $"The suction {table.Text(row, column)} is beyond that of oven-dry soil, 1e6 kPa.",
                "Check it, and the unit in the header."
            );
    }

    private static void CheckEnough(Table table, List<RetentionPoint> points)
    {
        var suctions = points.DistinctBy(p => p.Suction).Count();
        if (points.Count < FewestPoints || suctions < FewestSuctions)
        {
            throw new InputException(
                table.PlaceOf(table.Rows - 1),
                $"The table ends here with {Wording.Count(points.Count, "point")} at "
                    + $"{Wording.Count(suctions, "suction")}, too few to calibrate a curve.",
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
