namespace FePlugin.Seepage;

/// <summary>The pressure head at each node at the end of one time step.</summary>
internal sealed record StepHeads(double Day, double[] Heads);

/// <summary>
/// Watches every time step of one realisation, and picks the few that are worth a full analysis of stability besides
/// the days that are listed. Each slip that might be critical is to be analysed near its own weakest time, since the
/// solver may not rank the slips as the screen does.
/// </summary>
/// <param name="factorsOf">A cheap FS of each of some slips, for each of some strengths of the ground.</param>
/// <param name="height">Of the section.</param>
/// <param name="mostPicked">The most steps that are added.</param>
internal sealed class WeakestSteps(Func<StepHeads, double[][]> factorsOf, double height, int mostPicked)
{
    // The critical slip may be analysed this far above its lowest FS: a fifth of the 1 % that is aimed at.
    private const double Tolerance = 0.002;

    // Another slip is less likely to matter. It is also allowed this share of the excess of its FS over the lowest.
    private const double ShareOfExcess = 0.03;

    // Circles and elements seldom differ by a third, so a slip with more excess than this is not the solver's either.
    private const double MostExcess = 0.5;

    // A step is passed over if no head has moved by this share of the height since the last that was screened.
    private const double LeastMove = 5e-4;

    private readonly List<Screened> analysed = [];

    // For each strength and slip, its weakest step so far. No other is kept, so a long record takes no more memory.
    private Screened[][]? weakest;
    private double[]? lastHeads;

    /// <summary>Whether the step that ends on a day may not be picked.</summary>
    public required Func<double, bool> Ignores { get; init; }

    /// <summary>Takes the steps in order of time.</summary>
    public void See(double day, ReadOnlySpan<double> heads, bool isListed)
    {
        if (!isListed && (Ignores(day) || !HasMoved(heads)))
            return;
        lastHeads = [.. heads];
        var step = new StepHeads(day, lastHeads);
        var seen = new Screened(step, factorsOf(step));
        if (isListed)
            analysed.Add(seen);

        weakest ??= Array.ConvertAll(seen.Factors, slips => Array.ConvertAll(slips, _ => seen));
        foreach (var (strength, bySlip) in weakest.Index())
        {
            for (var slip = 0; slip < bySlip.Length; slip++)
            {
                if (seen.Factors[strength][slip] < bySlip[slip].Factors[strength][slip])
                    bySlip[slip] = seen;
            }
        }
    }

    /// <summary>The steps to add, in order of time.</summary>
    public List<StepHeads> Pick()
    {
        List<Screened> picked = [];
        var candidates = (weakest ?? []).SelectMany(Candidates).OrderBy(candidate => candidate.Excess);
        foreach (var candidate in candidates)
        {
            if (picked.Count < mostPicked && !analysed.Concat(picked).Any(candidate.IsServedBy))
                picked.Add(candidate.Weakest);
        }

        return [.. picked.Select(seen => seen.Step).OrderBy(step => step.Day)];
    }

    private static IEnumerable<Candidate> Candidates(Screened[] bySlip, int strength)
    {
        double[] factors = [.. bySlip.Select((seen, slip) => seen.Factors[strength][slip])];
        var lowest = factors.DefaultIfEmpty().Min();
        return bySlip
            .Select((seen, slip) => new Candidate(strength, slip, seen, Excess: factors[slip] / lowest - 1))
            .Where(candidate => candidate.Excess <= MostExcess);
    }

    private bool HasMoved(ReadOnlySpan<double> heads)
    {
        for (var node = 0; node < heads.Length; node++)
        {
            if (lastHeads is null || Math.Abs(heads[node] - lastHeads[node]) > LeastMove * height)
                return true;
        }

        return false;
    }

    private sealed record Screened(StepHeads Step, double[][] Factors);

    /// <summary>A slip that might be critical, with the step at which it is weakest.</summary>
    private sealed record Candidate(int Strength, int Slip, Screened Weakest, double Excess)
    {
        public bool IsServedBy(Screened step) =>
            step.Factors[Strength][Slip] <= Weakest.Factors[Strength][Slip] * (1 + Tolerance + ShareOfExcess * Excess);
    }
}
