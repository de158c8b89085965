namespace FePlugin.Testing;

internal static class Expect
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static void Near(double expected, double? actual, double percent) =>
        Assert.True(
            Math.Abs(actual - expected ?? double.NaN) <= percent / 100 * Math.Abs(expected),
            Invariant(
                $"{actual:G7} is {100 * (actual / expected - 1):+0.###;-0.###} % from {expected:G7}, and {percent} % is allowed."
            )
        );

    public static void Says(string text, params string[] parts) =>
        Assert.All(parts, part =>
            Assert.True(text.Contains(part, StringComparison.Ordinal), $"\"{part}\" is not in: {text}")
        );
}
