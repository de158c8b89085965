using System.Buffers;
using System.Text;
using System.Text.Json;
using FePlugin.Geometry;
using FePlugin.Sliding;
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
        void Number(ReadOnlySpan<byte> name, double? value)
        {
            if (value is { } number)
                json.WriteNumber(name, number);
        }

        json.WriteStartObject();
        json.WriteNumber("realisation"u8, outcome.Number);
        json.WriteString("status"u8, outcome.Status);
        Number("fs"u8, outcome.Fs);
        Number("fs_bound"u8, outcome.FsBound);
        Number("finer_fs"u8, outcome.FinerFs);
        Number("passes"u8, outcome.Passes);
        Number("clipped"u8, outcome.Clipped > 0 ? outcome.Clipped : null);
        Number("rejected"u8, outcome.Rejected > 0 ? outcome.Rejected : null);
        Number("centre_x"u8, outcome.Circle?.Centre.X);
        Number("centre_y"u8, outcome.Circle?.Centre.Y);
        Number("radius"u8, outcome.Circle?.Radius);
        Number("time"u8, outcome.Time);
        Number("flow"u8, outcome.Flow);
        Number("mass_balance_error"u8, outcome.MassBalanceError);
        if (outcome.History is { } history)
        {
            // A factor of safety; or, without one, whether it failed; or null.
            json.WriteStartArray("history"u8);
            foreach (var dayOutcome in history)
                json.WriteRawValue(
                    dayOutcome.Fs is { } fs
                        ? Invariant($"{fs:R}")
                        : dayOutcome.Failed switch
                        {
                            true => "true",
                            false => "false",
                            null => "null",
                        },
                    skipInputValidation: true
                );
            json.WriteEndArray();
        }

        if (outcome.Ravels)
            json.WriteBoolean("ravels"u8, true);
        if (outcome.Criterion is not null)
            json.WriteString("criterion"u8, outcome.Criterion);
        if (outcome.Note is not null)
            json.WriteString("note"u8, outcome.Note);
        if (outcome.Fingerprint is { } fingerprint)
            json.WriteNumber("fingerprint"u8, fingerprint);
        if (outcome.Columns is { } columns)
        {
            json.WriteStartObject("columns"u8);
            foreach (var (name, value) in columns)
            {
                if (value is double number)
                    json.WriteNumber(name, number);
                else
                    json.WriteString(name, (string?)value);
            }

            json.WriteEndObject();
        }

        if (outcome.Mass is { } mass)
        {
            Number("volume"u8, mass.Volume);
            Number("hull_volume"u8, mass.HullVolume);
            Number("weight"u8, mass.Weight);
            if (mass.Mode is { } mode)
                json.WriteString("mode"u8, mode.Word());
            json.WriteStartArray("slips"u8);

            // A circle is enough for the many safe samples that are never drawn.
            foreach (
                var slip in outcome is { Circle: not null, Number: > SampleStatistics.MostDrawn, Failed: false }
                    ? []
                    : mass.Slips
            )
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
        double? Number(ReadOnlySpan<byte> name) => json.TryGetProperty(name, out var value) ? value.GetDouble() : null;
        string? Text(ReadOnlySpan<byte> name) => json.TryGetProperty(name, out var value) ? value.GetString() : null;
        static Point[] Slip(JsonElement list) =>
            [
                .. Enumerable
                    .Range(0, list.GetArrayLength() / 2)
                    .Select(i => new Point(list[2 * i].GetDouble(), list[2 * i + 1].GetDouble())),
            ];
        return new((int)Number("realisation"u8)!, Text("status"u8)!)
        {
            Fs = Number("fs"u8),
            FsBound = Number("fs_bound"u8),
            FinerFs = Number("finer_fs"u8),
            Passes = (int?)Number("passes"u8),
            Clipped = (int)(Number("clipped"u8) ?? 0),
            Rejected = (int)(Number("rejected"u8) ?? 0),
            Circle = Number("radius"u8) is { } radius
                ? new(new(Number("centre_x"u8)!.Value, Number("centre_y"u8)!.Value), radius)
                : null,
            Time = Number("time"u8),
            Flow = Number("flow"u8),
            MassBalanceError = Number("mass_balance_error"u8),
            History = !json.TryGetProperty("history"u8, out var history)
                ? null
                :
                [
                    .. history
                        .EnumerateArray()
                        .Select(item =>
                            item.ValueKind switch
                            {
                                JsonValueKind.Number => new DayOutcome(item.GetDouble(), item.GetDouble() < 1),
                                JsonValueKind.Null => default,
                                _ => new(null, item.GetBoolean()),
                            }
                        ),
                ],
            Ravels = json.TryGetProperty("ravels"u8, out _),
            Criterion = Text("criterion"u8),
            Note = Text("note"u8),
            Fingerprint = json.TryGetProperty("fingerprint"u8, out var fingerprint) ? fingerprint.GetInt64() : null,
            Columns = !json.TryGetProperty("columns"u8, out var columns)
                ? null
                : new OrderedDictionary<string, object?>(
                    columns
                        .EnumerateObject()
                        .Select(column =>
                            KeyValuePair.Create<string, object?>(
                                column.Name,
                                column.Value.ValueKind == JsonValueKind.Number
                                    ? column.Value.GetDouble()
                                    : column.Value.GetString()
                            )
                        )
                ),
            Mass = Number("volume"u8) is not { } volume
                ? null
                : new(
                    volume,
                    Number("hull_volume"u8)!.Value,
                    Text("mode"u8) is { } mode
                        ? (mode == FailureMode.Deep.Word() ? FailureMode.Deep : FailureMode.Shallow)
                        : null,
                    json.GetProperty("slips"u8) is var slips && slips.GetArrayLength() > 0
                        ? [.. slips.EnumerateArray().Select(Slip)]
                        : []
                )
                {
                    Weight = Number("weight"u8),
                },
        };
    }
}
