using FePlugin.Exchange;
using FePlugin.Exchange.Text;

namespace FePlugin.Studies.Storage;

/// <summary>One of several processes that share a run.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 100_000;

    public static Shard Parse(string text) =>
        text.Split('/') is [var k, var n]
        && Numbers.TryParse(k, out int number)
        && Numbers.TryParse(n, out int count)
        && number >= 1
        && number <= count
        && count <= Most
            ? new(number, count)
            : throw new InputException(
                new($"--shard {text}"),
                "This is not K/N with K from 1 to N.",
                "For three shards, give 1/3, 2/3 and 3/3."
            );

    public override string ToString() => Invariant($"{Number}/{Count}");
}
