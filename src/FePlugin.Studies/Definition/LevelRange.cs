using FePlugin.Notices;

namespace FePlugin.Studies.Definition;

/// <summary>The lowest and highest level in a table, to be compared with the section once that is meshed.</summary>
internal sealed record LevelRange(string File, ColumnReading Column, TabulatedLevel Lowest, TabulatedLevel Highest);

/// <summary>A level in metres, and the row that gives it.</summary>
internal readonly record struct TabulatedLevel(double Y, Place Place);
