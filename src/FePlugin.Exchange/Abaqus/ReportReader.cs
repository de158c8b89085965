using System.Text.RegularExpressions;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Reads the nodal displacements in the field output reports of Abaqus/CAE, which appends each new one to the file.
/// </summary>
internal static partial class ReportReader
{
    public static bool Recognises(TextFile file) => file.Head.Contains("Field Output Report", StringComparison.Ordinal);

    public static NodalResults Read(TextFile file)
    {
        var results = new NodalResults(file.Path);
        string? source = null,
            step = null;
        var (frameText, instance, columns, frame) = ("", "", Array.Empty<string>(), default(Frame));
        foreach (
            var (number, line) in file.Lines().Select(line => line.Trim()).Index().Where(line => line.Item.Length > 0)
        )
        {
            var words = Words.Of(line);
            if (!Numbers.TryParse(words[0], out int node))
            {
                if (line.StartsWith("Field Output Report,", StringComparison.Ordinal))
                    (frame, columns) = (null, []);
                else if (words[0] is "ODB:" or "Step:" or "Frame:" && line[words[0].Length..].Trim() is var value)
                    (source, step, frameText) =
                        words[0] == "ODB:" ? (JobOf(value), step, frameText)
                        : words[0] == "Step:" ? (source, value, frameText)
                        : (source, step, value);
                else if (line.StartsWith("Field Output reported", StringComparison.Ordinal))
                    (instance, columns) = (
                        line[(line.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim().Split('.')[0],
                        []
                    );
                else if (words[0] == "Node" && words.Any(word => word is "U.U1" or "U.U2" or "U.Magnitude"))
                    columns = [.. ColumnGap().Split(line)];
                continue;
            }

            if (columns.Length == 0)
                continue;
            if (words.Length != columns.Length)
            {
                results.Truncated = file.Text.TrimEnd().EndsWith(line, StringComparison.Ordinal)
                    ? true
                    : throw new InputException(
                        new(file.Path, number + 1),
                        Invariant($"This row has {words.Length} values, and its table has {columns.Length} columns."),
                        "Write the report again, with fewer variables."
                    );
                break;
            }

            double? Value(string name) =>
                Array.IndexOf(columns, name) is >= 0 and var column && Numbers.TryParse(words[column], out double value)
                    ? value
                    : null;
            var (u1, u2, magnitude) = (Value("U.U1"), Value("U.U2"), Value("U.Magnitude"));
            if ((u1 ?? u2 ?? magnitude) is null)
                continue;
            if (frame is null)
                results.Frames.Add(frame = NewFrame(step, frameText, source));
            var (place, both) = (results.Node(new Label(instance, node)), u1 is not null && u2 is not null);
            (results.MagnitudesOnly, results.OneComponent) = (
                results.MagnitudesOnly || (!both && magnitude is not null),
                !both && magnitude is null
            );
            frame.Moves.Add((place, both || magnitude is null ? new Point(u1 ?? 0, u2 ?? 0) : new(magnitude.Value, 0)));
            if (Value("COORD.COOR1") is { } x && Value("COORD.COOR2") is { } y)
                results.Positions[place] ??= new(x, y);
        }

        return results;
    }

    /// <summary>The names of the jobs whose reports a file holds.</summary>
    public static List<string> Jobs(TextFile file) =>
        [
            .. file.Lines()
                .Select(line => line.Trim())
                .Where(line => line.StartsWith("ODB:", StringComparison.Ordinal))
                .Select(line => JobOf(line[4..].Trim()))
                .Distinct(),
        ];

    /// <summary>A frame from CAE's words for it, such as `Increment 10: Step Time = 1.000`.</summary>
    public static Frame NewFrame(string? step, string description, string? source)
    {
        var match = Description().Match(description);
        return new()
        {
            Source = source,
            StepName = step,
            Step = Numbers.TryParse(step, out int number) ? number : null,
            Increment = Numbers.TryParse(match.Groups[1].ValueSpan, out int increment) ? increment : null,
            StepTime = Numbers.TryParse(match.Groups[2].ValueSpan, out double time) ? time : null,
        };
    }

    private static string JobOf(string odb) => Path.GetFileNameWithoutExtension(odb.Replace('\\', '/'));

    [GeneratedRegex(@"\s{2,}|(?<!^Node) (?=[A-Z]+\.[A-Z])")]
    private static partial Regex ColumnGap();

    [GeneratedRegex(@"Increment\s+(\d+):\s*Step Time\s*=\s*(\S+)")]
    private static partial Regex Description();
}
