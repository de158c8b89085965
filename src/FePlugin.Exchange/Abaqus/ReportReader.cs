using System.Text.RegularExpressions;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Abaqus;

/// <summary>
/// Reads the nodal displacements in the field output reports of Abaqus/CAE, which appends each new one to the file.
/// </summary>
internal sealed partial class ReportReader
{
    private readonly NodalResults results;

    // What the headings so far have said.
    private string? source,
        step;
    private string frameText = "",
        instance = "";
    private string[] columns = [];

    // Null until a report's first displacement.
    private Frame? frame;

    private ReportReader(string path) => results = new(path);

    public static bool Recognises(TextFile file) => file.Head.Contains("Field Output Report", StringComparison.Ordinal);

    public static NodalResults Read(TextFile file)
    {
        var reader = new ReportReader(file.Path);
        foreach (var (index, line) in file.Lines().Select(line => line.Trim()).Index())
        {
            if (line.Length == 0)
                continue;
            var words = Words.Of(line);
            if (!Numbers.TryParse(words[0], out int node))
                reader.TakeHeading(line, words);
            else if (words.Length == reader.columns.Length)
                reader.TakeRow(node, words);
            else if (reader.columns.Length > 0)
            {
                if (!file.Text.TrimEnd().EndsWith(line, StringComparison.Ordinal))
                    throw new InputException(
                        new(file.Path, index + 1),
                        Invariant(
                            $"This row has {words.Length} values, and its table has {reader.columns.Length} columns."
                        ),
                        "Write the report again, with fewer variables."
                    );
                reader.results.Truncated = true;
                break;
            }
        }

        return reader.results;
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

    private static string JobOf(string odb) => Path.GetFileNameWithoutExtension(odb.Replace('\\', '/'));

    [GeneratedRegex(@"\s{2,}|(?<!^Node) (?=[A-Z]+\.[A-Z])")]
    private static partial Regex ColumnGap();

    private void TakeHeading(string line, string[] words)
    {
        string Rest() => line[words[0].Length..].Trim();
        if (line.StartsWith("Field Output Report,", StringComparison.Ordinal))
        {
            frame = null;
            columns = [];
        }
        else if (words[0] == "ODB:")
            source = JobOf(Rest());
        else if (words[0] == "Step:")
            step = Rest();
        else if (words[0] == "Frame:")
            frameText = Rest();
        else if (line.StartsWith("Field Output reported", StringComparison.Ordinal))
        {
            var region = line[(line.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim();
            instance = region.Split('.')[0];
            columns = [];
        }
        else if (words[0] == "Node" && words.Any(word => word is "U.U1" or "U.U2" or "U.Magnitude"))
            columns = ColumnGap().Split(line);
    }

    private void TakeRow(int number, string[] words)
    {
        double? Value(string name)
        {
            var column = Array.IndexOf(columns, name);
            return column >= 0 && Numbers.TryParse(words[column], out double value) ? value : null;
        }

        var (u1, u2, magnitude) = (Value("U.U1"), Value("U.U2"), Value("U.Magnitude"));
        if ((u1 ?? u2 ?? magnitude) is null)
            return;
        if (frame is null)
        {
            frame = IncrementText.NewFrame(step, frameText, source);
            results.Frames.Add(frame);
        }

        var node = results.Node(new Label(instance, number));
        var lacksComponent = u1 is null || u2 is null;
        var byMagnitude = lacksComponent && magnitude is not null;
        results.MagnitudesOnly |= byMagnitude;
        results.OneComponent = lacksComponent && !byMagnitude;
        frame.Moves.Add((node, byMagnitude ? new Point(magnitude!.Value, 0) : new Point(u1 ?? 0, u2 ?? 0)));
        if (Value("COORD.COOR1") is { } x && Value("COORD.COOR2") is { } y)
            results.Positions[node] ??= new(x, y);
    }
}
