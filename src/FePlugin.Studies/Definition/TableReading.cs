using FePlugin.Geometry;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Definition;

/// <summary>How one table was read, for `check` and the report to show.</summary>
/// <param name="Key">The full name of the key that names the table.</param>
/// <param name="File">Its name, without its folder.</param>
/// <param name="Columns">Those that were used.</param>
/// <param name="RowsUsed">Rows that gave a value.</param>
/// <param name="RowsLeftOut">Rows of data that gave none.</param>
internal sealed record TableReading(
    string Key,
    string File,
    IReadOnlyList<ColumnReading> Columns,
    int RowsUsed,
    int RowsLeftOut
) : IKeyReading
{
    /// <summary>The headings of a series' other columns.</summary>
    public IReadOnlyList<string> Unused { get; init; } = [];

    /// <summary>The first time of a series, as a date or a day; null for any other table.</summary>
    public string? FirstTime { get; init; }

    public string? LastTime { get; init; }

    /// <summary>
    /// A series as it was read: days, and values in <see cref="SeriesUnit"/>. Empty for other tables.
    /// </summary>
    public IReadOnlyList<Point> Series { get; init; } = [];

    public string SeriesUnit { get; init; } = "";

    /// <summary>Whether each value of the series holds until the next.</summary>
    public bool Stepped { get; init; }
}

/// <summary>A column that was used.</summary>
/// <param name="Heading">As written, or "column 2".</param>
/// <param name="Meaning">What it was taken for, such as "x", "time" or "cohesion".</param>
/// <param name="Unit">Empty for dates, names and plain numbers.</param>
/// <param name="UnitAssumed">Whether neither the file nor the study states it.</param>
internal sealed record ColumnReading(string Heading, string Meaning, string Unit = "", bool UnitAssumed = false);
