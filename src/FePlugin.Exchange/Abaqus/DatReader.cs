using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Abaqus;

/// <summary>Reads the tables that `*NODE PRINT` writes to a .dat file.</summary>
internal sealed class DatReader
{
    private readonly TextFile file;
    private readonly NodalResults results;

    // The deck's name for each of the solver's node numbers, from the map that is printed for a deck with parts.
    private readonly Dictionary<int, Label> deckLabels = [];
    private bool inMap;

    private int? step,
        increment;
    private double? time;

    // Of the table that is open; no columns if none is, or if it is not of displacements.
    private string[] columns = [];
    private bool ofAllNodes;

    private DatReader(TextFile file)
    {
        this.file = file;
        results = new(file.Path)
        {
            OmitsZeros = true,
            SolverNumbers = true,
            WrittenBySolver = true,
            OfASet = true,
        };
    }

    public static bool Recognises(TextFile file) =>
        file.Head.Contains("Abaqus", StringComparison.OrdinalIgnoreCase)
        || file.Text.Contains("N O D E   O U T P U T", StringComparison.Ordinal);

    public static NodalResults Read(TextFile file)
    {
        var reader = new DatReader(file);
        foreach (var (index, line) in file.Lines().Index())
            reader.Take(line, index + 1);
        return reader.Finish();
    }

    private static bool IsMapHeading(string[] words) =>
        words
            is ["Global", "Local"]
                or ["node", "node"]
                or ["element", "element"]
                or ["LOCAL", "TO", "GLOBAL", ..]
                or ["Local", "Global"];

    private static bool EndsTable(string firstWord) =>
        firstWord is "MAXIMUM" or "TOTAL" or "THE" or "JOB" or "ANALYSIS" or "ALL"
        || firstWord.StartsWith("***", StringComparison.Ordinal);

    private void Take(string line, int lineNumber)
    {
        var words = Words.Of(line);
        if (words.Length == 0)
            return;
        if (!Numbers.TryParse(words[0], out int node))
            TakeHeading(line, words);
        else if (inMap && words.Length >= 3 && Numbers.TryParse(words[1], out int local))
            deckLabels.TryAdd(node, new(string.Join(' ', words[2..]), local));
        else if (columns.Length > 0 && words.Length > 1)
            TakeRow(node, words, line, lineNumber);
    }

    private void TakeRow(int node, string[] words, string line, int lineNumber)
    {
        var move = new Point(Value(words, "U1"), Value(words, "U2"));
        if (double.IsFinite(move.Length))
        {
            var label = deckLabels.GetValueOrDefault(node, new("", node));
            results.Frames[^1].Moves.Add((results.Node(label), move));
            return;
        }

        var endsFile = file.Text.TrimEnd().EndsWith(line.TrimEnd(), StringComparison.Ordinal);
        if (!endsFile)
            throw new InputException(
                new(file.Path, lineNumber),
                "This row of displacements cannot be read.",
                "Check that the file was copied unchanged."
            );
    }

    /// <summary>0 if the table has no such column, and NaN if the row cannot be read.</summary>
    private double Value(string[] words, string name)
    {
        var column = Array.IndexOf(columns, name);
        if (column < 0)
            return 0;

        // A footnote may stand between the node and its values.
        var fromEnd = columns.Length - column;
        return words.Length > columns.Length && Numbers.TryParse(words[^fromEnd], out double value)
            ? value
            : double.NaN;
    }

    private void TakeHeading(string line, string[] words)
    {
        if (words is ["NODE", "FOOT-", ..])
            OpenTable(words);
        else if (IsMapHeading(words))
            inMap = words[0] == "Global" || (inMap && words[0] == "node");
        else if (words is ["S", "T", "E", "P", var stepText, ..] && Numbers.TryParse(stepText, out int next))
        {
            step = next;
            columns = [];
            inMap = false;
        }
        else if (words is ["INCREMENT", var incrementText, "SUMMARY"] && Numbers.TryParse(incrementText, out next))
        {
            increment = next;
            columns = [];
        }
        else if (IncrementText.StepTime(line) is { } completed)
            time = completed;
        else if (words is ["THE", "FOLLOWING", "TABLE", ..])
        {
            ofAllNodes = words is [.., "ALL", "NODES"];
            columns = [];
        }
        else if (EndsTable(words[0]))
            columns = [];
    }

    private void OpenTable(string[] headings)
    {
        columns = headings.Contains("U1") || headings.Contains("U2") ? headings[2..] : [];
        if (columns.Length == 0)
            return;
        results.OneComponent = !columns.Contains("U1") || !columns.Contains("U2");
        results.OfASet &= !ofAllNodes;
        var sameIncrement = results.Frames is [.., var last] && last.Step == step && last.Increment == increment;
        if (!sameIncrement)
            results.Frames.Add(
                new()
                {
                    Step = step,
                    Increment = increment,
                    StepTime = time,
                }
            );
    }

    private NodalResults Finish()
    {
        // ABAQUS always writes something after a table, so one that is still open has been cut.
        if (columns.Length > 0)
        {
            results.Truncated = true;
            results.Frames.RemoveAt(results.Frames.Count - 1);
        }

        results.SolverNumbers = deckLabels.Count == 0;
        return results;
    }
}
