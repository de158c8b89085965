using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.CalculiX;

/// <summary>Reads the mesh and displacements of an ASCII .frd file.</summary>
internal static class FrdReader
{
    // By element type, the nodes of a plane element; or of one face of the slab that CalculiX expands it to, without
    // OUTPUT=2D.
    private static readonly Dictionary<int, int[]> PlaneNodes = new()
    {
        [7] = [0, 1, 2],
        [8] = [0, 1, 2, 3, 4, 5],
        [9] = [0, 1, 2, 3],
        [10] = [0, 1, 2, 3, 4, 5, 6, 7],
        [1] = [0, 1, 2, 3],
        [2] = [0, 1, 2],
        [4] = [0, 1, 2, 3, 8, 9, 10, 11],
        [5] = [0, 1, 2, 6, 7, 8],
    };

    /// <summary>Whether the solver closed the file, which it does only when the job completes.</summary>
    public static bool IsClosed(TextFile file) =>
        file.Text.AsSpan().TrimEnd(" \t\r\n\x1a") is [.., '\n' or '\r', ' ', '9', '9', '9', '9'];

    /// <summary>
    /// Whether it holds an increment that never converged, which CalculiX writes only as it gives up.
    /// </summary>
    public static bool HasUnconverged(TextFile file, StatusFile status)
    {
        if (
            file.Text.LastIndexOf("1PSTEP", StringComparison.Ordinal) is not (>= 0 and var at)
            || status.FailedIncrement is null
        )
            return false;
        var words = Words.Of(file.Text.Substring(at, Math.Min(70, file.Text.Length - at)));
        return words.Length >= 4
            && Numbers.TryParse(words[2], out int increment)
            && Numbers.TryParse(words[3], out int step)
            && step == status.LastStep
            && status.Find(step, increment) is null;
    }

    public static NodalResults Read(TextFile file, StatusFile? status)
    {
        var results = new NodalResults(file.Path) { WrittenBySolver = true };
        var (block, step, increment, type) = ("", 0, 0, 0);
        var (record, depths, frames) = (new List<int>(), new Dictionary<int, double>(), new List<Frame>());
        foreach (var (number, line) in file.WholeLines().Index())
        {
            // Fields are of fixed width, and touch.
            double Field(int start, int width) =>
                start + width <= line.Length && Numbers.TryParse(line.AsSpan(start, width), out double value)
                    ? value
                    : throw new InputException(
                        new(file.Path, number + 1),
                        "This line of the .frd file cannot be read.",
                        "Check that it is ASCII, from *NODE FILE and not *NODE OUTPUT, and was copied unchanged."
                    );
            double Real(int column) => RealAt(line, column) is var (start, width) ? Field(start, width) : 0;
            var key = line.Length >= 3 ? line[..3] : "";
            if (
                block == "3C"
                && key is " -1" or " -3"
                && PlaneNodes.TryGetValue(type, out var plane)
                && record.Count > plane[^1]
                && plane.Select(n => depths.GetValueOrDefault(record[n])).Distinct().Count() == 1
            )
                results.Elements.Add([.. plane.Select(n => record[n])]);

            if (key == " -1" && block == "DISP")
                frames[^1].Moves.Add((results.Node((int)Field(3, 10)), new(Real(0), Real(1))));
            else if (key == " -1" && block == "2C" && results.Node((int)Field(3, 10)) is var node)
                (results.Positions[node], depths[node]) = (new(Real(0), Real(1)), Real(2));
            else if (key == " -1" && block == "3C")
                (type, record) = ((int)Field(13, 5), []);
            else if (key == " -2" && block == "3C")
                record.AddRange(
                    Enumerable
                        .Range(0, (line.TrimEnd().Length - 3) / 10)
                        .Select(i => results.Node((int)Field(3 + 10 * i, 10)))
                );
            else if (key == " -3")
                block = "";
            else if (key is not (" -1" or " -2"))
            {
                var words = Words.Of(line);
                if (
                    words is ["1PSTEP", _, var incrementText, var stepText, ..]
                    && Numbers.TryParse(incrementText, out increment)
                    && Numbers.TryParse(stepText, out step)
                )
                    block = "heading";
                block =
                    words is ["2C" or "3C", ..] ? words[0]
                    : words is ["-4", var name, ..] ? name
                    : block;
                if (words is ["-4", "DISP", ..])
                    frames.Add(
                        new()
                        {
                            Step = step,
                            Increment = increment,
                            StepTime = status?.Find(step, increment)?.StepTime,
                        }
                    );
            }
        }

        if (block == "DISP")
            frames.RemoveAt(frames.Count - 1);
        results.Truncated = block.Length > 0 || (file.EndsMidLine && !IsClosed(file));

        // With no .sta to say so, the last frame of a job that did not complete is taken to be the unconverged one.
        var converged =
            status is not null ? frames.Where(f => f.StepTime is not null)
            : IsClosed(file) || results.Truncated ? frames
            : frames.Where(f => (f.Step, f.Increment) != (step, increment));
        results.Frames.AddRange(converged.DistinctBy(f => (f.Step, f.Increment)));
        if (depths.Values.Distinct().Count() > 1 && results.Elements.Select(e => depths[e[0]]).Distinct().Count() != 1)
            throw new InputException(
                new(file.Path),
                "These are the results of a 3D model.",
                "Give those of a plane one."
            );
        return results;
    }

    // A real takes twelve characters. Some Windows builds write three digits of exponent, and a negative number then
    // takes thirteen.
    private static (int Start, int Width) RealAt(string line, int column)
    {
        int WidthAt(int at) => at + 13 <= line.Length && line[at] == '-' && char.IsAsciiDigit(line[at + 12]) ? 13 : 12;
        var start = 13;
        for (var passed = 0; passed < column; passed++)
            start += WidthAt(start);
        return (start, WidthAt(start));
    }
}
