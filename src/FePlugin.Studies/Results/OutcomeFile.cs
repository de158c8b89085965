using System.Buffers;
using System.Text;
using System.Text.Json;
using FePlugin.Studies.Basics;

namespace FePlugin.Studies.Results;

/// <summary>
/// The stored form of consecutive outcomes: a line of JSON for each, then a line with the checksum of all that came
/// before.
/// </summary>
internal static class OutcomeFile
{
    public static void Write(string path, IEnumerable<Outcome> outcomes)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            var writer = new OutcomeWriter(json);
            foreach (var outcome in outcomes)
            {
                writer.Write(outcome);
                json.Flush();
                json.Reset();
                buffer.Write("\n"u8);
            }
        }

        buffer.Write(Seal(buffer.WrittenSpan));
        AtomicFile.Write(path, stream => stream.Write(buffer.WrittenSpan));
    }

    /// <summary>The lines of a chunk; null if it is damaged or gone.</summary>
    public static ReadOnlyMemory<byte>? Verified(string path)
    {
        byte[] bytes;
        try
        {
            bytes = File.ReadAllBytes(path);
        }
        catch (FileNotFoundException)
        {
            return null;
        }

        var length = bytes.Length - Seal([]).Length;
        if (length > 0 && bytes.AsSpan(length).SequenceEqual(Seal(bytes.AsSpan(0, length))))
            return bytes.AsMemory(0, length);
        return null;
    }

    public static IEnumerable<Outcome> Parse(ReadOnlyMemory<byte> lines)
    {
        var reader = new OutcomeReader();
        while (lines.Span.IndexOf((byte)'\n') is > 0 and var end)
        {
            using var line = JsonDocument.Parse(lines[..end]);
            yield return reader.Read(line.RootElement);
            lines = lines[(end + 1)..];
        }
    }

    // FNV-1a. It guards against accident, not malice.
    private static byte[] Seal(ReadOnlySpan<byte> content)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var b in content)
            hash = (hash ^ b) * 0x100000001B3;
        return Encoding.ASCII.GetBytes(Invariant($"{{\"fnv1a\":\"{hash:x16}\"}}\n"));
    }
}
