using System.Text.Json;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus.Checking;

/// <summary>
/// Collects faults, and keeps only a few for each rule because a generated deck repeats its material thousands of
/// times.
/// </summary>
internal sealed class FaultList
{
    public const int MostPerRule = 3;

    private readonly List<DeckFault> kept = [];

    // Counted apart, so that early warnings cannot crowd out a fatal fault.
    private readonly Dictionary<(DeckRule, bool), int> counts = [];

    public static string Id(DeckRule rule) => JsonNamingPolicy.KebabCaseLower.ConvertName(rule.ToString());

    public void Fatal(DeckRule rule, Place place, string problem, string mend) => Add(rule, true, place, problem, mend);

    public void Warn(DeckRule rule, Place place, string problem, string mend) => Add(rule, false, place, problem, mend);

    public void Add(DeckRule rule, bool fatal, Place place, string problem, string mend)
    {
        if ((counts[(rule, fatal)] = counts.GetValueOrDefault((rule, fatal)) + 1) <= MostPerRule)
            kept.Add(new(Id(rule), new(place, problem, mend), fatal));
    }

    public bool Has(DeckRule rule) => counts.ContainsKey((rule, true)) || counts.ContainsKey((rule, false));

    public bool HasFatalAt(Place place) => kept.Exists(fault => fault.Fatal && fault.Fault.Place == place);

    public List<DeckFault> ToList() =>
        [
            .. kept.Distinct()
                .OrderBy(fault => !fault.Fatal)
                .GroupBy(fault => fault.Rule)
                .SelectMany(rule => rule.Take(MostPerRule))
                .OrderBy(fault => !fault.Fatal),
        ];
}
