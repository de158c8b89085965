using FePlugin.Notices;

namespace FePlugin.Testing;

internal static class Expect
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static void Near(double expected, double? actual, double percent) =>
        Assert.True(
            Math.Abs(actual - expected ?? double.NaN) <= percent / 100 * Math.Abs(expected),
            Invariant($"{actual:G7} is {100 * (actual / expected - 1):+0.###;-0.###} % from ")
                + Invariant($"{expected:G7}, and {percent} % is allowed.")
        );

    /// <summary>For an estimate whose error is lognormal.</summary>
    public static void WithinFactor(double expected, double actual, double factor) =>
        Assert.InRange(actual, expected / factor, expected * factor);

    public static void Says(string text, params string[] parts) =>
        Assert.All(parts, part =>
            Assert.True(text.Contains(part, StringComparison.Ordinal), $"\"{part}\" is not in: {text}")
        );

    public static void Says(Notice? notice, params string[] parts) => Says($"{notice}", parts);
}
