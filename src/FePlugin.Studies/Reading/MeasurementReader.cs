using FePlugin.Exchange;
using FePlugin.Exchange.Tables;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Soils;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Reading;

/// <summary>
/// Reads a soil's `measurements`: the path of a table of x, y and its random properties, or a list of such paths.
/// </summary>
internal static class MeasurementReader
{
    private const string Key = "measurements";

    public static List<Measurement> Read(Keys keys, Soil soil, IReadOnlyCollection<string> allSoils, StudyFiles files)
    {
        var paths = keys.Texts(Key);
        if (paths.Length == 0 || !keys.Sound)
            return [];
        if (!soil.HasField)
        {
            keys.Fault(
                Key,
                "only a random field can be made to pass through measured values.",
                "Give the measured property a `cov`, and the soil a `correlation`."
            );
            return [];
        }

        return [.. paths.SelectMany(path => Read(keys, soil, allSoils, files.Table(path, keys.PlaceOf(Key))))];
    }

    private static List<Measurement> Read(Keys keys, Soil soil, IReadOnlyCollection<string> allSoils, Table table)
    {
        if ((table.Headings.Count == 0 && table.Columns == 3 ? (0, 1) : (table.X(), table.Y())) is not ({ } x, { } y))
            throw new InputException(
                table.HeaderPlace,
                "The table does not say where the values were measured.",
                "Give columns `x` and `y` as in the section: y is the level, not the depth."
            );
        table.RequireSection();
        var rows = RowsOf(keys, soil, allSoils, table);
        var metres = new Point(table.Factor(x, Quantity.Length), table.Factor(y, Quantity.Length));
        var candidates = table.Measured(x, y, table.Depth(), table.Hole(), table.SoilName());
        var found = new List<Measurement>();
        foreach (var (property, column) in Columns(keys, soil, table, candidates))
        {
            var marginal = soil.Properties[property];
            var factor = table.Factor(column, Quantity.In(property.Unit));
            foreach (var row in rows.Where(row => !table.IsBlank(row, column)))
            {
                var value = factor * table.Number(row, column);
                if (value < property.Lowest || value > property.Highest || marginal.Score(value) is not { } score)
                {
                    throw new InputException(
                        table.PlaceOf(row),
                        Invariant($"The {property.Key} of {soil.Name} cannot be {value:G6} ")
                            + Invariant($"{property.Unit}: it is {marginal.Name}, with mean {marginal.Mean:G4} ")
                            + Invariant($"and sd {marginal.Sd:G4}."),
                        "Check the value and the unit in the header, or widen the distribution."
                    );
                }

                found.Add(
                    new(
                        property,
                        new(metres.X * table.Number(row, x), metres.Y * table.Number(row, y)),
                        score,
                        new Place(Path.GetFileName(table.Path), table.PlaceOf(row).Line).ToString()
                    )
                );
            }
        }

        return found.Count > 0
            ? found
            : throw new InputException(
                table.HeaderPlace,
                $"The table has no values for the soil {soil.Name}.",
                "Check the names in its `soil` column, or remove `measurements` from this soil."
            );
    }

    private static List<int> RowsOf(Keys keys, Soil soil, IReadOnlyCollection<string> allSoils, Table table)
    {
        List<int> rows = [.. Enumerable.Range(0, table.Rows)];
        if (table.SoilName() is not { } column)
            return rows;
        var names = table.FilledDown(column);
        var strays = rows.FindAll(row => !allSoils.Contains(names[row], StringComparer.OrdinalIgnoreCase));
        if (strays is [var first, ..])
        {
            var unknown = strays.Select(row => $"\"{names[row]}\"").Distinct();
            var place = table.PlaceOf(first);
            keys.Warn(
                new Notice("measured-soil-unknown", unknown, strays.Count, Path.GetFileName(table.Path), place.Line).At(
                    place
                )
            );
        }

        return rows.FindAll(row => names[row].Equals(soil.Name, StringComparison.OrdinalIgnoreCase));
    }

    private static List<(Property Property, int Column)> Columns(
        Keys keys,
        Soil soil,
        Table table,
        List<int> candidates
    )
    {
        var columns = new List<(Property Property, int Column)>();
        foreach (var property in soil.RandomProperties)
        {
            if (table.Find(SiteColumns.NamesOf(property)) is { } column)
                columns.Add((property, column));
        }

        if (
            columns.Count == 0
            && soil.RandomProperties is [var only]
            && candidates is [var unnamed]
            && table.KeyOf(unnamed) is "" or "value"
        )
            columns.Add((only, unnamed));
        if (columns.Count == 0)
            throw new InputException(
                table.HeaderPlace,
                $"No column is named after a random property of {soil.Name}.",
                $"Head the values {Wording.List(soil.RandomProperties.Select(p => $"`{p.Key}`"), "or")}."
            );
        var unused = candidates.Except(columns.Select(c => c.Column)).Select(c => $"`{table.NameOf(c)}`").ToList();
        if (unused.Count > 0)
            keys.Warn(Key, new Notice("measured-columns-unused", Path.GetFileName(table.Path), soil.Name, unused));
        return columns;
    }
}
