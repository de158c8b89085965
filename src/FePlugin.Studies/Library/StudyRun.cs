using FePlugin.Exchange;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Storage;
using FePlugin.Studies.Tasks;

namespace FePlugin.Studies;

/// <summary>What a run has found, whether or not it has finished.</summary>
public sealed class StudyRun
{
    internal StudyRun(RunResults results, RunFolder folder)
    {
        IEnumerable<Outcome> Outcomes(int s)
        {
            var last = folder.Study.Scenarios[s].Sampling.FixedCount ?? folder.Prepare(s).Last;
            foreach (var outcome in folder.Chunks(s).Read(last, first: 1))
                yield return outcome;
        }

        (Title, Folder, Scenarios) = (
            results.Title,
            folder.Path,
            [.. results.Scenarios.Select((scenario, s) => new ScenarioSummary(scenario, Outcomes(s)))]
        );
    }

    /// <summary>The study's title.</summary>
    public string Title { get; }

    /// <summary>The full path of the run folder.</summary>
    public string Folder { get; }

    /// <summary>In the study's order.</summary>
    public IReadOnlyList<ScenarioSummary> Scenarios { get; }

    /// <summary>Reads a run folder, from the library or the tool. It writes nothing, and runs no script.</summary>
    /// <param name="folder">The folder.</param>
    /// <exception cref="InputException">It is not a run folder.</exception>
    public static StudyRun Open(string folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        var run = RunFolder.Open(Path.GetFullPath(folder));
        return new(RunOutputs.Read(run), run);
    }
}
