using FePlugin.Exchange;
using FePlugin.Studies.Basics;

namespace FePlugin.Studies.Programs;

/// <summary>The files that every job of a model needs beside its input.</summary>
internal static class JobCompanions
{
    public static void Write(IJobFormat format, string folder)
    {
        foreach (var (path, bytes) in format.Companions.Select(file => (Path.Combine(folder, file.Key), file.Value)))
        {
            if (!File.Exists(path))
                AtomicFile.Write(path, stream => stream.Write(bytes));
            else if (!File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
                throw new InputException(
                    new(path),
                    "The decks include a file of this name, and another is already there.",
                    "Give another folder with --out."
                );
        }
    }
}
