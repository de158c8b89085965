using FePlugin.Notices;
using FePlugin.Studies.Results;

namespace FePlugin.Studies.Answers;

/// <summary>Everything that a run has found.</summary>
internal sealed record RunResults(string Title, string Folder, IReadOnlyList<ScenarioResults> Scenarios)
{
    /// <summary>Whether any finished realisation, the mean cases included, has no result.</summary>
    public bool HasUnsolved =>
        Scenarios.Any(s =>
            s.Statistics.Unsolved > 0 || s.Statistics.AtMeans is { Failed: null, Status: not Status.Ok }
        );

    /// <summary>Each warning once, with the scenarios that it is about unless it is about all.</summary>
    public IEnumerable<Notice> Warnings => SameAnswers().Concat(OfScenarios());

    private IEnumerable<Notice> OfScenarios()
    {
        var raised = Scenarios.SelectMany(
            (results, place) => results.Warnings.Distinct().Select(warning => (Warning: warning, Place: place))
        );
        foreach (var places in raised.GroupBy(one => one.Warning, one => one.Place))
            yield return places.Count() == Scenarios.Count
                ? places.Key
                : new Notice("in-scenarios", Name([.. places]), places.Key);
    }

    private Notice Name(List<int> places) =>
        places is [var one]
            ? Notice.Quoted(Scenarios[one].Brief.Name)
            : new Notice("scenarios-numbered", places.ConvertAll(place => place + 1));

    // A sweep over something that the solver never sees looks like a finding that it does not matter.
    private IEnumerable<Notice> SameAnswers()
    {
        static bool IsComparable(ScenarioResults results) =>
            results.Brief.Parameters.Count > 0 && results.Statistics is { AtMeans.Fs: not null, Fs.Count: > 0 };
        static object Answer(ScenarioResults results) =>
            (results.Statistics.AtMeans!.Fs, results.Statistics.Evaluations, results.MeanFs, results.SdFs);

        var comparable = Enumerable.Range(0, Scenarios.Count).Where(place => IsComparable(Scenarios[place]));
        foreach (var same in comparable.GroupBy(place => Answer(Scenarios[place])).Where(same => same.Count() > 1))
        {
            var isTransient = Scenarios[same.First()].Brief.Days.Count > 0;
            yield return Notice.Join(
                new Notice("same-answers", Name([.. same])),
                isTransient ? new Notice("same-answers-on-that-day") : null
            );
        }
    }
}
