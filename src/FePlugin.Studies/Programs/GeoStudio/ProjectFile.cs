using FePlugin.Exchange.GeoStudio;

namespace FePlugin.Studies.Programs.GeoStudio;

/// <summary>Tells a GeoStudio project from other files.</summary>
internal static class ProjectFile
{
    /// <summary>What stands near the start of a bare .xml project, and of no other XML.</summary>
    public const string XmlMark = "<GSIData";

    /// <summary>Whether a file that the user names is read as a project.</summary>
    public static bool Is(string path) => ProjectArchive.Reads(path);

    /// <summary>Whether it is a project with results, which GeoStudio puts into the input file itself.</summary>
    public static bool IsSolved(string path)
    {
        if (!Is(path))
            return false;
        using var archive = ProjectArchive.Open(path);
        return archive.Folders().Any();
    }
}
