using FePlugin.Geometry;
using FePlugin.LimitEquilibrium;

namespace FePlugin.Benchmarks;

/// <summary>
/// Draws circles of every size at random, by centre and radius, and breeds the best of each size and place. It knows
/// nothing of faces, corners or soils, and shares with the default search only the slicing and the shortest chord.
/// </summary>
internal sealed class ExhaustiveSearch(Slicer slicer, Func<SlipSurface, double> factorOf, Random random)
{
    private const int Drawn = 12_000;

    // In each round, so many of the best take so many steps each.
    private static readonly (int Kept, int Steps)[] Rounds = [(60, 80), (12, 300), (3, 1200)];

    private readonly double leastChord = new SlipShapes(slicer).LeastChord;
    private readonly (Point From, Point To)[] ground = [.. slicer.Corners.Zip(slicer.Corners.Skip(1))];

    public Scored Lowest()
    {
        var slips = Enumerable.Range(0, int.MaxValue).SelectMany(_ => SlipsOn(Draw())).Take(Drawn).ToList();
        foreach (var (kept, steps) in Rounds)
            slips = [.. slips.OrderBy(s => s.Factor).DistinctBy(Niche).Take(kept).Select(slip => Breed(slip, steps))];
        return slips.MinBy(slip => slip.Factor)!;
    }

    private static (int Direction, int Size, double Place, int Depth) Niche(Scored slip)
    {
        var trial = slip.Surface.Trial;
        var size = (int)Math.Floor(Math.Log2(trial.Chord));
        var place = Math.Floor((trial.Exit.X + trial.Exit.Y) / Math.Pow(2, size));
        return (slip.Surface.Direction, size, place, (int)(3 * trial.Depth));
    }

    private double Spread(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    /// <summary>A circle through any point of the ground, with its centre anywhere above that.</summary>
    private Circle Draw()
    {
        var (from, to) = ground[random.Next(ground.Length)];
        var point = Point.Between(from, to, random.NextDouble());
        var radius = Spread(leastChord, 3 * Box.Around(slicer.Corners).Diagonal);
        var angle = Math.PI * random.NextDouble();
        return new(point + radius * new Point(Math.Cos(angle), Math.Sin(angle)), radius);
    }

    /// <summary>Each stretch of the circle that is under the ground, sliding whichever way it is driven.</summary>
    private IEnumerable<Scored> SlipsOn(Circle circle)
    {
        var crossings = ground.SelectMany(side => circle.Crossings(side.From, side.To)).ToList();
        foreach (var (left, right) in crossings.Zip(crossings.Skip(1)))
        {
            var trial = left.Y > right.Y ? new Trial(left, right, circle) : new Trial(right, left, circle);
            if (left.Y == right.Y || trial.Chord < leastChord || !slicer.Fits(trial))
                continue;
            if (Solve(trial) is { } downhill)
                yield return downhill;
            else if (Solve(trial with { Entry = trial.Exit, Exit = trial.Entry }) is { } uphill)
                yield return uphill;
        }
    }

    private Scored? Solve(Trial trial) =>
        slicer.Cut(trial) is { } surface && factorOf(surface) is var factor && double.IsFinite(factor)
            ? new(surface, factor)
            : null;

    /// <summary>
    /// Random steps of any length. Each moves the centre, and keeps some point of the arc nearly still.
    /// </summary>
    private Scored Breed(Scored best, int steps)
    {
        for (var step = 0; step < steps; step++)
        {
            var trial = best.Surface.Trial;
            var size = Spread(0.002, 0.5);
            double Jitter(double scale) => random.Next(4) == 0 ? 0 : size * scale * (2 * random.NextDouble() - 1);
            var x = double.Lerp(trial.Left, trial.Right, Math.Clamp(2 * random.NextDouble() - 0.5, 0, 1));
            var pivot = new Point(x, trial.Circle.At(x));
            var shift = random.Next(3) == 0 ? new Point(Jitter(trial.Chord), Jitter(trial.Chord)) : default;
            var swing = new Point(Jitter(trial.Circle.Radius), Jitter(trial.Circle.Radius));
            var centre = trial.Circle.Centre + swing;
            var keepsBottom = random.Next(4) == 0;
            var radius = keepsBottom ? trial.Circle.Radius + swing.Y : (centre - pivot).Length;
            best = SlipsOn(new(centre + shift, radius)).Prepend(best).MinBy(slip => slip.Factor)!;
        }

        return best;
    }
}
