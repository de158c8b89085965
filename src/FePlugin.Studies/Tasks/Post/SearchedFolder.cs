using FePlugin.Exchange.Results;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.Post;

/// <summary>A folder that is searched for jobs. What FePlugin itself wrote there is not taken for one.</summary>
internal sealed class SearchedFolder
{
    private readonly bool isOfRun;
    private readonly bool isOurs;

    /// <param name="location">Its path.</param>
    /// <param name="depth">How far it is below the folder that the user named.</param>
    /// <param name="isInRun">Whether it lies in the folder of a run.</param>
    public SearchedFolder(string location, int depth, bool isInRun)
    {
        Location = location;
        Depth = depth;
        isOfRun = isInRun || File.Exists(Path.Combine(location, Manifest.FileName));
        isOurs = isOfRun || File.Exists(Path.Combine(location, RunFolder.PostRecord));
    }

    public string Location { get; }

    public int Depth { get; }

    /// <summary>What lies in a run's `decks` was solved by the user, and is not the run's own.</summary>
    public SearchedFolder Enter(string inner) =>
        new(inner, Depth + 1, isInRun: isOfRun && Path.GetFileName(inner) != "decks");

    /// <summary>Its files, gathered by name.</summary>
    public IEnumerable<JobFiles> JobsAmong(IEnumerable<string> files) =>
        files
            .Where(MayBeOfJob)
            .GroupBy(file => Path.GetFileNameWithoutExtension(file), StringComparer.OrdinalIgnoreCase)
            .Select(same => new JobFiles(Location, same.Key, [.. same.Order(StringComparer.Ordinal)]));

    public bool IsOwnFolder(string inner)
    {
        var name = Path.GetFileName(inner);
        return (isOurs && name is "inputs" or "exported")
            || (isOfRun && name.StartsWith("crosscheck-", StringComparison.Ordinal));
    }

    private bool MayBeOfJob(string file)
    {
        var name = Path.GetFileName(file);

        // The tables in the folder of a run are its own outputs.
        var isOutput =
            (isOfRun && FileSigns.Has(file, ".csv")) || (isOurs && name is RunFolder.Results or FieldFiles.Table);
        var isOfficeLock = name.StartsWith("~$", StringComparison.Ordinal);
        return !isOutput && !isOfficeLock && name is not ("movement.tsv" or "index.txt");
    }
}
