using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FePlugin.Studies.Basics;

/// <summary>Writes files so that a reader, or a kill, finds either the old one whole or the new one whole.</summary>
internal static class AtomicFile
{
    public const string Unfinished = ".part";

    public static void Write(string path, Action<Stream> write, bool removeFolderOnFailure = false)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var temporary = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        try
        {
            using (
                var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16)
            )
                write(stream);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
            if (removeFolderOnFailure && !folder.EnumerateFileSystemInfos().Any())
                folder.Delete();
        }
    }

    public static void Write(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, JsonNode json) => Write(path, stream => WriteJson(stream, json));

    public static void WriteJson(Stream stream, JsonNode json)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            json.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }
}
