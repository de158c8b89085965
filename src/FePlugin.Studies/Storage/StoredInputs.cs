using FePlugin.Exchange;
using FePlugin.Exchange.Text;
using FePlugin.Notices;
using FePlugin.Studies.Basics;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Programs.Python;
using FePlugin.Studies.Scenarios;
using FePlugin.Studies.Settings;

namespace FePlugin.Studies.Storage;

/// <summary>A run's `inputs` folder. With these copies, the originals may move or change.</summary>
/// <param name="run">The run's folder.</param>
/// <param name="manifest">Its record.</param>
/// <param name="originals">Files that stand in for lost copies, if their hashes are the recorded ones.</param>
internal sealed class StoredInputs(string run, Manifest manifest, IEnumerable<TextFile>? originals = null)
{
    /// <summary>The inputs whose copies are missing, or have been changed.</summary>
    public IEnumerable<StoredInput> Lost => manifest.Inputs.Where(input => SoundCopy(input) is null);

    private Place Record => new(Path.Combine(run, Manifest.FileName));

    private StoredInput ScriptInput => manifest.Inputs[1];

    /// <summary>Copies whichever of the study's files are not there yet, or no longer.</summary>
    public void Keep(Study study)
    {
        foreach (var (input, file) in manifest.Inputs.Zip(study.Files.All))
        {
            if (SoundCopy(input) is null)
                AtomicFile.Write(PathOf(input), stream => stream.Write(file.Bytes));
        }
    }

    /// <summary>Runs a script that the user names, once it is known to be the run's own.</summary>
    public StudyScript RunScript(string path)
    {
        var given = TextFile.Read(Path.GetFullPath(path));
        var stored = StoredScript();
        if (stored is null || !given.Bytes.AsSpan().SequenceEqual(stored.File.Bytes))
        {
            var mend = stored is null
                ? "Leave out --python."
                : $"Name its copy, inputs/{ScriptInput.Copy} in the run's folder.";
            throw new InputException(new(path), "This is not the script that the run was made with.", mend);
        }

        // The copy runs under the original's name, so that it finds the modules and files beside that.
        var isCopy = Path.GetFileName(path) == ScriptInput.Copy;
        return StudyScript.Run(isCopy ? stored.File : given) with { Scenarios = stored.Scenarios };
    }

    /// <summary>The study, if it still reads as it did when it was solved.</summary>
    /// <param name="running">Its script, if that is being run.</param>
    public Study ReadStudy(StudyScript? running)
    {
        const string Mend =
            "`feplugin report` still gives its results. To solve more, run the study into another folder.";
        var study = Study.Load(manifest.Inputs[0].Path, manifest.Overrides, ReadCopy, running ?? StoredScript());

        // Results are stored by their scenario's place, so they must never be laid against another list.
        if (
            !study
                .Scenarios.Select(scenario => scenario.Name)
                .SequenceEqual(manifest.Scenarios.Select(scenario => scenario.Name))
        )
            throw new InputException(Record, "The run's study no longer gives the scenarios that were solved.", Mend);
        foreach (var (solved, now) in manifest.Scenarios.Zip(study.Scenarios))
        {
            if (solved.KeyChangedIn(now) is { } key)
                throw new InputException(
                    Record,
                    $"The run was solved with {key} = {solved.Resolved[key]}, and its study no longer reads so.",
                    Mend
                );
        }

        return study;
    }

    /// <summary>
    /// A scenario's section and soils alone. They may still read where its water or its site data are refused.
    /// </summary>
    public Scenario? ReadSectionAlone(int place)
    {
        var study = Study.Load(manifest.Inputs[0].Path, manifest.Overrides, ReadCopy, StoredScript(), SectionAlone);
        return study.Scenarios.FirstOrDefault(scenario => scenario.Name == manifest.Scenarios[place].Name);
    }

    private static TableSetting Without(TableSetting table, params string[] keys) =>
        table with
        {
            Entries = new(table.Entries.Where(entry => !keys.Contains(entry.Key))),
        };

    private static TableSetting SectionAlone(TableSetting settings)
    {
        var narrowed = Without(settings, "water");
        if (settings.Entries.GetValueOrDefault("soils") is not TableSetting soils)
            return narrowed;
        foreach (var (name, soil) in soils.Entries)
        {
            if (soil is TableSetting keys)
                narrowed = narrowed.With(["soils", name], Without(keys, "measurements", "retention"));
        }

        return narrowed;
    }

    private string PathOf(StoredInput input) => Path.Combine(run, "inputs", input.Copy);

    private StudyScript? StoredScript() =>
        manifest.Python is { } python ? StudyScript.FromJson(ReadCopy(ScriptInput.Path, null), python) : null;

    private TextFile ReadCopy(string original, Place? askedAt)
    {
        var input = manifest.Inputs.FirstOrDefault(stored => stored.Path == original.Replace('\\', '/'))
            ?? throw new InputException(
                Record,
                $"The run has no copy of {original}.",
                "Restore the folder from a backup."
            );
        var found = SoundCopy(input) ?? originals?.FirstOrDefault(file => StoredInput.Of(file).Sha256 == input.Sha256);
        return found is null ? throw LossOf(input) : new(original, found.Bytes);
    }

    private TextFile? SoundCopy(StoredInput input)
    {
        if (!File.Exists(PathOf(input)))
            return null;
        var copy = new TextFile(input.Path, TextFile.ReadBytes(PathOf(input)));
        return StoredInput.Of(copy) == input ? copy : null;
    }

    private InputException LossOf(StoredInput input)
    {
        var loss = File.Exists(PathOf(input)) ? "has been changed since the run" : "is missing";
        if (originals is null)
            return new(
                new(PathOf(input)),
                $"This copy of an input {loss}.",
                "`feplugin run` restores it, given the unchanged study and this run's folder."
            );
        return new(
            new(PathOf(input)),
            $"This copy of an input {loss}, and the study no longer has {input.Path} as it then was.",
            "Undo the changes to that file, or run the study into another folder with --out."
        );
    }
}
