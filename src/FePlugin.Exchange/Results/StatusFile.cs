using FePlugin.Exchange.Abaqus;
using FePlugin.Exchange.Text;

namespace FePlugin.Exchange.Results;

internal sealed record Increment(int Step, int Number, double StepTime, double TotalTime);

/// <summary>A job's increments, from the .sta file of ABAQUS or CalculiX.</summary>
internal sealed class StatusFile
{
    private StatusFile() { }

    public List<Increment> Converged { get; } = [];

    /// <summary>The step of the last attempt, converged or not.</summary>
    public int? LastStep { get; private set; }

    /// <summary>The size of the last attempt, if it failed.</summary>
    public double? FailedIncrement { get; private set; }

    /// <summary>The closing line's verdict; null if there is none. CalculiX writes none.</summary>
    public bool? Completed { get; private set; }

    public bool IsCalculiX { get; private set; }

    /// <summary>Whether the file stops in the middle of a line.</summary>
    public bool Truncated { get; private set; }

    public static StatusFile Read(TextFile file)
    {
        var status = new StatusFile { IsCalculiX = file.Text.Contains("TOT TIME", StringComparison.Ordinal) };
        var (first, sum) = (status.IsCalculiX ? 4 : 6, 0.0);
        foreach (var words in file.WholeLines().Select(Words.Of).Where(words => words.Length >= first + 3))
        {
            if (
                !Numbers.TryParse(words[0], out int step)
                || !Numbers.TryParse(words[1], out int number)
                || !Numbers.TryParse(words[first], out double total)
                || !Numbers.TryParse(words[first + 1], out double time)
                || !Numbers.TryParse(words[first + 2], out double size)
            )
                continue;
            (sum, status.LastStep, status.FailedIncrement) = (
                step == status.LastStep ? sum : 0,
                step,
                words[2].EndsWith('U') ? size : null
            );
            if (status.FailedIncrement is not null)
                continue;

            // ABAQUS gives times to three digits and increments to four, so their sum is the better figure where the
            // two agree.
            var rounding = time > 0 ? 0.51 * Math.Pow(10, Math.Floor(Math.Log10(time)) - 2) : 0;
            sum = status.IsCalculiX || Math.Abs(sum + size - time) > rounding ? time : sum + size;
            status.Converged.Add(new(step, number, sum, total));
        }

        status.Completed =
            file.Text.Contains("HAS COMPLETED SUCCESSFULLY", StringComparison.Ordinal) ? true
            : file.Text.Contains("HAS NOT BEEN COMPLETED", StringComparison.Ordinal) ? false
            : null;
        status.Truncated = status.Completed is null && file.EndsMidLine;
        return status;
    }

    /// <summary>The same from a .msg file, for when there is no .sta.</summary>
    public static StatusFile FromMessages(TextFile file)
    {
        var status = new StatusFile();
        foreach (var line in file.Lines())
        {
            if (Words.Of(line) is ["S", "T", "E", "P", var text, ..] && Numbers.TryParse(text, out int step))
                status.LastStep = step;
            else if (status.LastStep is { } current && DatReader.StepTime(line) is { } time)
                status.Converged.Add(
                    new(
                        current,
                        status.Converged is [.., var last] && last.Step == current ? last.Number + 1 : 1,
                        time,
                        time
                    )
                );
        }

        status.Completed =
            file.Text.Contains("THE ANALYSIS HAS BEEN COMPLETED", StringComparison.Ordinal) ? true
            : file.Text.Contains("***ERROR", StringComparison.Ordinal) ? false
            : null;
        return status;
    }

    public Increment? Find(int step, int number) => Converged.FindLast(i => i.Step == step && i.Number == number);
}
