using FePlugin.Exchange.Text;
using FePlugin.Studies.Settings;
using FePlugin.Water;

namespace FePlugin.Studies.Reading;

/// <summary>Reads [water].</summary>
internal static class WaterReader
{
    public static WaterSpec Read(Keys root)
    {
        var keys = root.Table("water");
        var unitWeight = keys.Number("unit_weight", Quantity.UnitWeight, Allowed.Positive, PoreWater.UsualUnitWeight);
        if (keys.Choice("model", ["line"], keys.Has("line") ? "line" : null) == "line")
            keys.Require("Give the level of the water table, or its line as [[x, y], ..].", "line");
        var load = keys.Flag("load", true);
        if (!load)
            keys.Warn("The weight of standing water is left off the ground (`load = false`). That is not physical, and serves only for comparison.");
        return new(keys.LevelOrLine("line"), unitWeight, load);
    }
}
