using System.Runtime.CompilerServices;
using FePlugin.Soils;

namespace FePlugin.Seepage;

/// <summary>Takes one realisation from its start through every time step, one Newton iteration at a call.</summary>
/// <remarks>
/// A steady state is first tried directly. If that fails it is approached by ever longer steps of false time.
/// </remarks>
internal sealed class SeepageLane
{
    private const int MostInAStep = 25,
        MostInAll = 60_000;
    private const double SecondsInDay = 86_400;

    private readonly SeepageProblem problem;
    private readonly Realisation soil;
    private readonly NodeBalance balance;
    private readonly double[] headsBefore;
    private readonly double[] storedBefore;
    private readonly double[] lastChange;
    private readonly List<double[]> found = [];
    private readonly List<double[]> pictured = [];

    // Null until the state of day 0 is known.
    private StepControl? clock;
    private double falseStep = double.PositiveInfinity;
    private double lastFalseStep;
    private (int InStep, int InAll, int Steps) count;
    private (double Share, double LastTotal) damping;
    private (double Initial, double Entered, double Crossed) water;
    private bool moved;

    public SeepageLane(SeepageProblem problem, Realisation soil, FlowSystem system, int lane)
    {
        (this.problem, this.soil, balance) = (problem, soil, new(problem, soil, system, lane));
        (headsBefore, storedBefore, lastChange) = (
            [.. balance.Heads],
            [.. balance.Stored],
            new double[balance.Heads.Length]
        );
        lastFalseStep = 1e-2 * problem.Grid.Mesh.Bounds.Height / (SecondsInDay * soil[Property.Permeability].Max());
        if (problem.StartsSteady)
            Begin();
        else
            Arrive(default, 0);
    }

    /// <summary>Null until it has ended.</summary>
    public SeepageResult? Result { get; private set; }

    private double PerDay => 1 / (clock?.Length ?? falseStep);

    /// <summary>
    /// Judges the heads whose flows have just been assembled; true if it has moved them, so that the flows must be
    /// assembled again.
    /// </summary>
    public bool Judge()
    {
        moved = false;
        if (Result is not null)
            return false;
        var state = balance.Measure(storedBefore, PerDay, write: false);
        if (IsBalanced(state) && (count.InStep > 0 || state.Total <= balance.Rounding))
            Conclude(state);
        else if (
            count.InStep >= (clock is null && double.IsInfinity(falseStep) ? 2 : 1) * MostInAStep
            || double.IsNaN(state.Total)
            || count.InAll >= MostInAll
        )
            Retreat();
        else if (count.InStep > 0)
            damping = (
                count.InStep > 3 && state.Total > damping.LastTotal
                    ? Math.Max(0.2, damping.Share / 2)
                    : Math.Min(1, 1.4 * damping.Share),
                state.Total
            );
        return moved;
    }

    /// <summary>Writes the next equations; false if it has ended.</summary>
    public bool Prepare()
    {
        if (Result is not null)
            return false;
        balance.Measure(storedBefore, PerDay, write: true);
        (count.InStep, count.InAll) = (count.InStep + 1, count.InAll + 1);
        return true;
    }

    public void Correct()
    {
        if (Result is null)
            balance.Correct(damping.Share);
    }

    private bool IsBalanced(Imbalance state)
    {
        var moving = Math.Max(
            Math.Max(state.In + state.Out, 0.1 * state.Storing),
            clock is null ? 0 : water.Crossed / problem.Times[^1]
        );
        return state.Worst <= 1
            && Math.Abs(state.Net) <= 2e-4 * moving + balance.Rounding
            && state.Total <= (clock is null ? 1e-3 : 1e-2) * moving + balance.Rounding;
    }

    private void Begin()
    {
        clock?.Plan();
        balance.Conditions.Set(problem.Boundaries, clock?.Next ?? 0, problem.Grid.Mesh.Nodes, problem.Grid.Places);
        (count.InStep, damping) = (0, (1, double.MaxValue));
    }

    /// <summary>Ends a converged step, and starts the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conclude(Imbalance state)
    {
        var length = clock?.Length ?? 0;
        if (clock?.Accept(balance, count.InStep) == false)
        {
            Restore();
            return;
        }

        for (var n = 0; n < lastChange.Length; n++)
            lastChange[n] = balance.Heads[n] - headsBefore[n];
        balance.Heads.CopyTo(headsBefore);
        balance.Stored.CopyTo(storedBefore);
        (count.Steps, water.Entered, water.Crossed) = (
            count.Steps + 1,
            water.Entered + length * (state.In - state.Out),
            water.Crossed + length * (state.In + state.Out)
        );
        if (clock is null && double.IsFinite(falseStep))
        {
            lastFalseStep =
                falseStep
                * (
                    count.InStep <= 6 ? 4
                    : count.InStep <= 12 ? 2
                    : 1
                );
            falseStep =
                state.Storing < 1e-3 * (state.In + state.Out) + balance.Rounding
                    ? double.PositiveInfinity
                    : lastFalseStep;
            Begin();
        }
        else
            Arrive(state, length);

        // Where the heads change smoothly, carrying them on saves an iteration.
        if (moved = Result is null && length > 0 && clock!.IsSmooth)
            balance.Extrapolate(lastChange, clock!.Length / length);
    }

    private void Arrive(Imbalance state, double length)
    {
        if (soil.Number == Realisation.AtMeans)
            Picture(clock?.Now ?? 0, length);
        if (problem.Times[found.Count] == (clock?.Now ?? 0))
            found.Add([.. balance.Heads]);
        if (found.Count == problem.Times.Length)
        {
            var gain = clock is null ? 0 : balance.Stored.Sum() - water.Initial;
            var (lost, crossed) = clock is null
                ? (state.In - state.Out, state.In + state.Out)
                : (gain - water.Entered, water.Crossed);
            var still = crossed <= 10 * balance.Rounding * (clock?.Now ?? 1);
            Result = End(null) with
            {
                Inflow = still ? 0 : state.In / SecondsInDay,
                Gain = gain,
                MassBalanceError = still ? 0 : Math.Abs(lost) / crossed,
            };
            return;
        }

        if (clock is null)
            (clock, water.Initial) = (new(problem, balance), balance.Stored.Sum());
        Begin();
    }

    private void Picture(double now, double length)
    {
        foreach (var day in problem.PicturedDays[pictured.Count..].TakeWhile(day => day <= now))
            pictured.Add([
                .. balance.Heads.Zip(lastChange, (head, change) =>
                    day == now ? head : head - change * (now - day) / length
                ),
            ]);
    }

    private void Retreat()
    {
        falseStep = double.IsInfinity(falseStep) ? lastFalseStep : falseStep / 4;
        if (count.InAll < MostInAll && (clock?.Cut() ?? falseStep > 1e-12))
            Restore();
        else
            Result = End(
                clock is null
                    ? "The steady seepage did not converge."
                    : Invariant($"The seepage did not converge after day {clock.Now:G4}.")
            );
    }

    private void Restore()
    {
        headsBefore.CopyTo(balance.Heads);
        balance.Evaluate();
        Begin();
        moved = true;
    }

    private SeepageResult End(string? failure) =>
        new(soil, balance.Tables, found, failure)
        {
            Pictured = pictured,
            Steps = count.Steps,
            Iterations = count.InAll,
        };
}
