using System.Text.Json;
using FePlugin.Exchange.Input;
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
    private readonly Dictionary<(DeckRule Rule, bool Fatal), int> counts = [];

    public static string Id(DeckRule rule) => JsonNamingPolicy.KebabCaseLower.ConvertName(rule.ToString());

    public void Fatal(DeckRule rule, Place place, string problem, string mend)
    {
        if (Admits(rule, fatal: true))
            kept.Add(new(Id(rule), new(place, problem, mend), Fatal: true));
    }

    public void Warn(DeckRule rule, Place place, Notice problem) => Add(rule, fatal: false, place, problem);

    /// <summary>The catalogue has the problem's mend under the same code, followed by `.mend`.</summary>
    public void Add(DeckRule rule, bool fatal, Place place, Notice problem)
    {
        if (!Admits(rule, fatal))
            return;
        Notice mend = new($"{problem.Code}.mend", [.. problem.Arguments]);
        var worded = new InputFault(place, problem.ToString(), mend.ToString());
        kept.Add(new(Id(rule), worded, fatal) { Problem = problem, Mend = mend });
    }

    public bool Has(DeckRule rule) => counts.ContainsKey((rule, true)) || counts.ContainsKey((rule, false));

    public bool HasFatalAt(Place place) => kept.Exists(fault => fault.Fatal && fault.Fault.Place == place);

    public List<DeckFault> ToList()
    {
        var fatalFirst = kept.Distinct().OrderBy(fault => !fault.Fatal);
        var few = fatalFirst.GroupBy(fault => fault.Rule).SelectMany(ofOneRule => ofOneRule.Take(MostPerRule));
        return [.. few.OrderBy(fault => !fault.Fatal)];
    }

    /// <summary>Counts a fault, and says whether there is room to keep it.</summary>
    private bool Admits(DeckRule rule, bool fatal)
    {
        var count = counts.GetValueOrDefault((rule, fatal)) + 1;
        counts[(rule, fatal)] = count;
        return count <= MostPerRule;
    }
}
