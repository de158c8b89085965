using FePlugin.Geometry;
using FePlugin.Notices;
using FePlugin.Seepage;

namespace FePlugin.Studies.Models;

/// <summary>The ground that a reservoir can reach: its own side of the bank that holds it back.</summary>
internal sealed class Shore
{
    // Metres. Water in a shallower hollow presses by under 1 kPa.
    private const double LeastHollow = 0.1;

    private readonly int side;

    /// <param name="groundLine">From left to right.</param>
    /// <param name="side">The reservoir's: −1 for the left, +1 for the right.</param>
    /// <param name="level">The reservoir's.</param>
    /// <param name="slack">The distance within which two levels are the same.</param>
    public Shore(Point[] groundLine, int side, Series level, double slack)
    {
        this.side = side;

        // The far end of the highest ground, so that a level over the top of a bank covers all of it.
        var top = groundLine.Max(p => p.Y);
        var summit = groundLine.Where(p => p.Y >= top - slack).MinBy(p => side * p.X);
        Crest = summit;

        var highest = level.Highest;
        var lowest = level.Points.Min(p => p.Y);
        var inland = side < 0 ? groundLine : groundLine.Reverse();
        Point? passed = null;
        foreach (var point in inland.TakeWhile(p => p != summit).SkipWhile(p => p.Y >= highest))
        {
            if (passed is not { } bank || point.Y >= bank.Y - slack)
            {
                passed = point;
                continue;
            }

            var isHollow = point.Y < Math.Min(bank.Y, highest) - LeastHollow;
            if (isHollow && bank.Y >= highest)
            {
                Crest = bank;
                Doubt = new Notice("land-behind-bank-is-dry", bank);
                return;
            }

            if (isHollow && bank.Y > lowest + LeastHollow)
                Doubt ??= new Notice("land-behind-bank-is-flooded", bank);
        }
    }

    /// <summary>The highest ground; or a nearer bank that keeps the reservoir from low ground behind it.</summary>
    public Point Crest { get; }

    /// <summary>What is taken of low ground behind a bank; null if there is none.</summary>
    public Notice? Doubt { get; }

    /// <summary>Whether a side of the ground is on the reservoir's side of the crest.</summary>
    public bool Holds(Point from, Point to)
    {
        var middleIsBeyond = side * (from.X + to.X - 2 * Crest.X) > 0;
        var dropsFromCrest = from.X == Crest.X && side * (to.Y - from.Y) > 0;
        return middleIsBeyond || dropsFromCrest;
    }
}
