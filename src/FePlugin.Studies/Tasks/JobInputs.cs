using FePlugin.Exchange;
using FePlugin.Exchange.GeoStudio;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Running;
using FePlugin.Studies.Sampling;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Tasks;

/// <summary>`decks`: an external solver's input files, to solve elsewhere.</summary>
internal static class JobInputs
{
    /// <summary>`post` takes the realisation's number from a job that is named like this.</summary>
    public const string Prefix = "realisation-";

    /// <summary>
    /// Writes a file for each realisation, and one for the mean properties if asked or if there are none. Returns how
    /// many, and any warnings.
    /// </summary>
    public static (int Count, IReadOnlyList<Notice> Warnings) Write(
        Study study,
        PreparedScenario prepared,
        string folder,
        bool withMeans,
        CancellationToken cancellation
    )
    {
        var model = prepared.Model;
        var format = ((ExternalSpec)model.Scenario.Solver).Jobs(model);
        var samples = prepared.Plan.Last;
        var first = withMeans || samples == 0 ? 0 : 1;
        string PathOf(int number) =>
            Path.GetFullPath(Path.Combine(folder, Invariant($"{Prefix}{number:D6}{format.Extension}")));
        var wanted = Enumerable.Range(first, samples - first + 1).Select(PathOf).ToHashSet();
        var inputs = study.Files.All.Select(file => Path.GetFullPath(file.Path)).ToHashSet();
        if (
            Directory.Exists(folder)
            && Directory
                .EnumerateFiles(folder, Prefix + "*")
                .FirstOrDefault(file =>
                    !wanted.Contains(Path.GetFullPath(file))
                    || inputs.Contains(Path.GetFullPath(file))
                    || IsSolvedProject(file)
                )
                is { } taken
        )
            throw new InputException(
                new(taken),
                "This folder holds results or inputs that new decks would no longer match.",
                "Give another folder with --out."
            );

        JobCompanions.Write(format, folder);
        Workers.For(
            samples - first + 1,
            null,
            (i, _) =>
                AtomicFile.Write(PathOf(first + i), stream =>
                    stream.Write(
                        InputException.Blame(new(PathOf(first + i)), () =>
                            format.Input(
                                prepared.Realise(first + i),
                                Path.GetFileNameWithoutExtension(PathOf(first + i))
                            )
                        )
                    )
                ),
            cancellation
        );
        return (samples - first + 1, [.. format.Warnings, .. Doubts(model.Scenario.Sampling)]);
    }

    private static IEnumerable<Notice> Doubts(SamplingSpec sampling)
    {
        if (sampling is { Method: SamplingSpec.Unscented, Samples: > 0 })
            yield return "These are the points of the unscented transform, and not random samples. Give `post` the study with --study, or its Pf will be wrong.";
        else if (sampling.Adapts)
            yield return "Only the first, plain samples are written, because the later ones depend on their results. `feplugin run` solves them all.";
    }

    // GeoStudio puts its results into the input file itself.
    private static bool IsSolvedProject(string path)
    {
        using var archive = ProjectArchive.Reads(path) ? ProjectArchive.Open(path) : null;
        return archive?.Folders().Any() == true;
    }
}
