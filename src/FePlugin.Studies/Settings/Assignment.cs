namespace FePlugin.Studies.Settings;

/// <summary>A value for one key of a study, from a `--set` flag, a [[scenario]] or the [sweep].</summary>
/// <param name="Path">The parts of the dotted key.</param>
/// <param name="Value">What it is set to.</param>
internal sealed record Assignment(string[] Path, Setting Value)
{
    /// <summary>The dotted key, as it must be written.</summary>
    public string Key => string.Join('.', Path.Select(TableSetting.Spell));
}
