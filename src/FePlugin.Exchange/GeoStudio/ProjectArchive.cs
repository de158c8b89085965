using System.IO.Compression;
using System.Text;
using FePlugin.Exchange.Text;
using FePlugin.Notices;

namespace FePlugin.Exchange.GeoStudio;

/// <summary>
/// The files of a project: the entries of a .gsz, or a bare .xml and the folders beside it. Entries are read in memory,
/// and never extracted.
/// </summary>
internal sealed class ProjectArchive : IDisposable
{
    /// <summary>The most that one entry, and all of them together, may expand to.</summary>
    public const long MostInEntry = 200_000_000,
        MostInAll = 4_000_000_000;

    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(n => Enumerable.Range(0, 8).Aggregate((uint)n, (c, _) => (c >> 1) ^ (0xEDB88320 * (c & 1)))),
    ];

    private readonly Stream stream;
    private readonly ZipArchive? zip;
    private readonly OrderedDictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);

    private ProjectArchive(string path, Stream stream)
    {
        Path = path;
        this.stream = stream;
        ModelName = System.IO.Path.GetFileName(path);
        if (path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
            return;
        try
        {
            // GeoStudio 2012 writes names in UTF-8 without saying so.
            zip = new(stream, ZipArchiveMode.Read, leaveOpen: true, Encoding.UTF8);
            foreach (var entry in zip.Entries)
                entries[entry.FullName.Replace('\\', '/')] = entry;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or ArgumentException)
        {
            throw new InputException(
                new(path),
                "This is not a whole GeoStudio archive: it is cut short, damaged, or not a zip file.",
                "Copy it again, or save it again from GeoStudio."
            );
        }

        if (
            entries.Values.Any(entry => entry.Length is < 0 or > MostInEntry)
            || entries.Values.Sum(entry => entry.Length) > MostInAll
        )
            throw TooLarge();
        ModelName = FindModel(likely: System.IO.Path.ChangeExtension(ModelName, ".xml"));
    }

    public string Path { get; }

    public string ModelName { get; }

    /// <summary>The plain files beside the model, such as meshes and pictures.</summary>
    public IEnumerable<string> Companions =>
        entries.Keys.Where(name =>
            name != ModelName && name.Trim('.').Length > 0 && !name.AsSpan().ContainsAny('/', ':')
        );

    private string Beside => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    /// <summary>Opens a project from the disk, or from bytes already read.</summary>
    public static ProjectArchive Open(string path, byte[]? bytes = null)
    {
        Stream stream = bytes is null ? TextFile.Open(path) : new MemoryStream(bytes);
        try
        {
            return new(path, stream);
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a path has the extension of a project.</summary>
    public static bool Reads(string path) => System.IO.Path.GetExtension(path).ToUpperInvariant() is ".GSZ" or ".XML";

    /// <summary>An archive with no results. The same content always gives the same bytes.</summary>
    public static byte[] Pack(string stem, Project project, IEnumerable<KeyValuePair<string, byte[]>> companions)
    {
        using var bytes = new MemoryStream();
        using (
            var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true) { Comment = project.Version }
        )
        {
            foreach (var (name, content) in companions.Prepend(new(stem + ".xml", ProjectXml.Save(project.Root))))
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var target = entry.Open();
                target.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public Project Model()
    {
        if (zip is not null)
            return new(Path, ProjectXml.Load(Path, Read(ModelName)!));
        var bytes = stream.Length > MostInEntry ? throw TooLarge() : new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return new(Path, ProjectXml.Load(Path, bytes));
    }

    /// <summary>The names of all files under a folder, from the top of the project.</summary>
    public List<string> Under(string folder)
    {
        if (zip is not null)
            return [.. entries.Keys.Where(name => name.StartsWith(folder + "/", StringComparison.OrdinalIgnoreCase))];
        var found = Directory
            .EnumerateDirectories(Beside)
            .FirstOrDefault(path => System.IO.Path.GetFileName(path) == folder);
        if (found is null)
            return [];
        var twoLevels = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 };
        var files = Directory.EnumerateFiles(found, "*", twoLevels);
        return [.. files.Select(path => System.IO.Path.GetRelativePath(Beside, path).Replace('\\', '/'))];
    }

    /// <summary>The folders at the top of an archive.</summary>
    public IEnumerable<string> Folders() =>
        entries
            .Keys.Where(name => name.Contains('/', StringComparison.Ordinal))
            .Select(name => name.Split('/')[0])
            .Distinct();

    /// <summary>A file's content; null if there is no such file.</summary>
    public byte[]? Read(string name)
    {
        if (zip is null)
        {
            var path = System.IO.Path.Combine(Beside, name);
            return File.Exists(path) ? TextFile.ReadBytes(path) : null;
        }

        if (!entries.TryGetValue(name, out var entry))
            return null;
        try
        {
            using var source = entry.Open();
            var bytes = new byte[entry.Length];
            source.ReadExactly(bytes);
            return Crc(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException(
                new(Path),
                $"The archive is damaged: {name} cannot be unpacked.",
                "Copy it again, or save it again from GeoStudio."
            );
        }
    }

    public void Dispose()
    {
        zip?.Dispose();
        stream.Dispose();
    }

    // ZipArchive does not check it, and a damaged table could still hold plausible numbers.
    private static uint Crc(byte[] bytes)
    {
        var crc = uint.MaxValue;
        foreach (var b in bytes)
            crc = CrcTable[(byte)(crc ^ b)] ^ (crc >> 8);
        return ~crc;
    }

    private string FindModel(string likely)
    {
        static bool IsModel(string name) =>
            !name.Contains('/', StringComparison.Ordinal) && name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

        var models = entries.Keys.Where(IsModel).ToList();
        if (models.Find(name => name.Equals(likely, StringComparison.OrdinalIgnoreCase)) is { } named)
            return named;
        if (models is [var only])
            return only;
        var problem =
            models.Count == 0
                ? "The archive holds no model: there is no .xml file at its top level."
                : $"It is not clear which of {Wording.List(models)} is the model.";
        throw new InputException(new(Path), problem, "Save the project again from GeoStudio.");
    }

    private InputException TooLarge() =>
        new(
            new(Path),
            Invariant($"The project expands past the limit of {MostInEntry / 1e6} MB for one file, or ")
                + Invariant($"{MostInAll / 1e9} GB in all."),
            "Check that it is the right file, or save fewer time steps."
        );
}
