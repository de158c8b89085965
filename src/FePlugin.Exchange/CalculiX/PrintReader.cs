using System.Text.RegularExpressions;
using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;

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
        var inTable = false;
        var lastTime = double.NaN;
        foreach (var (index, line) in file.WholeLines().Index())
        {
            var words = Words.Of(line);
            if (words.Length == 0)
                continue;
            if (Numbers.TryParse(words[0], out int node))
            {
                if (inTable)
                    results.Frames[^1].Moves.Add((results.Node(node), Move(words, new(file.Path, index + 1))));
                continue;
            }

            var time = 0.0;
            inTable = words[0] == "displacements" && Numbers.TryParse(words[^1], out time);
            if (!inTable || time == lastTime)
                continue;
            results.Frames.Add(FrameAt(time, status));
            lastTime = time;
        }

        if (results.Frames is [.., var before, var last] && IsCutShort(last, before))
            results.Truncated = results.Frames.Remove(last);
        results.Truncated |= file.EndsMidLine;
        return results;
    }

    // The file gives total time alone.
    private static Frame FrameAt(double totalTime, StatusFile? status)
    {
        var nearest = status?.Converged.MinBy(increment => Math.Abs(increment.TotalTime - totalTime));
        return new()
        {
            Step = nearest?.Step,
            Increment = nearest?.Number,
            StepTime = nearest?.StepTime,
        };
    }

    private static Point Move(string[] words, Place place) =>
        words.Length >= 3 && Numbers.TryParse(words[1], out double x) && Numbers.TryParse(words[2], out double y)
            ? new(x, y)
            : throw new InputException(
                place,
                "This row of displacements cannot be read.",
                "Check that the file was copied unchanged."
            );

    private static bool IsCutShort(Frame last, Frame before) =>
        last.Moves.Count < before.Moves.Count && (last.Step == before.Step || last.Moves.Count == 0);

    [GeneratedRegex(@"for\sset\s")]
    private static partial Regex Heading();
}
