using System.Text.RegularExpressions;

namespace FePlugin.Exchange.Abaqus;

/// <summary>What the name of an ABAQUS element type tells.</summary>
internal sealed partial record ElementType(string Name)
{
    private readonly Match solid = Solid().Match(Name);

    /// <summary>Whether it is a plane or axisymmetric solid: the only kind that can be soil.</summary>
    public bool IsSolid => solid.Success;

    public bool IsAxisymmetric => solid.Groups[1].Value.Contains("AX", StringComparison.Ordinal);

    public bool HasPorePressure => solid.Groups[3].Value.Contains('P', StringComparison.Ordinal);

    /// <summary>The number of nodes of a solid.</summary>
    public int NodeCount => solid.Groups[2].Value[0] - '0';

    [GeneratedRegex("^(CPEG|CPE|CPS|CAX|CGAX)([3468])([A-Z]*)$")]
    private static partial Regex Solid();
}
