using FePlugin.Exchange;
using FePlugin.Studies.Storage;

namespace FePlugin.Studies.Tasks.SiteData;

internal static class SiteFolder
{
    /// <summary>Refuses a folder in which the report of something else would be overwritten.</summary>
    /// <param name="folder">Where a calibration is to go.</param>
    /// <param name="own">The file that an earlier one of its kind would have left there.</param>
    public static void Claim(string folder, string own)
    {
        if (File.Exists(folder))
            throw new InputException(new(folder), "This is a file, not a folder.", "Give another --out.");
        if (
            File.Exists(Path.Combine(folder, RunFolder.Report))
            && (!File.Exists(Path.Combine(folder, own)) || File.Exists(Path.Combine(folder, RunFolder.Summary)))
        )
            throw new InputException(
                new(folder),
                "This folder holds another report, which would be overwritten.",
                "Give another --out."
            );
    }
}
