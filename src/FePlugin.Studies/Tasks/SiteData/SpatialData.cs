using FePlugin.Calibration;
using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Reading;

namespace FePlugin.Studies.Tasks.SiteData;

/// <summary>
/// A table of x, y and a value, or of depth and a value. Positions are in metres, with y up; values keep their own
/// unit.
/// </summary>
/// <param name="Name">The heading of the values.</param>
/// <param name="Samples">One for each place.</param>
/// <param name="Warnings">What was done to the rows.</param>
internal sealed record SpatialData(string Name, IReadOnlyList<Sample> Samples, IReadOnlyList<Notice> Warnings)
{
    private const int Fewest = 10,
        Most = 50_000;

    /// <summary>The property that the heading names, if any.</summary>
    public Property? Property { get; private init; }

    public string? Unit { get; private init; }

    /// <summary>Whether the table gives x and y as a section would, so that it can condition a field.</summary>
    public bool IsInSection { get; private init; }

    /// <summary>Reads one column, and takes its logarithm if asked.</summary>
    public static SpatialData Read(Table table, VariogramOptions options)
    {
        var layout = Layout.Of(table);
        var column = options.Column is { } name ? table.Named(name) : OnlyValues(table, layout);
        List<Notice> warnings = [];
        var readings = Readings(table, layout, column, options, warnings);

        // Adding zero turns −0 into 0.
        var locations = readings
            .GroupBy(r => (r.Sample.Position + default(Point), r.Sample.Group), (_, same) => same.ToList())
            .ToList();
        var repeated = locations.FindAll(location => location.Count > 1);
        if (repeated.Count > 0)
            warnings.Add(Repeats(table, layout, repeated));
        RequireCount(table, locations.Count);

        var samples = locations.Select(location =>
            location[0].Sample with
            {
                Value = location.Average(r => r.Sample.Value),
            }
        );
        return new(table.NameOf(column), [.. samples.OrderBy(s => (s.Group, s.Position.X, s.Position.Y))], warnings)
        {
            Property = Property.All.FirstOrDefault(p => SiteColumns.NamesOf(p).Contains(table.KeyOf(column))),
            Unit = table.UnitOf(column),
            IsInSection = layout.X is not null && layout.Y is not null,
        };
    }

    private static int OnlyValues(Table table, Layout layout)
    {
        var candidates = table.Measured(layout.X, layout.Y, layout.Depth, layout.Hole, layout.Soil);
        if (candidates is [var only])
            return only;
        if (candidates.Count == 0)
            throw new InputException(
                table.HeaderPlace,
                "There is no column of values.",
                "Add one beside the positions."
            );
        var choices = Wording.List(candidates.Select(c => $"`{table.NameOf(c)}`"), "or");
        throw new InputException(
            table.HeaderPlace,
            "It is not clear which column holds the values.",
            $"Choose {choices} with --column."
        );
    }

    private static List<Measured> Readings(
        Table table,
        Layout layout,
        int column,
        VariogramOptions options,
        List<Notice> warnings
    )
    {
        double Metres(int row, int? c) => c is { } at ? table.Factor(at, Quantity.Length) * table.Number(row, at) : 0;

        var holeOf = table.FilledDown(layout.X is null ? layout.Hole : null);
        Dictionary<string, int> holes = [];
        List<Measured> readings = [];
        foreach (var row in RowsOf(table, layout.Soil, options.Soil, warnings))
        {
            holes.TryAdd(holeOf[row], holes.Count);
            if (table.IsBlank(row, column))
                continue;
            var value = table.Number(row, column);
            if (options.Log && value <= 0)
                throw new InputException(
                    table.PlaceOf(row),
                    $"{table.Text(row, column)} has no logarithm.",
                    "Delete the row, or leave out --log."
                );
            var x = Metres(row, layout.X);
            var y = layout.Y is null ? 0 - Metres(row, layout.Depth) : Metres(row, layout.Y);
            var sample = new Sample(new Point(x, y), options.Log ? Math.Log(value) : value, holes[holeOf[row]]);
            readings.Add(new Measured(row, sample));
        }

        return readings;
    }

    private static IEnumerable<int> RowsOf(Table table, int? column, string? soil, List<Notice> warnings)
    {
        var rows = Enumerable.Range(0, table.Rows);
        var soilOf = table.FilledDown(column);
        List<string> names = column is null ? [] : [.. soilOf.Distinct(StringComparer.OrdinalIgnoreCase)];
        if (soil is null)
        {
            if (names.Count > 1)
                warnings.Add(new Notice("variogram-mixed-soils", names).At(table.HeaderPlace));
            return rows;
        }

        if (names.Contains(soil, StringComparer.OrdinalIgnoreCase))
            return rows.Where(row => soilOf[row].Equals(soil, StringComparison.OrdinalIgnoreCase));
        throw new InputException(
            table.HeaderPlace,
            $"No row is of the soil {soil}.",
            names.Count > 0 ? Wording.Suggest(soil, names) : "Add a `soil` column, or leave out --soil."
        );
    }

    private static Notice Repeats(Table table, Layout layout, List<List<Measured>> repeated)
    {
        var first = table.PlaceOf(repeated[0][0].Row);
        var again = table.PlaceOf(repeated[0][1].Row);
        var repeats =
            repeated.Count == 1
                ? new Notice("variogram-location-repeats", again.Line, first.Line)
                : new Notice("variogram-locations-repeat", again.Line, first.Line, repeated.Count);
        var advice = layout is { X: null, Hole: null } ? new Notice("variogram-name-boreholes") : null;
        return Notice.Join(repeats, advice).At(again);
    }

    private static void RequireCount(Table table, int locations)
    {
        if (locations is >= Fewest and <= Most)
            return;
        var fault = locations < Fewest ? "too few to fix a range, or even to draw a variogram" : "too many";
        throw new InputException(
            table.PlaceOf(table.Rows - 1),
            $"The table ends here with {Wording.Count(locations, "location")}, {fault}.",
            Invariant($"Give from {Fewest} to {Most:N0}; a range needs at least {VariogramFit.FewestPoints}.")
        );
    }

    private readonly record struct Measured(int Row, Sample Sample);

    /// <summary>The columns that say where a value was measured, and in what.</summary>
    private sealed record Layout(int? X, int? Y, int? Depth, int? Hole, int? Soil)
    {
        public static Layout Of(Table table)
        {
            var layout = new Layout(table.X(), table.Y(), table.Depth(), table.Hole(), table.SoilName());
            if (table.Headings.Count == 0)
                layout = layout.WithoutHeadings(table.Columns);
            if ((layout.X ?? layout.Y ?? layout.Depth) is null)
                throw new InputException(
                    table.HeaderPlace,
                    "The table does not say where the values were measured.",
                    "Name its columns `x`, `y` and the value, or `depth` and the value."
                );
            table.RequireSection();
            return layout;
        }

        private Layout WithoutHeadings(int columns) =>
            columns switch
            {
                2 => new(X: null, Y: null, Depth: 0, Hole, Soil),
                3 => new(X: 0, Y: 1, Depth: null, Hole, Soil),
                _ => new(X: null, Y: null, Depth: null, Hole, Soil),
            };
    }
}
