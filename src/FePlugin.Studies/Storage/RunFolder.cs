using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Storage;

/// <summary>The folder of one run: a copy of its inputs, its finished work, and the outputs made from those.</summary>
internal sealed class RunFolder
{
    public const string Results = "results.csv",
        Summary = "summary.json",
        Report = "report.html",
        Figures = "figures";

    /// <summary>The file that marks a folder as the output of `post`, which may then be written again.</summary>
    public const string PostRecord = "post.json";

    /// <summary>
    /// Its presence says that a script has stopped the run. Only then may the run go on with a changed one.
    /// </summary>
    public const string ScriptFailure = "script-failed.txt";

    private RunFolder(string path, Study study, int numerics) => (Path, Study, Numerics) = (path, study, numerics);

    public string Path { get; }

    public Study Study { get; }

    /// <summary>
    /// The version of the numerics that solved it. Only under the current one can a realisation be made again.
    /// </summary>
    public int Numerics { get; }

    /// <summary>
    /// Whether its realisations can be made again: by these numerics, and by any script that changed them.
    /// </summary>
    public bool IsRepeatable =>
        Numerics == Manifest.CurrentNumerics
        && !(Study.Script is { Bridge: null } script && script.Functions.Contains(StudyScript.Adjust));

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>
    /// Opens a run to read it. The study comes from the folder's own copies, so the originals may have moved or
    /// changed.
    /// </summary>
    /// <param name="path">The folder.</param>
    /// <param name="scriptPath">The run's script, if the user asks for it to be run.</param>
    public static RunFolder Open(string path, string? scriptPath = null)
    {
        var record = System.IO.Path.Combine(path, Manifest.FileName);
        if (!File.Exists(record) && File.Exists(System.IO.Path.Combine(path, RunFolder.PostRecord)))
            throw new InputException(
                new(path),
                "This folder was written by `post`, and holds no study.",
                "Give the `post` command again to rebuild it."
            );
        if (!File.Exists(record))
            throw new InputException(
                new(path),
                Directory.Exists(path)
                    ? $"This is not a run folder: it has no {Manifest.FileName}."
                    : "There is no such folder.",
                "Name the folder that `feplugin run` wrote."
            );
        var manifest = Manifest.Read(record);
        TextFile ReadCopy(string original, Place? askedAt)
        {
            var input = manifest.Inputs.FirstOrDefault(i => i.Path == original.Replace('\\', '/'))
                ?? throw new InputException(
                    new(record),
                    $"The run has no copy of {original}.",
                    "Restore the folder from a backup."
                );
            var copy = System.IO.Path.Combine(path, "inputs", input.Copy);
            var file = new TextFile(original, TextFile.ReadBytes(copy));
            return StoredInput.Of(file) == input
                ? file
                : throw new InputException(
                    new(copy),
                    "This copy of an input has been changed since the run.",
                    $"Copy {original}, as it then was, over it."
                );
        }

        var script = manifest.Python is { } python
            ? StudyScript.FromJson(ReadCopy(manifest.Inputs[1].Path, null), python)
            : null;
        if (scriptPath is not null)
        {
            var given = TextFile.Read(System.IO.Path.GetFullPath(scriptPath));
            if (script is null || !given.Bytes.AsSpan().SequenceEqual(script.File.Bytes))
                throw new InputException(
                    new(scriptPath),
                    "This is not the script that the run was made with.",
                    script is null
                        ? "Leave out --python."
                        : $"Name its copy, inputs/{manifest.Inputs[1].Copy} in the run's folder."
                );

            // The copy runs under the original's name, so that it finds the modules and files beside that.
            script = StudyScript.Run(
                System.IO.Path.GetFileName(scriptPath) == manifest.Inputs[1].Copy ? script.File : given
            ) with
            {
                Scenarios = script.Scenarios,
            };
        }

        // Results are stored by their scenario's place, so they must never be laid against another list.
        var study = Study.Load(manifest.Inputs[0].Path, manifest.Overrides, ReadCopy, script);
        return study
            .Scenarios.Select(scenario => scenario.Name)
            .SequenceEqual(manifest.Scenarios.Select(scenario => scenario.Name))
            ? new(path, study, manifest.Numerics)
            : throw new InputException(
                new(record),
                "The run's study no longer gives the scenarios that were solved.",
                "Restore this file from a backup. The run's outputs are left as they are."
            );
    }

    /// <summary>Refuses a folder that holds anything but an earlier part of this same study. Writes nothing.</summary>
    /// <returns>The study of that earlier part; null if there is none.</returns>
    public static Study? CheckFor(string path, Study study)
    {
        const string Elsewhere = "Give another folder with --out, or delete this one.";
        if (File.Exists(path))
            throw new InputException(
                new(path),
                "This is a file, and the run needs a folder.",
                "Give another with --out."
            );

        // The record is written before any of these, so it is looked for after them: another shard may be starting.
        var taken = new[] { Results, Summary, Report, Figures, "scenarios", "jobs" }
            .Where(name => System.IO.Path.Exists(System.IO.Path.Combine(path, name)))
            .ToList();
        if (!File.Exists(System.IO.Path.Combine(path, Manifest.FileName)))
        {
            if (taken.Count > 0)
                throw new InputException(
                    new(path),
                    $"This is not a run folder, but it holds {Wording.List(taken)}, which a run would overwrite.",
                    "Give another folder with --out."
                );
            return null;
        }

        var stored = Open(path);
        if (stored.Numerics != Manifest.CurrentNumerics)
            throw new InputException(
                new(path),
                "This run was solved by another version of FePlugin's numerics, so nothing can be added to it; `feplugin report` still reads it.",
                Elsewhere
            );
        if (
            StudyChanges.Between(stored.Study, study, File.Exists(System.IO.Path.Combine(path, ScriptFailure))).ToList()
            is [_, ..] changes
        )
            throw new InputException(
                new(path),
                $"This folder holds a run of a different study: {Wording.List(changes, most: 4)}.",
                Elsewhere
            );
        return stored.Study;
    }

    /// <summary>
    /// Starts a run, or takes up an earlier one. Call it with the folder's <see cref="RunLock"/> held.
    /// </summary>
    /// <param name="path">The folder.</param>
    /// <param name="study">What is to be solved.</param>
    /// <param name="acceptMendedScript">
    /// Called before the run takes on a changed script. It throws to refuse that.
    /// </param>
    public static RunFolder Begin(string path, Study study, Action<RunFolder> acceptMendedScript)
    {
        using var turn = RunLock.TakeTurn(path, "begin");
        var stored = CheckFor(path, study);
        var (folder, manifest) = (new RunFolder(path, study, Manifest.CurrentNumerics), Manifest.Of(study));
        if (
            stored is not null
            && Manifest.Of(stored) is var before
            && before.Inputs.SequenceEqual(manifest.Inputs)
            && before.Overrides.SequenceEqual(manifest.Overrides)
        )
            return folder;
        if (stored?.Script is { } failed && !failed.File.Bytes.AsSpan().SequenceEqual(study.Script!.File.Bytes))
            acceptMendedScript(folder);

        foreach (var (input, file) in manifest.Inputs.Zip(study.Files.All))
        {
            var copy = System.IO.Path.Combine(path, "inputs", input.Copy);
            if (!File.Exists(copy))
                AtomicFile.Write(copy, stream => stream.Write(file.Bytes));
        }

        manifest.Write(folder[Manifest.FileName], study);
        return folder;
    }

    /// <summary>Where a scenario's external jobs go, by its place from 0.</summary>
    public static string JobsFolder(string path, int scenario) =>
        System.IO.Path.Combine(path, "jobs", Invariant($"{scenario + 1:D3}"));

    public void RequireRepeatable()
    {
        if (Numerics != Manifest.CurrentNumerics)
            throw new InputException(
                new(Path),
                "This run was solved by another version of FePlugin's numerics, so its realisations cannot be made again.",
                "Use the FePlugin named in its run.json, or run the study afresh."
            );
        if (!IsRepeatable)
            throw new InputException(
                new(Path),
                $"The script {Study.Script!.Name} changed this run's realisations, so they cannot be made again without it.",
                "Name it with --python; there is a copy in the run's `inputs` folder."
            );
    }

    /// <summary>The finished work of a scenario, by its place from 0.</summary>
    public ChunkStore Chunks(int scenario) =>
        new(System.IO.Path.Combine(Path, "scenarios", Invariant($"{scenario + 1:D3}")));
}
