namespace FePlugin.Studies.Definition;

/// <summary>A day on which stability is analysed, and the reservoir's level then, if there is one.</summary>
internal readonly record struct AnalysedDay(double Day, double? Level);
