namespace FePlugin.Studies.Settings;

/// <summary>The values that a number may take, and how to say so.</summary>
internal sealed record Allowed(Func<double, bool> Holds, string Words)
{
    public static Allowed Any { get; } = new(_ => true, "any value");

    public static Allowed Positive { get; } = new(v => v > 0, "a value above 0");

    public static Allowed NotNegative { get; } = new(v => v >= 0, "0 or more");

    public static Allowed Between(double low, double high) =>
        new(
            v => v >= low && v <= high,
            double.IsInfinity(high) ? Invariant($"{low} or more") : Invariant($"a value from {low} to {high}")
        );
}
