namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>The rules for the columns and order of material tables, and for stiffness and strength.</summary>
internal sealed class StrengthRules(DeckOutline outline, FaultList faults)
{
    // ABAQUS raises a smaller dilation angle to this, whatever the friction angle.
    private const double LeastDilation = 0.1;

    public void Check()
    {
        foreach (var material in outline.Materials)
        {
            CheckOptions(material);
            foreach (var table in material.Tables)
            {
                if (table.Card.Data.Count == 0)
                    faults.Fatal(
                        DeckRule.EmptyTable,
                        table.Card.Place,
                        $"{table.Card.Title} has no data lines.",
                        "Give its values on the next line."
                    );

                // With its columns out of place, the rest would only mislead.
                if (!CheckColumns(table))
                    continue;
                if (table.Kind is not (TableKind.Sorption or TableKind.SaturationFactor))
                    CheckOrder(table);
                foreach (var row in table.Rows)
                    CheckValues(table, row);
            }
        }
    }

    private void CheckOptions(MaterialOutline material)
    {
        var (place, name) = (material.Start.Place, material.Name);
        foreach (
            var (keyword, title) in (ReadOnlySpan<(string, string)>)
                [("MOHRCOULOMB", "*MOHR COULOMB"), ("DRUCKERPRAGER", "*DRUCKER PRAGER")]
        )
        {
            if (material.Has(keyword) && !material.Has($"{keyword}HARDENING") && !material.Has("TRIAXIALTESTDATA"))
                faults.Fatal(
                    DeckRule.Hardening,
                    place,
                    $"The material {name} has {title} but no {title} HARDENING, which gives its cohesion.",
                    "Add that card."
                );
            else if (!material.Has(keyword) && material.Has($"{keyword}HARDENING"))
                faults.Fatal(
                    DeckRule.Hardening,
                    place,
                    $"The material {name} has {title} HARDENING but no {title}.",
                    "Add that card before it."
                );
        }

        if (
            material.Has("MOHRCOULOMB")
            && !material.Options.Exists(card => card.Keyword == "ELASTIC" && card.HasByDefault("TYPE", "ISOTROPIC"))
        )
            faults.Fatal(
                DeckRule.Elasticity,
                place,
                $"The material {name} has no isotropic *ELASTIC, which *MOHR COULOMB needs.",
                "Add it, with Young's modulus and Poisson's ratio."
            );
        else if (
            material.Has("PLASTIC")
            && !material.Has("ELASTIC")
            && material.Options.TrueForAll(card => Keywords.Tables.Contains(card.Keyword))
        )
            faults.Fatal(
                DeckRule.Elasticity,
                place,
                $"The material {name} has no *ELASTIC, which *PLASTIC needs.",
                "Add it, with Young's modulus and Poisson's ratio."
            );
    }

    private bool CheckColumns(MaterialTable table)
    {
        var temperature = table.OwnColumns;
        if (
            table.IsStrength
            && table.Fields > 0
            && !outline.HasTemperature
            && table.Span(0) is not null
            && table.Rows.FindIndex(row => row.Values.Length == temperature + 1 && row[temperature] is < 0 or > 0)
                is >= 0
                    and var shifted
        )
        {
            faults.Fatal(
                DeckRule.TemperatureColumn,
                table.Rows[shifted].Place,
                Invariant(
                    $"Item {temperature + 1} of {table.Card.Title} is the temperature, so strength does not follow the field variable."
                ),
                "Leave that item empty, and put the field variable after it: `a, b, , F`."
            );
            return false;
        }

        if (
            table.Rows.FindIndex(row =>
                row.Values.Length > table.Columns && row.Values.Skip(table.Columns).Any(value => value is < 0 or > 0)
            )
            is >= 0
                and var wide
        )
        {
            // A surplus item in a single row of stiffness or density may be a harmless leftover.
            faults.Add(
                DeckRule.ExtraColumn,
                table.IsStrength || table.Rows.Count > 1,
                table.Rows[wide].Place,
                Invariant(
                    $"This row has {table.Rows[wide].Values.Length} items, but {table.Card.Title} reads only {table.Columns} here."
                ),
                "Check DEPENDENCIES and the empty items, and write decimals with a point."
            );
            return false;
        }

        return true;
    }

    // The last field variable changes slowest, then the earlier ones, the temperature, and the plastic strain or void
    // ratio.
    private void CheckOrder(MaterialTable table)
    {
        var hasStrain = table.Kind is TableKind.Hardening or TableKind.TensionCutoff;
        var fastest = hasStrain || table.Kind == TableKind.Permeability ? 1 : table.OwnColumns;
        for (var i = 0; i < table.Rows.Count; i++)
        {
            var (row, column) = (table.Rows[i], table.Columns - 1);
            while (i > 0 && column >= fastest && row[column] == table.Rows[i - 1][column])
                column--;
            if (i > 0 && (column < fastest || row[column] < table.Rows[i - 1][column]))
            {
                var variable =
                    column > table.OwnColumns ? Invariant($"field variable {column - table.OwnColumns}")
                    : column == table.OwnColumns ? "temperature"
                    : hasStrain ? "plastic strain"
                    : "void ratio";
                var problem =
                    column < fastest
                        ? $"This row of {table.Card.Title} is for the same conditions as the one before."
                        : $"The {variable} falls in this row of {table.Card.Title}.";
                faults.Fatal(
                    DeckRule.TableOrder,
                    row.Place,
                    problem,
                    "Put the rows in strictly increasing order, and write enough digits to tell them apart."
                );
                return;
            }

            if (hasStrain && column >= table.OwnColumns && row[1] is < 0 or > 0 && !double.IsNaN(row[column]))
                faults.Fatal(
                    DeckRule.FirstPlasticStrain,
                    row.Place,
                    Invariant(
                        $"Item 2 of {table.Card.Title} is the plastic strain, and this curve starts at {row[1]:G6}."
                    ),
                    "Start each curve at 0."
                );
        }
    }

    private void CheckValues(MaterialTable table, TableRow row)
    {
        switch (table.Kind)
        {
            case TableKind.Elastic when row[0] <= 0 || row[1] is <= -1 or > 0.5:
                faults.Fatal(
                    DeckRule.Elasticity,
                    row.Place,
                    Invariant($"Young's modulus is {row[0]:G6} and Poisson's ratio is {row[1]:G6}."),
                    "Give a positive modulus, then a ratio between -1 and 0.5."
                );
                break;
            case TableKind.Friction when row[0] is < 0 or >= 90:
                faults.Fatal(
                    DeckRule.FrictionAngle,
                    row.Place,
                    Invariant($"The friction angle is {row[0]:G6}."),
                    "Give it in degrees, from 0 to below 90."
                );
                break;
            case TableKind.Friction when row[1] > row[0]:
                faults.Add(
                    DeckRule.DilationAngle,
                    row[1] > LeastDilation,
                    row.Place,
                    Invariant($"The dilation angle {row[1]:G6} is above the friction angle {row[0]:G6}."),
                    "Give friction first, and reduce dilation with it."
                );
                break;
            case TableKind.Hardening when row[0] <= 0:
                // Softening to nothing is the user's own choice.
                var strength = table.Card.Keyword == "MOHRCOULOMBHARDENING" ? "cohesion" : "yield stress";
                faults.Add(
                    DeckRule.Cohesion,
                    row[0] < 0 || row[1] == 0,
                    row.Place,
                    Invariant($"The {strength} is {row[0]:G6}, and it must be positive."),
                    "Give a small value to a soil that has none."
                );
                break;
        }
    }
}
