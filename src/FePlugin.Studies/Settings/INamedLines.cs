using FePlugin.Geometry;

namespace FePlugin.Studies.Settings;

/// <summary>Finds the lines that a study names in place of listing their points.</summary>
internal interface INamedLines
{
    bool IsNamedBy(Keys keys, string key);

    /// <summary>In metres; null after a fault.</summary>
    Point[]? Read(Keys keys, string key);
}
