using System.Text.Json.Nodes;
using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Studies.Answers;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Presentation.Files;
using FePlugin.Studies.Results;
using FePlugin.Studies.Running;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>
/// The jobs that `post` reads, as one sample: their order and numbers, and whether they can be counted together.
/// </summary>
internal sealed class JobSet
{
    private readonly IReadOnlyList<string> paths;
    private readonly Study? study;

    /// <exception cref="InputException">The jobs are not the sample that the study describes.</exception>
    public JobSet(List<FoundJob> jobs, IReadOnlyList<string> paths, Study? study)
    {
        (this.paths, this.study) = (paths, study);
        var areOurs = jobs.TrueForAll(job => job.Realisation is not null);
        IsNumbered = areOurs && jobs.DistinctBy(job => job.Realisation).Count() == jobs.Count;
        Jobs = IsNumbered ? [.. jobs.OrderBy(job => job.Realisation)] : jobs;
        if (
            Sampling is { Method: SamplingSpec.Subset, Samples: > 0 and var plain }
            && jobs.Exists(job => job.Realisation > plain)
        )
            throw new InputException(
                new(paths[0]),
                "These jobs include the later levels of a subset simulation, which are not random samples.",
                "Use `feplugin report` on the run's folder."
            );
        if (
            study is null
            && jobs.Find(job => job.Realisation is not null) is { } ours
            && MethodOfRunAround(ours.Files.Folder) is (SamplingSpec.Subset or SamplingSpec.Unscented) and var method
        )
            throw new InputException(
                new(paths[0]),
                $"These jobs belong to a run by the method `{method}`, so they are not random samples.",
                "Use `feplugin report` on the run's folder, or give --study."
            );
        if (IsUnscented && !IsNumbered)
            throw new InputException(
                new(paths[0]),
                "The study uses the unscented transform, and these jobs are not one numbered set of its points.",
                "Give the jobs that `feplugin decks` wrote, under their own names."
            );
        if (areOurs && !IsNumbered)
            Warnings.Add(
                "Some realisations occur more than once, as in the jobs of several scenarios or runs. "
                    + "All are counted as one sample here: give each set to `post` by itself."
            );
        if (study is { Scenarios: [var first, _, ..] })
            Warnings.Add(
                $"The study has {Wording.Count(study.Scenarios.Count, "scenario")}, and these jobs are taken "
                    + $"to be of the first, {first.Name}."
            );
        if (IsNumbered && (jobs.Count > 1 || study is not null))
            WarnOfMissing();
    }

    public List<FoundJob> Jobs { get; }

    /// <summary>
    /// Whether the jobs keep the numbers that FePlugin gave them. They do if all have one, and no two share it.
    /// </summary>
    public bool IsNumbered { get; }

    public List<Notice> Warnings { get; } = [];

    private SamplingSpec? Sampling => study?.Scenarios[0].Sampling;

    private bool IsUnscented => Sampling is { Method: SamplingSpec.Unscented, Samples: > 0 };

    /// <summary>A warning if the jobs' sections, in metres, are not all of one size and place.</summary>
    public static IEnumerable<Notice> Mixed(IEnumerable<Box> sections)
    {
        static double Apart(Box a, Box b) =>
            Math.Abs(a.Left - b.Left)
            + Math.Abs(a.Right - b.Right)
            + Math.Abs(a.Bottom - b.Bottom)
            + Math.Abs(a.Top - b.Top);
        var all = sections.ToList();
        if (all.Exists(section => Apart(section, all[0]) > 0.01 * all[0].Diagonal))
            yield return "These jobs are not all of one section, so their statistics and Pf mean little. "
                + "Give `post` the jobs of one slope at a time.";
    }

    public int NumberAt(int place) => IsNumbered ? Jobs[place].Realisation!.Value : place + 1;

    /// <summary>A path as the outputs give it.</summary>
    public string SourceOf(string path) =>
        Path.GetRelativePath(paths is [var one] && Directory.Exists(one) ? one : ".", path).Replace('\\', '/');

    /// <summary>
    /// What follows from the jobs' outcomes. The points of the unscented transform are weighed, and not counted.
    /// </summary>
    public Conclusion Conclude(SampleStatistics statistics) =>
        IsUnscented ? new PreparedScenario(study!, 0).Plan.Conclude(statistics) : Conclusion.Of(statistics);

    /// <summary>Writes the summary, and the file that marks the folder as the output of `post`.</summary>
    public RunResults Summarise(string folder, IReadOnlyList<ScenarioResults> scenarios)
    {
        AtomicFile.Write(
            Path.Combine(folder, RunFolder.PostRecord),
            new JsonObject
            {
                ["format"] = 1,
                ["feplugin"] = Product.Version,
                ["paths"] = JsonLists.Texts(paths),
            }
        );
        var run = new RunResults(
            study?.Title ?? $"Results in {Path.GetFileName(Path.GetFullPath(paths[0]).TrimEnd('/', '\\'))}",
            folder,
            scenarios
        );
        AtomicFile.Write(Path.Combine(folder, RunFolder.Summary), SummaryFile.Of(run));
        return run;
    }

    private static string? MethodOfRunAround(string folder)
    {
        for (var parent = new DirectoryInfo(folder); parent is not null; parent = parent.Parent)
        {
            if (
                Path.Combine(parent.FullName, Manifest.FileName) is var record
                && File.Exists(record)
                && Directory.Exists(Path.Combine(parent.FullName, "scenarios"))
            )
                return Manifest.Read(record).Scenarios is [var first, ..] ? first.Sampling.Method : null;
        }

        return null;
    }

    // The jobs that never came back are seldom a fair draw: those nearest to collapse take the longest.
    private void WarnOfMissing()
    {
        var numbers = Jobs.Select(job => job.Realisation!.Value).Where(number => number > 0).ToHashSet();
        var last = Math.Max(Jobs[^1].Realisation!.Value, Sampling?.FixedCount ?? 0);
        if (numbers.Count > 0 && numbers.Count < last)
        {
            var missing =
                Invariant($"{Wording.Count(last - numbers.Count, "realisation")} of the first {last:N0}, ")
                + "starting with number "
                + Invariant($"{Enumerable.Range(1, last).First(number => !numbers.Contains(number))}");
            Warnings.Add(
                $"There are no files for {missing}. "
                    + "They are not counted, so Pf holds only if they are missing by chance."
            );
        }
    }
}
