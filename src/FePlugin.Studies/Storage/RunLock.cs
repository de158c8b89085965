using FePlugin.Exchange;

namespace FePlugin.Studies.Storage;

/// <summary>
/// Keeps processes from doing the same work in one folder. The system lets go of a lock when its process ends, however
/// that happens.
/// </summary>
/// <remarks>
/// A whole run holds `run.lock` alone. Shards hold it together, and each also holds a file of its own.
/// </remarks>
internal sealed class RunLock : IDisposable
{
    private const string FileName = "run.lock",
        Others = "locks",
        Wait = "Wait for it to end, or give another folder with --out.";

    // Asking whether a lock is held takes it for an instant, which must not turn a run away.
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(200);

    private readonly FileStream[] files;

    private RunLock(params FileStream[] files) => this.files = files;

    public static RunLock Take(string folder) =>
        new(Open(folder, FileName, shared: false, Instant) ?? throw Busy(folder));

    /// <summary>Keeps a whole run out, but not shards.</summary>
    public static RunLock Share(string folder) =>
        new(Open(folder, FileName, shared: true, Instant) ?? throw Busy(folder));

    public static RunLock Take(string folder, Shard shard)
    {
        var held = Share(folder);
        try
        {
            var ending = Invariant($"-of-{shard.Count}.lock");
            var own = Open(
                folder,
                Path.Combine(Others, Invariant($"shard-{shard.Number}{ending}")),
                shared: false,
                Instant
            ) ?? throw new InputException(new(folder), $"Shard {shard} is running in this folder already.", Wait);
            held = new([.. held.files, own]);
            return Directory
                .EnumerateFiles(Path.Combine(folder, Others), "shard-*.lock")
                .Any(path => !path.EndsWith(ending, StringComparison.Ordinal) && IsLocked(path))
                ? throw new InputException(
                    new(folder),
                    Invariant(
                        $"A shard that is not one of {shard.Count} is running in this folder, and their shares overlap."
                    ),
                    Wait
                )
                : held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Waits for a turn at some short piece of work.</summary>
    public static RunLock TakeTurn(string folder, string work) =>
        new(
            Open(folder, Path.Combine(Others, $"{work}.lock"), shared: false, TimeSpan.FromMinutes(10))
                ?? throw Busy(folder)
        );

    public static bool IsHeld(string folder) => IsLocked(Path.Combine(folder, FileName));

    public void Dispose() => Array.ForEach(files, file => file.Dispose());

    private static InputException Busy(string folder) => new(new(folder), "Another run is using this folder.", Wait);

    /// <summary>Null if it stays locked.</summary>
    private static FileStream? Open(string folder, string name, bool shared, TimeSpan patience)
    {
        var path = Path.Combine(folder, name);
        for (var deadline = DateTime.UtcNow + patience; ; Thread.Sleep(20))
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);

                // On NFS a shared lock needs a file open for reading, and a sole one a file open for writing.
                return new(
                    path,
                    FileMode.OpenOrCreate,
                    shared ? FileAccess.Read : FileAccess.Write,
                    shared ? FileShare.Read : FileShare.None
                );
            }
            catch (IOException fault) when (IsConflict(fault))
            {
                if (DateTime.UtcNow > deadline)
                    return null;
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                throw new InputException(
                    new(folder),
                    $"This folder cannot be written: {fault.Message}",
                    "Give another with --out."
                );
            }
        }
    }

    private static bool IsLocked(string path)
    {
        try
        {
            using var probe = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None);
            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return IsConflict(fault);
        }
    }

    // ERROR_SHARING_VIOLATION on Windows, and EWOULDBLOCK elsewhere.
    private static bool IsConflict(Exception fault) =>
        fault.HResult
        == (
            OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
            : OperatingSystem.IsLinux() ? 11
            : 35
        );
}
