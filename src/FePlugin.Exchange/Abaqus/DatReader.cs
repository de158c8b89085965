using System.Text.RegularExpressions;
using FePlugin.Exchange.Meshes;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;

namespace FePlugin.Exchange.Abaqus;

/// <summary>Reads the tables that `*NODE PRINT` writes to a .dat file.</summary>
internal static partial class DatReader
{
    public static bool Recognises(TextFile file) =>
        file.Head.Contains("Abaqus", StringComparison.OrdinalIgnoreCase)
        || file.Text.Contains("N O D E   O U T P U T", StringComparison.Ordinal);

    public static NodalResults Read(TextFile file)
    {
        var results = new NodalResults(file.Path)
        {
            OmitsZeros = true,
            SolverNumbers = true,
            WrittenBySolver = true,
            OfASet = true,
        };
        var deckLabels = new Dictionary<int, Label>();
        var (step, increment, time) = (default(int?), default(int?), default(double?));
        var (inMap, ofAllNodes, columns) = (false, false, Array.Empty<string>());
        Frame? frame = null;
        foreach (var (number, line) in file.Lines().Index())
        {
            var words = Words.Of(line);
            if (words.Length == 0)
                continue;
            if (Numbers.TryParse(words[0], out int node))
            {
                if (inMap && words.Length >= 3 && Numbers.TryParse(words[1], out int local))
                    deckLabels.TryAdd(node, new(string.Join(' ', words[2..]), local));
                else if (columns.Length > 0 && words.Length > 1)
                {
                    // A footnote may stand between the node and its values.
                    double Value(string name) =>
                        Array.IndexOf(columns, name) is not (>= 0 and var column) ? 0
                        : words.Length > columns.Length
                        && Numbers.TryParse(words[^(columns.Length - column)], out double value)
                            ? value
                        : double.NaN;
                    var move = new Point(Value("U1"), Value("U2"));
                    if (double.IsFinite(move.Length))
                        frame!.Moves.Add((results.Node(deckLabels.GetValueOrDefault(node, new("", node))), move));
                    else if (!file.Text.TrimEnd().EndsWith(line.TrimEnd(), StringComparison.Ordinal))
                        throw new InputException(
                            new(file.Path, number + 1),
                            "This row of displacements cannot be read.",
                            "Check that the file was copied unchanged."
                        );
                }
            }
            else if (words is ["NODE", "FOOT-", ..])
            {
                columns = words.Contains("U1") || words.Contains("U2") ? words[2..] : [];
                if (columns.Length == 0)
                    continue;
                (results.OneComponent, results.OfASet) = (
                    !columns.Contains("U1") || !columns.Contains("U2"),
                    results.OfASet && !ofAllNodes
                );
                if (frame is null || (frame.Step, frame.Increment) != (step, increment))
                    results.Frames.Add(
                        frame = new()
                        {
                            Step = step,
                            Increment = increment,
                            StepTime = time,
                        }
                    );
            }
            else if (
                words
                is ["Global", "Local"]
                    or ["node", "node"]
                    or ["element", "element"]
                    or ["LOCAL", "TO", "GLOBAL", ..]
                    or ["Local", "Global"]
            )
                inMap = words[0] == "Global" || (inMap && words[0] == "node");
            else if (words is ["S", "T", "E", "P", var stepText, ..] && Numbers.TryParse(stepText, out int next))
                (step, columns, inMap) = (next, [], false);
            else if (words is ["INCREMENT", var incrementText, "SUMMARY"] && Numbers.TryParse(incrementText, out next))
                (increment, columns) = (next, []);
            else if (StepTime(line) is { } completed)
                time = completed;
            else if (words is ["THE", "FOLLOWING", "TABLE", ..])
                (ofAllNodes, columns) = (words is [.., "ALL", "NODES"], []);
            else if (
                words[0] is "MAXIMUM" or "TOTAL" or "THE" or "JOB" or "ANALYSIS" or "ALL"
                || words[0].StartsWith("***", StringComparison.Ordinal)
            )
                columns = [];
        }

        // ABAQUS always writes something after a table, so one that is still open has been cut.
        if (columns.Length > 0)
        {
            results.Truncated = true;
            results.Frames.RemoveAt(results.Frames.Count - 1);
        }

        results.SolverNumbers = deckLabels.Count == 0;
        return results;
    }

    /// <summary>The time in a line of a .dat or .msg that closes an increment.</summary>
    public static double? StepTime(string line) =>
        Completed().Match(line) is { Success: true } match
        && Numbers.TryParse(match.Groups[1].ValueSpan, out double time)
            ? time
            : null;

    [GeneratedRegex(@"^\s*STEP TIME COMPLETED\s+([^\s,]+)")]
    private static partial Regex Completed();
}
