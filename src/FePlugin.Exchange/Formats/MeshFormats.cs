using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Gmsh;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.Formats;

/// <summary>The kinds of file that a mesh can be read from, by extension.</summary>
internal static class MeshFormats
{
    private static readonly Dictionary<string, Reader> Readers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".inp"] = (path, read, askedAt) => DeckMesh.ImportUpright(new DeckModel(new Deck(path, read, askedAt))),
        [".msh"] = (path, read, askedAt) => MshReader.Read(read(path, askedAt)),
    };

    private delegate ImportedMesh Reader(string path, Func<string, Place?, TextFile> read, Place? askedAt);

    public static IEnumerable<string> Extensions => Readers.Keys;

    /// <summary>Those of meshes, and of the files that give a section to be meshed.</summary>
    public static IEnumerable<string> AndSections => [.. Extensions, ".dxf", ".gsz"];

    public static bool Reads(string path) => Readers.ContainsKey(Path.GetExtension(path));

    /// <summary>Reads a mesh.</summary>
    /// <param name="path">Its file.</param>
    /// <param name="read">
    /// Gets a file, given its path and the place that asks for it. By default, from the disk.
    /// </param>
    /// <param name="askedAt">The place that names the file.</param>
    public static ImportedMesh Read(string path, Func<string, Place?, TextFile>? read = null, Place? askedAt = null) =>
        Readers.TryGetValue(Path.GetExtension(path), out var reader)
            ? reader(path, read ?? TextFile.Read, askedAt)
            : throw new InputException(
                askedAt ?? new(path),
                $"A mesh cannot be read from {Path.GetFileName(path)}.",
                $"Give a file that ends in {Wording.List(Extensions, "or")}."
            );
}
