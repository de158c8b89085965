using System.Runtime.CompilerServices;

namespace FePlugin.Seepage;

/// <summary>
/// Chooses the time steps of one realisation, so that the error of backward Euler stays small in what bears on
/// stability.
/// </summary>
internal sealed class StepControl
{
    // Allowed in one step, as root mean squares over the soil: in Se times pressure head, against the section's height;
    // and in Se.
    private const double PressureError = 2e-4,
        SaturationError = 1.5e-3;

    private readonly SeepageProblem problem;
    private readonly double[] stops;
    private readonly (double Pressure, double Saturation)[] values;
    private readonly (double Pressure, double Saturation)[] rates;
    private double wanted;
    private (int Count, double Until) refused;

    public StepControl(SeepageProblem problem, NodeBalance balance)
    {
        this.problem = problem;
        var end = problem.Times[^1];
        var changes = problem.FixedSteps
            ?? problem.Boundaries.SelectMany(b => b.Value.Points.Select(p => p.X).Append(b.Days.To));
        stops = [.. changes.Concat(problem.Times).Where(day => day > 0 && day <= end).Distinct().Order()];
        values = [.. balance.Heads.Zip(balance.Saturations, (head, se) => (se * head, se))];
        rates = new (double, double)[values.Length];
        wanted = problem.FixedSteps is null ? problem.StepScale * Math.Min(end / 100, stops[0] / 4) : end;
    }

    public double Now { get; private set; }

    /// <summary>
    /// The end of the step under way. It never passes a change in a boundary, or a time that is wanted.
    /// </summary>
    public double Next { get; private set; }

    /// <summary>Whether the last step went much as the one before foretold.</summary>
    public bool IsSmooth { get; private set; }

    public double Length => Next - Now;

    public void Plan()
    {
        var place = Array.BinarySearch(stops, Now);
        var stop = stops[place < 0 ? ~place : place + 1];
        Next = stop - Now <= 1.2 * wanted ? stop : Now + Math.Min(wanted, (stop - Now) / 2);
    }

    /// <summary>Shortens a step that did not converge; false if it is already too short to help.</summary>
    public bool Cut() => (wanted = Length / 4) > 1e-12 * problem.Times[^1];

    /// <summary>Judges a converged step. If it is too coarse it must be done again; otherwise time moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Accept(NodeBalance balance, int iterations)
    {
        double length = Length,
            pressure = 0,
            saturation = 0,
            area = 0;
        var (volumes, held) = (problem.Grid.Volumes, balance.Conditions.Held);
        for (var n = 0; n < values.Length; n++)
        {
            // The error is half the gap between this step's change and what the last step's rate foretold.
            double se = balance.Saturations[n],
                p = se * balance.Heads[n] - values[n].Pressure - length * rates[n].Pressure,
                s = se - values[n].Saturation - length * rates[n].Saturation;
            area += volumes[n];

            // A given head has no error. Nor has Se where a node fills or starts to drain: its rate jumps there,
            // however short the step.
            if (double.IsNaN(held[n]))
                (pressure, saturation) = (
                    pressure + volumes[n] * p * p,
                    saturation + (se < 1 && values[n].Saturation < 1 ? volumes[n] * s * s : 0)
                );
        }

        var error = problem.FixedSteps is not null
            ? 0
            : Math.Max(
                Math.Sqrt(pressure / area) / (PressureError * problem.Grid.Mesh.Bounds.Height),
                Math.Sqrt(saturation / area) / SaturationError
            ) / (2 * problem.StepScale * problem.StepScale);

        // No step is short enough for a jump, as when the reservoir reaches a dry node. So a stretch of time is refused
        // only twice, or steps would creep up on it for ever.
        if (error > 4 && refused.Count < 2)
        {
            (wanted, refused) = (length * Math.Max(0.1, 0.8 / Math.Sqrt(error)), (refused.Count + 1, Next));
            return false;
        }

        for (var n = 0; n < values.Length; n++)
        {
            var now = (Pressure: balance.Saturations[n] * balance.Heads[n], Saturation: balance.Saturations[n]);
            (rates[n], values[n]) = (
                ((now.Pressure - values[n].Pressure) / length, (now.Saturation - values[n].Saturation) / length),
                now
            );
        }

        IsSmooth = error <= 4 && problem.FixedSteps is null;
        if (error > 4)
            Array.Clear(rates);
        var growth =
            error > 4
                ? 1
                : Math.Clamp(
                    0.9 / Math.Sqrt(error),
                    0.5,
                    iterations <= 8 ? 2.5
                        : iterations <= 13 ? 1.3
                        : 0.8
                );
        wanted = problem.FixedSteps is null
            ? Math.Min(
                growth > 1 ? Math.Max(wanted, length * growth) : length * growth,
                problem.StepScale * problem.Times[^1] / 10
            )
            : wanted * growth;
        (Now, refused.Count) = (Next, Next < refused.Until ? refused.Count : 0);
        return true;
    }
}
