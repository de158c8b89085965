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
        var (x, y, depth, hole, soil) = (table.X(), table.Y(), table.Depth(), table.Hole(), table.SoilName());
        if (table.Headings.Count == 0)
            (x, y, depth) =
                table.Columns == 2 ? (null, null, 0)
                : table.Columns == 3 ? ((int?)0, (int?)1, (int?)null)
                : default;
        if ((x ?? y ?? depth) is null)
            throw new InputException(
                table.HeaderPlace,
                "The table does not say where the values were measured.",
                "Name its columns `x`, `y` and the value, or `depth` and the value."
            );
        table.RequireSection();
        var candidates = table.Measured(x, y, depth, hole, soil);
        var column =
            options.Column is { } name ? table.Named(name)
            : candidates is [var only] ? only
            : throw new InputException(
                table.HeaderPlace,
                candidates.Count == 0
                    ? "There is no column of values."
                    : "It is not clear which column holds the values.",
                candidates.Count == 0
                    ? "Add one beside the positions."
                    : $"Choose {Wording.List(candidates.Select(c => $"`{table.NameOf(c)}`"), "or")} with --column."
            );

        double Metres(int row, int? c) => c is { } at ? table.Factor(at, Quantity.Length) * table.Number(row, at) : 0;
        var (holeOf, holes, warnings) = (
            table.FilledDown(x is null ? hole : null),
            new Dictionary<string, int>(),
            new List<Notice>()
        );
        var rows = new List<(int Row, Sample Sample)>();
        foreach (var row in RowsOf(table, soil, options.Soil, warnings))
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
            rows.Add(
                (
                    row,
                    new(
                        new(Metres(row, x), y is null ? 0 - Metres(row, depth) : Metres(row, y)),
                        options.Log ? Math.Log(value) : value,
                        holes[holeOf[row]]
                    )
                )
            );
        }

        var places = rows.GroupBy(r => (r.Sample.Position + default(Point), r.Sample.Group)).ToList();
        if (places.Where(place => place.Count() > 1).ToList() is [var first, ..] repeated)
        {
            warnings.Add(
                Invariant(
                    $"Line {table.PlaceOf(first.ElementAt(1).Row).Line} repeats the location of line {table.PlaceOf(first.First().Row).Line}"
                )
                    + (repeated.Count > 1 ? Invariant($", and {repeated.Count:N0} locations are repeated in all") : "")
                    + ". Values at one location are averaged, which lowers the nugget."
                    + (
                        x is null && hole is null
                            ? " If they are from different boreholes, add a `borehole` or an `x` column."
                            : ""
                    )
            );
        }

        if (places.Count is < Fewest or > Most)
        {
            throw new InputException(
                table.PlaceOf(table.Rows - 1),
                $"The table ends here with {Wording.Count(places.Count, "location")}, too {(places.Count < Fewest ? "few to fix a range, or even to draw a variogram" : "many")}.",
                Invariant($"Give from {Fewest} to {Most:N0}; a range needs at least {VariogramFit.FewestPoints}.")
            );
        }

        return new(
            table.NameOf(column),
            [
                .. places
                    .Select(place => place.First().Sample with { Value = place.Average(r => r.Sample.Value) })
                    .OrderBy(s => (s.Group, s.Position.X, s.Position.Y)),
            ],
            warnings
        )
        {
            Property = Property.All.FirstOrDefault(p => SiteColumns.NamesOf(p).Contains(table.KeyOf(column))),
            Unit = table.UnitOf(column),
            IsInSection = x is not null && y is not null,
        };
    }

    private static IEnumerable<int> RowsOf(Table table, int? column, string? soil, List<Notice> warnings)
    {
        var (rows, soilOf) = (Enumerable.Range(0, table.Rows), table.FilledDown(column));
        List<string> names = column is null ? [] : [.. soilOf.Distinct(StringComparer.OrdinalIgnoreCase)];
        if (soil is null && names.Count > 1)
            warnings.Add(
                $"The table mixes the soils {Wording.List(names, most: 5)}, whose different means pass for a long range. Choose one with --soil."
            );
        return soil is null ? rows
            : names.Contains(soil, StringComparer.OrdinalIgnoreCase)
                ? rows.Where(row => soilOf[row].Equals(soil, StringComparison.OrdinalIgnoreCase))
            : throw new InputException(
                table.HeaderPlace,
                $"No row is of the soil {soil}.",
                names.Count > 0 ? Wording.Suggest(soil, names) : "Add a `soil` column, or leave out --soil."
            );
    }
}
