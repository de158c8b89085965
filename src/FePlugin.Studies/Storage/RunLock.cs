using FePlugin.Exchange;

namespace FePlugin.Studies.Storage;

/// <summary>Keeps a second run out of a folder. The system lets go of it when the process ends, however that happens.</summary>
internal static class RunLock
{
    private const string FileName = "run.lock";

    public static IDisposable Take(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (IsHeld(folder))
        {
            throw new InputException(new(folder), "Another run is using this folder.", "Wait for it to end, or give another folder with --out.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(folder), $"This folder cannot be written: {fault.Message}", "Give another with --out.");
        }
    }

    public static bool IsHeld(string folder)
    {
        try
        {
            using var probe = new FileStream(Path.Combine(folder, FileName), FileMode.Open, FileAccess.Read, FileShare.Read);
            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return fault is not (FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException);
        }
    }
}
