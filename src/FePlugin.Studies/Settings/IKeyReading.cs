namespace FePlugin.Studies.Settings;

/// <summary>An account of how the file that a key names was read, which the ledger keeps for the scenario.</summary>
internal interface IKeyReading
{
    string Key { get; }
}
