namespace FePlugin.Soils;

/// <summary>A soil property that may vary from element to element.</summary>
internal sealed class Property
{
    private Property(string key, string label, string unit, double lowest, double highest, int slot) =>
        (Key, Label, Unit, Lowest, Highest, Slot) = (key, label, unit, lowest, highest, slot);

    public static Property UnitWeight { get; } =
        new("unit_weight", "Unit weight", "kN/m³", 0.01, double.PositiveInfinity, 0);

    /// <summary>Stands in for <see cref="UnitWeight"/> in a soil whose retained water is weighed separately.</summary>
    public static Property DryUnitWeight { get; } =
        new("dry_unit_weight", "Dry unit weight", "kN/m³", 0.01, double.PositiveInfinity, 0);

    public static Property Cohesion { get; } = new("cohesion", "Cohesion", "kPa", 0, double.PositiveInfinity, 1);

    public static Property Friction { get; } = new("friction", "Friction angle", "°", 0, 85, 2);

    public static Property Dilation { get; } = new("dilation", "Dilation angle", "°", 0, 85, 3);

    public static Property Permeability { get; } =
        new("permeability", "Permeability", "m/s", 1e-16, double.PositiveInfinity, 4);

    public static Property YoungsModulus { get; } =
        new("youngs_modulus", "Young's modulus", "kPa", 1, double.PositiveInfinity, 5);

    public static Property Poisson { get; } = new("poisson", "Poisson's ratio", "", 0, 0.499, 6);

    public static IReadOnlyList<Property> All { get; } =
    [UnitWeight, DryUnitWeight, Cohesion, Friction, Dilation, Permeability, YoungsModulus, Poisson];

    public static int SlotCount { get; } = All.Max(p => p.Slot) + 1;

    /// <summary>Its name in study files and output columns.</summary>
    public string Key { get; }

    public string Label { get; }

    public string Unit { get; }

    /// <summary>The bottom of the valid range. A draw outside the range is moved to its end, and counted.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>Where a <see cref="Realisation"/> keeps its values.</summary>
    public int Slot { get; }

    public override string ToString() => Key;
}
