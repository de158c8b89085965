namespace FePlugin.Notices;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    public const int MostListed = 12;

    /// <summary>"a, b and c", cut short after <paramref name="most"/> items.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = MostListed)
    {
        var all = items.ToList();
        if (all.Count > most)
            return Invariant($"{string.Join(", ", all.Take(most))} {conjunction} {all.Count - most} more");
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    /// <summary>"1 element", "1,200 elements".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The candidate that a word was probably meant to be, if one is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        var plain = Plain(word);
        int Cost(string candidate) =>
            Math.Min(plain.Length, candidate.Length) >= 3
            && (
                plain.StartsWith(candidate, StringComparison.Ordinal)
                || candidate.StartsWith(plain, StringComparison.Ordinal)
            )
                ? Math.Min(2, Distance(plain, candidate))
                : Distance(plain, candidate);
        return plain.Length > 100
            ? null
            : candidates
                .Select(c => (Word: c, Cost: Cost(Plain(c))))
                .Where(c => c.Cost <= Math.Max(plain.Length > 2 ? 2 : 1, plain.Length / 3))
                .OrderBy(c => c.Cost)
                .FirstOrDefault()
                .Word;
    }

    /// <summary>"Did you mean `x`?", or else the whole list of choices.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> choices) =>
        Nearest(word, choices) is { } nearest
            ? $"Did you mean `{nearest}`?"
            : $"Use {List(choices.Select(c => $"`{c}`"), "or", 24)}.";

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1))
                );
        }

        return row[b.Length];
    }
}
