using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Studies.Running;

namespace FePlugin.Studies.Storage;

/// <summary>The folder of one run: a copy of its inputs, its finished work, and the outputs made from those.</summary>
internal sealed class RunFolder
{
    public const string Results = "results.csv", Summary = "summary.json", Report = "report.html", Figures = "figures";

    private RunFolder(string path, Study study, int numerics) => (Path, Study, Numerics) = (path, study, numerics);

    public string Path { get; }

    public Study Study { get; }

    /// <summary>The version of the numerics that solved it. Only under the current one can a realisation be made again.</summary>
    public int Numerics { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Opens a run to read it. The study comes from the folder's own copies, so the originals may have moved or changed.</summary>
    public static RunFolder Open(string path)
    {
        var record = System.IO.Path.Combine(path, Manifest.FileName);
        if (!File.Exists(record) && File.Exists(System.IO.Path.Combine(path, Posting.PostRun.Record)))
            throw new InputException(new(path), "This folder was written by `post`, and holds no study.", "Give the `post` command again to rebuild it.");
        if (!File.Exists(record))
            throw new InputException(new(path), Directory.Exists(path) ? $"This is not a run folder: it has no {Manifest.FileName}." : "There is no such folder.", "Name the folder that `feplugin run` wrote.");
        var manifest = Manifest.Read(record);
        TextFile ReadCopy(string original, Place? askedAt)
        {
            var input = manifest.Inputs.FirstOrDefault(i => i.Path == original.Replace('\\', '/'))
                ?? throw new InputException(new(record), $"The run has no copy of {original}.", "Restore the folder from a backup.");
            var copy = System.IO.Path.Combine(path, "inputs", input.Copy);
            var file = new TextFile(original, TextFile.ReadBytes(copy));
            return StoredInput.Of(file) == input ? file
                : throw new InputException(new(copy), "This copy of an input has been changed since the run.", $"Copy {original}, as it then was, over it.");
        }

        return new(path, Study.Load(manifest.Inputs[0].Path, manifest.Overrides, ReadCopy), manifest.Numerics);
    }

    /// <summary>Refuses a folder that holds anything but an earlier part of this same study. Writes nothing.</summary>
    public static void CheckFor(string path, Study study)
    {
        const string Elsewhere = "Give another folder with --out, or delete this one.";
        if (File.Exists(path))
            throw new InputException(new(path), "This is a file, and the run needs a folder.", "Give another with --out.");
        if (!File.Exists(System.IO.Path.Combine(path, Manifest.FileName)))
        {
            var taken = new[] { Results, Summary, Report, Figures, "scenarios", "jobs" }.Where(name => System.IO.Path.Exists(System.IO.Path.Combine(path, name))).ToList();
            if (taken.Count > 0)
                throw new InputException(new(path), $"This is not a run folder, but it holds {Wording.List(taken)}, which a run would overwrite.", "Give another folder with --out.");
            return;
        }

        var stored = Open(path);
        if (stored.Numerics != Manifest.CurrentNumerics)
            throw new InputException(new(path), "This run was solved by another version of FePlugin's numerics, so nothing can be added to it; `feplugin report` still reads it.", Elsewhere);
        if (StudyChanges.Between(stored.Study, study).ToList() is [_, ..] changes)
            throw new InputException(new(path), $"This folder holds a run of a different study: {Wording.List(changes, most: 4)}.", Elsewhere);
    }

    /// <summary>Starts a run, or takes up an earlier one. Call it with the folder's <see cref="RunLock"/> held.</summary>
    public static RunFolder Begin(string path, Study study)
    {
        CheckFor(path, study);
        var (folder, manifest) = (new RunFolder(path, study, Manifest.CurrentNumerics), Manifest.Of(study));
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
    public static string JobsFolder(string path, int scenario) => System.IO.Path.Combine(path, "jobs", Invariant($"{scenario + 1:D3}"));

    /// <summary>A scenario made ready to draw; it launches nothing.</summary>
    public PreparedScenario Prepare(int scenario)
    {
        var prepared = new PreparedScenario(Study.Scenarios[scenario], new(JobsFolder(Path, scenario), new()));
        prepared.Model.Plan.Advance(Chunks(scenario));
        return prepared;
    }

    public void RequireRepeatable()
    {
        if (Numerics != Manifest.CurrentNumerics)
            throw new InputException(new(Path), "This run was solved by another version of FePlugin's numerics, so its realisations cannot be made again.", "Use the FePlugin named in its run.json, or run the study afresh.");
    }

    /// <summary>The finished work of a scenario, by its place from 0.</summary>
    public ChunkStore Chunks(int scenario) => new(System.IO.Path.Combine(Path, "scenarios", Invariant($"{scenario + 1:D3}")));
}
