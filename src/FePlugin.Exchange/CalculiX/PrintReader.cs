using System.Text.RegularExpressions;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.CalculiX;

/// <summary>Reads the displacements that `*NODE PRINT` writes to CalculiX's .dat file.</summary>
internal static partial class PrintReader
{
    /// <summary>A job that prints nothing leaves the file empty.</summary>
    public static bool Recognises(TextFile file) =>
        string.IsNullOrWhiteSpace(file.Head) || Heading().IsMatch(file.Text);

    public static NodalResults Read(TextFile file, StatusFile? status)
    {
        var results = new NodalResults(file.Path) { WrittenBySolver = true, OfASet = true };
        var (inTable, lastTime) = (false, double.NaN);
        foreach (var (number, line) in file.WholeLines().Index())
        {
            var words = Words.Of(line);
            if (words.Length > 0 && !Numbers.TryParse(words[0], out int _))
            {
                var time = 0.0;
                inTable = words[0] == "displacements" && Numbers.TryParse(words[^1], out time);
                if (!inTable || time == lastTime)
                    continue;

                // The file gives total time alone.
                var increment = status?.Converged.MinBy(i => Math.Abs(i.TotalTime - time));
                results.Frames.Add(
                    new()
                    {
                        Step = increment?.Step,
                        Increment = increment?.Number,
                        StepTime = increment?.StepTime,
                    }
                );
                lastTime = time;
            }
            else if (inTable && words.Length > 0)
            {
                results
                    .Frames[^1]
                    .Moves.Add(
                        words.Length >= 3
                        && Numbers.TryParse(words[0], out int node)
                        && Numbers.TryParse(words[1], out double x)
                        && Numbers.TryParse(words[2], out double y)
                            ? (results.Node(node), new(x, y))
                            : throw new InputException(
                                new(file.Path, number + 1),
                                "This row of displacements cannot be read.",
                                "Check that the file was copied unchanged."
                            )
                    );
            }
        }

        if (
            results.Frames is [.., var before, var last]
            && last.Moves.Count < before.Moves.Count
            && (last.Step == before.Step || last.Moves.Count == 0)
        )
            results.Truncated = results.Frames.Remove(last);
        results.Truncated |= file.EndsMidLine;
        return results;
    }

    [GeneratedRegex(@"for\sset\s")]
    private static partial Regex Heading();
}
