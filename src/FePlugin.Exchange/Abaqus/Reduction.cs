using FePlugin.Geometry;
using FePlugin.Notices;

namespace FePlugin.Exchange.Abaqus;

/// <summary>A step in which the reduction factor rises.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Factor">F against step time, from 0 to the step's period.</param>
/// <param name="SmallestIncrement">The increment under which the solver gives up; 0 if that is not known.</param>
internal sealed record RampStep(int Number, Profile Factor, double SmallestIncrement = 0)
{
    public double Period => Factor.Points[^1].X;
}

/// <summary>How a job reduces strength: what turns the time at which it stopped into a factor of safety.</summary>
internal sealed record Reduction(IReadOnlyList<RampStep> Steps)
{
    /// <summary>The field variable that stands for F; 0 for temperature.</summary>
    public int Variable { get; init; } = 1;

    public double Start => Steps[0].Factor.Points[0].Y;

    public double End => Steps[^1].Factor.Points[^1].Y;

    /// <summary>The range of F over which the strength tables fall. Beyond it their end values hold.</summary>
    public (double Low, double High) Tabulated { get; init; } = (0, double.MaxValue);

    /// <summary>The values of F in the strength table that has the fewest rows.</summary>
    public IReadOnlyList<double> Rows { get; init; } = [];

    /// <summary>
    /// The earlier steps that only load plain elements, so that divergence in one means FS is below
    /// <see cref="Start"/>.
    /// </summary>
    public IReadOnlyList<int> LoadingSteps { get; init; } = [];

    /// <summary>The names of all steps, in order.</summary>
    public IReadOnlyList<string> StepNames { get; init; } = [];

    /// <summary>Whether displacements are written at every increment.</summary>
    public bool WritesEveryIncrement { get; init; }

    /// <summary>A doubt about any FS that comes from it.</summary>
    public Notice? Doubt { get; init; }

    public static Reduction Linear(double from, double to, int step, double period) =>
        new([new(step, new([new(0, from), new(period, to)]))]);

    /// <summary>
    /// The fraction by which a solver overstates c/F at a factor, because it draws straight lines between the rows of a
    /// table.
    /// </summary>
    public double Overstatement(double factor) =>
        Rows.Zip(Rows.Skip(1))
            .Where(gap => gap.First > 0 && gap.First <= factor && factor <= gap.Second)
            .Select(gap => (factor - gap.First) * (gap.Second - factor) / (gap.First * gap.Second))
            .FirstOrDefault();

    /// <summary>F at a time of a step; null if the step is not part of the reduction.</summary>
    public double? At(int? step, double? time) =>
        time is { } t ? Steps.FirstOrDefault(s => s.Number == step)?.Factor.At(t) : null;
}
