using System.Buffers;
using System.Text;
using System.Text.Json;
using FePlugin.Geometry;
using FePlugin.Sliding;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Storage;

/// <summary>The stored form of consecutive outcomes: a line of JSON for each, then a line with the checksum of all that came before.</summary>
internal static class ChunkFile
{
    public static void Write(string path, IEnumerable<Outcome> outcomes)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            foreach (var outcome in outcomes)
            {
                Write(json, outcome);
                json.Flush();
                json.Reset();
                buffer.Write("\n"u8);
            }
        }

        buffer.Write(Seal(buffer.WrittenSpan));
        AtomicFile.Write(path, stream => stream.Write(buffer.WrittenSpan));
    }

    /// <summary>The lines of a chunk; null if it is damaged.</summary>
    public static ReadOnlyMemory<byte>? Verified(string path)
    {
        var bytes = File.ReadAllBytes(path);
        var length = bytes.Length - Seal([]).Length;
        if (length > 0 && bytes.AsSpan(length).SequenceEqual(Seal(bytes.AsSpan(0, length))))
            return bytes.AsMemory(0, length);
        return null;
    }

    public static IEnumerable<Outcome> Parse(ReadOnlyMemory<byte> lines)
    {
        while (lines.Span.IndexOf((byte)'\n') is > 0 and var end)
        {
            using var line = JsonDocument.Parse(lines[..end]);
            yield return Read(line.RootElement);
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

    private static void Write(Utf8JsonWriter json, Outcome outcome)
    {
        void Number(string name, double? value)
        {
            if (value is { } number)
                json.WriteNumber(name, number);
        }

        json.WriteStartObject();
        json.WriteNumber("realisation", outcome.Number);
        json.WriteString("status", outcome.Status);
        Number("fs", outcome.Fs);
        Number("fs_bound", outcome.FsBound);
        Number("passes", outcome.Passes);
        Number("clipped", outcome.Clipped > 0 ? outcome.Clipped : null);
        Number("time", outcome.Time);
        Number("flow", outcome.Flow);
        Number("mass_balance_error", outcome.MassBalanceError);
        if (outcome.History is { } history)
        {
            // A factor of safety; or, without one, whether it failed; or null.
            json.WriteStartArray("history");
            foreach (var moment in history)
                json.WriteRawValue(moment.Fs is { } fs ? Invariant($"{fs:R}") : moment.Failed switch { true => "true", false => "false", null => "null" }, skipInputValidation: true);
            json.WriteEndArray();
        }

        if (outcome.Ravels)
            json.WriteBoolean("ravels", true);
        if (outcome.Criterion is not null)
            json.WriteString("criterion", outcome.Criterion);
        if (outcome.Note is not null)
            json.WriteString("note", outcome.Note);
        if (outcome.Mass is { } mass)
        {
            Number("volume", mass.Volume);
            Number("hull_volume", mass.HullVolume);
            Number("weight", mass.Weight);
            if (mass.Mode is { } mode)
                json.WriteString("mode", mode.Word());
            json.WriteStartArray("slips");
            foreach (var slip in mass.Slips)
            {
                json.WriteStartArray();
                foreach (var (x, y) in slip)
                {
                    json.WriteNumberValue(Math.Round(x, 3));
                    json.WriteNumberValue(Math.Round(y, 3));
                }

                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static Outcome Read(JsonElement json)
    {
        double? Number(string name) => json.TryGetProperty(name, out var value) ? value.GetDouble() : null;
        string? Text(string name) => json.TryGetProperty(name, out var value) ? value.GetString() : null;
        static Point[] Slip(JsonElement list) => [.. Enumerable.Range(0, list.GetArrayLength() / 2).Select(i => new Point(list[2 * i].GetDouble(), list[2 * i + 1].GetDouble()))];
        return new((int)Number("realisation")!, Text("status")!)
        {
            Fs = Number("fs"),
            FsBound = Number("fs_bound"),
            Passes = (int?)Number("passes"),
            Clipped = (int)(Number("clipped") ?? 0),
            Time = Number("time"),
            Flow = Number("flow"),
            MassBalanceError = Number("mass_balance_error"),
            History = !json.TryGetProperty("history", out var history) ? null : [.. history.EnumerateArray().Select(item => item.ValueKind switch
            {
                JsonValueKind.Number => new Moment(item.GetDouble(), item.GetDouble() < 1),
                JsonValueKind.Null => default,
                _ => new(null, item.GetBoolean()),
            })],
            Ravels = json.TryGetProperty("ravels", out _),
            Criterion = Text("criterion"),
            Note = Text("note"),
            Mass = Number("volume") is not { } volume ? null : new(
                volume, Number("hull_volume")!.Value, Text("mode") is { } mode ? Enum.Parse<FailureMode>(mode, ignoreCase: true) : null,
                [.. json.GetProperty("slips").EnumerateArray().Select(Slip)])
            {
                Weight = Number("weight"),
            },
        };
    }
}
