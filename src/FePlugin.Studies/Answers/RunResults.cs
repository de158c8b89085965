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
    public IEnumerable<string> Warnings =>
        SameAnswers()
            .Concat(
                Scenarios
                    .Index()
                    .SelectMany(s => s.Item.Warnings.Distinct().Select(text => (s.Index, Text: text)))
                    .GroupBy(w => w.Text, w => w.Index)
                    .Select(same => same.Count() == Scenarios.Count ? same.Key : $"{Name([.. same])}: {same.Key}")
            );

    private string Name(List<int> places) =>
        places is [var one]
            ? Scenarios[one].Brief.Name
            : $"Scenarios {Wording.List(places.Select(place => Invariant($"{place + 1}")))}";

    // A sweep over something that the solver never sees looks like a finding that it does not matter.
    private IEnumerable<string> SameAnswers() =>
        Scenarios
            .Index()
            .Where(s =>
                s.Item.Brief.Parameters.Count > 0 && s.Item.Statistics is { AtMeans.Fs: not null, Fs.Count: > 0 }
            )
            .GroupBy(
                s => (s.Item.Statistics.AtMeans!.Fs, s.Item.Statistics.Evaluations, s.Item.MeanFs, s.Item.SdFs),
                s => s.Index
            )
            .Where(same => same.Count() > 1)
            .Select(same =>
                $"{Name([.. same])} have the very same factors of safety, so what differs between them plays no part in those."
                + (
                    Scenarios[same.First()].Brief.Water is { IsTransient: true }
                        ? " FS is the lowest over `water.stability_at`, and on that day they may not yet differ."
                        : ""
                )
            );
}
