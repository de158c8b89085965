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
        var timeColumn = status.IsCalculiX ? 4 : 6;
        var stepTime = 0.0;
        foreach (var line in file.WholeLines())
        {
            if (Attempt.Parse(Words.Of(line), timeColumn) is not { } attempt)
                continue;
            if (attempt.Step != status.LastStep)
                stepTime = 0;
            status.LastStep = attempt.Step;
            status.FailedIncrement = attempt.Failed ? attempt.Size : null;
            if (attempt.Failed)
                continue;
            stepTime = status.IsCalculiX ? attempt.StepTime : attempt.StepTimeAfter(stepTime);
            status.Converged.Add(new(attempt.Step, attempt.Number, stepTime, attempt.TotalTime));
        }

        status.Completed = Verdict(file, success: "HAS COMPLETED SUCCESSFULLY", failure: "HAS NOT BEEN COMPLETED");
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
            else if (status.LastStep is { } current && IncrementText.StepTime(line) is { } time)
            {
                var number = status.Converged is [.., var last] && last.Step == current ? last.Number + 1 : 1;
                status.Converged.Add(new(current, number, StepTime: time, TotalTime: time));
            }
        }

        status.Completed = Verdict(file, success: "THE ANALYSIS HAS BEEN COMPLETED", failure: "***ERROR");
        return status;
    }

    public Increment? Find(int step, int number) => Converged.FindLast(i => i.Step == step && i.Number == number);

    private static bool? Verdict(TextFile file, string success, string failure)
    {
        if (file.Text.Contains(success, StringComparison.Ordinal))
            return true;
        return file.Text.Contains(failure, StringComparison.Ordinal) ? false : null;
    }

    /// <summary>A row of a .sta file.</summary>
    private sealed record Attempt(int Step, int Number, double TotalTime, double StepTime, double Size, bool Failed)
    {
        // Half of the last digit printed, and a little for the rounding of the sum.
        private const double HalfADigit = 0.51;

        public static Attempt? Parse(string[] words, int timeColumn) =>
            words.Length >= timeColumn + 3
            && Numbers.TryParse(words[0], out int step)
            && Numbers.TryParse(words[1], out int number)
            && Numbers.TryParse(words[timeColumn], out double totalTime)
            && Numbers.TryParse(words[timeColumn + 1], out double stepTime)
            && Numbers.TryParse(words[timeColumn + 2], out double size)
                ? new(step, number, totalTime, stepTime, size, Failed: words[2].EndsWith('U'))
                : null;

        /// <summary>
        /// ABAQUS gives times to three digits and increments to four, so their sum is the better figure where the two
        /// agree.
        /// </summary>
        public double StepTimeAfter(double before)
        {
            var rounding = StepTime > 0 ? HalfADigit * Math.Pow(10, Math.Floor(Math.Log10(StepTime)) - 2) : 0;
            var sum = before + Size;
            return Math.Abs(sum - StepTime) > rounding ? StepTime : sum;
        }
    }
}
