using FePlugin.Exchange.Results;
using FePlugin.Exchange.Text;
using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.CalculiX;

/// <summary>Reads the mesh and displacements of an ASCII .frd file.</summary>
internal sealed class FrdReader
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

    private readonly TextFile file;
    private readonly StatusFile? status;
    private readonly NodalResults results;
    private readonly List<Frame> frames = [];

    // The z of each node.
    private readonly Dictionary<int, double> depths = [];

    // The element that is being read, whose nodes may take several lines.
    private readonly List<int> elementNodes = [];
    private int elementType;

    // The name of the block that is open; empty between blocks.
    private string block = "";
    private int step,
        increment;

    private FrdReader(TextFile file, StatusFile? status)
    {
        this.file = file;
        this.status = status;
        results = new(file.Path) { WrittenBySolver = true };
    }

    public static NodalResults Read(TextFile file, StatusFile? status)
    {
        var reader = new FrdReader(file, status);
        foreach (var (index, text) in file.WholeLines().Index())
            reader.Take(new Line(new(file.Path, index + 1), text));
        return reader.Finish();
    }

    private void Take(Line line)
    {
        const string Record = " -1",
            Continuation = " -2",
            EndOfBlock = " -3";
        const string Nodes = "2C",
            Elements = "3C";
        var key = line.Text.Length >= 3 ? line.Text[..3] : "";
        if (block == Elements && key is Record or EndOfBlock)
            CloseElement();
        switch (key)
        {
            case Record when block == "DISP":
                frames[^1].Moves.Add((results.Node(line.Label(0)), new Point(line.Real(0), line.Real(1))));
                break;
            case Record when block == Nodes:
                var node = results.Node(line.Label(0));
                results.Positions[node] = new Point(line.Real(0), line.Real(1));
                depths[node] = line.Real(2);
                break;
            case Record when block == Elements:
                elementType = line.ElementType;
                elementNodes.Clear();
                break;
            case Continuation when block == Elements:
                for (var column = 0; column < line.LabelCount; column++)
                    elementNodes.Add(results.Node(line.Label(column)));
                break;
            case Record or Continuation:
                break;
            case EndOfBlock:
                block = "";
                break;
            default:
                TakeHeading(Words.Of(line.Text));
                break;
        }
    }

    private void TakeHeading(string[] words)
    {
        if (words is ["1PSTEP", _, var incrementText, var stepText, ..])
        {
            if (Numbers.TryParse(incrementText, out increment) && Numbers.TryParse(stepText, out step))
                block = "heading";
        }
        else if (words is ["2C" or "3C", ..])
            block = words[0];
        else if (words is ["-4", var name, ..])
        {
            block = name;
            if (name == "DISP")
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

    private void CloseElement()
    {
        if (!PlaneNodes.TryGetValue(elementType, out var plane) || elementNodes.Count <= plane[^1])
            return;
        var face = Array.ConvertAll(plane, corner => elementNodes[corner]);
        if (face.Select(node => depths.GetValueOrDefault(node)).Distinct().Count() == 1)
            results.Elements.Add(face);
    }

    private NodalResults Finish()
    {
        if (block == "DISP")
            frames.RemoveAt(frames.Count - 1);
        results.Truncated = block.Length > 0 || (file.EndsMidLine && !FrdEnding.IsClosed(file));
        results.Frames.AddRange(ConvergedFrames().DistinctBy(frame => (frame.Step, frame.Increment)));

        var hasDepth = depths.Values.Distinct().Count() > 1;
        if (hasDepth && results.Elements.Select(nodes => depths[nodes[0]]).Distinct().Count() != 1)
            throw new InputException(
                new(file.Path),
                "These are the results of a 3D model.",
                "Give those of a plane one."
            );
        return results;
    }

    private IEnumerable<Frame> ConvergedFrames()
    {
        if (status is not null)
            return frames.Where(frame => frame.StepTime is not null);
        if (FrdEnding.IsClosed(file) || results.Truncated)
            return frames;

        // With no .sta to say so, the last frame of a job that did not complete is taken to be the unconverged one.
        return frames.Where(frame => (frame.Step, frame.Increment) != (step, increment));
    }

    /// <summary>A line of data. Its fields are of fixed width, and touch.</summary>
    private readonly record struct Line(Place Place, string Text)
    {
        private const int KeyWidth = 3,
            LabelWidth = 10,
            TypeWidth = 5,
            RealWidth = 12;

        public int LabelCount => (Text.TrimEnd().Length - KeyWidth) / LabelWidth;

        public int ElementType => (int)Field(KeyWidth + LabelWidth, TypeWidth);

        public int Label(int column) => (int)Field(KeyWidth + LabelWidth * column, LabelWidth);

        public double Real(int column)
        {
            var start = KeyWidth + LabelWidth;
            for (var passed = 0; passed < column; passed++)
                start += WidthOfReal(start);
            return Field(start, WidthOfReal(start));
        }

        // Some Windows builds write three digits of exponent, and a negative number then takes a character more.
        private int WidthOfReal(int start)
        {
            var next = start + RealWidth;
            var isWide = next < Text.Length && Text[start] == '-' && char.IsAsciiDigit(Text[next]);
            return isWide ? RealWidth + 1 : RealWidth;
        }

        private double Field(int start, int width) =>
            start + width <= Text.Length && Numbers.TryParse(Text.AsSpan(start, width), out double value)
                ? value
                : throw new InputException(
                    Place,
                    "This line of the .frd file cannot be read.",
                    "Check that it is ASCII, from *NODE FILE and not *NODE OUTPUT, and was copied unchanged."
                );
    }
}
