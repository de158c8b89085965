using FePlugin.Geometry;

namespace FePlugin.Seepage;

/// <summary>
/// A value (y) against the day (x). At a jump it still has the earlier value, so day 0 gives the state before anything
/// happens.
/// </summary>
/// <param name="Points">In order of day.</param>
/// <param name="Stepped">
/// True if each value holds from its day on, with 0 before the first; false to join the points and hold the end values.
/// </param>
internal sealed record Series(Point[] Points, bool Stepped = false)
{
    public double Highest => Points.Max(p => p.Y);

    public static Series Constant(double value) => new([new(0, value)]);

    public double At(double day)
    {
        int before = -1,
            after = Points.Length;
        while (after - before > 1)
        {
            var middle = (before + after) / 2;
            if (Points[middle].X < day)
                before = middle;
            else
                after = middle;
        }

        if (before < 0)
            return Stepped ? 0 : Points[0].Y;
        if (Stepped || after == Points.Length)
            return Points[before].Y;
        var (from, to) = (Points[before], Points[after]);
        return double.Lerp(from.Y, to.Y, (day - from.X) / (to.X - from.X));
    }
}

internal enum FlowKind
{
    /// <summary>Total head, in m.</summary>
    Head,

    /// <summary>Pressure head, in m.</summary>
    PressureHead,

    /// <summary>Inflow, in m/d.</summary>
    Flux,
}

/// <summary>A condition on some nodes of a mesh. A boundary with none is closed.</summary>
/// <param name="Kind">What it gives.</param>
/// <param name="Value">Its value through time.</param>
/// <param name="Nodes">The nodes, each with the length of boundary over which it takes a flux.</param>
/// <param name="Seeps">
/// Whether pressure may not rise above zero: above the level of a head, or under a flux, whose excess then runs off.
/// </param>
internal sealed record FlowBoundary(FlowKind Kind, Series Value, (int Node, double Length)[] Nodes, bool Seeps)
{
    /// <summary>The sides between those nodes, each with the length over which it takes a flux.</summary>
    public (int From, int To, double Length)[] Sides { get; init; } = [];

    /// <summary>It acts after the first of these days, up to the second.</summary>
    public (double From, double To) Days { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>What all the boundaries ask of each node at one time.</summary>
internal sealed class NodeConditions(int count)
{
    /// <summary>The pressure head that the node is held at; NaN if it is free.</summary>
    public double[] Held { get; } = new double[count];

    /// <summary>m²/d.</summary>
    public double[] Inflow { get; } = new double[count];

    public bool[] Seeps { get; } = new bool[count];

    /// <summary>Evaluates the boundaries.</summary>
    /// <param name="boundaries">Where two hold one node, the later wins.</param>
    /// <param name="day">The time.</param>
    /// <param name="nodes">The nodes of their mesh.</param>
    /// <param name="places">Where each of those is in these arrays, if not at its own number.</param>
    public NodeConditions Set(IReadOnlyList<FlowBoundary> boundaries, double day, Point[] nodes, int[]? places = null)
    {
        Array.Fill(Held, double.NaN);
        Array.Clear(Inflow);
        Array.Clear(Seeps);
        foreach (var boundary in boundaries)
        {
            var acts = day > boundary.Days.From && day <= boundary.Days.To;
            if (!acts)
                continue;
            var value = boundary.Value.At(day);
            foreach (var (node, length) in boundary.Nodes)
            {
                var place = places?[node] ?? node;
                var pressure = boundary.Kind == FlowKind.Head ? value - nodes[node].Y : value;
                Seeps[place] |= boundary.Seeps;
                if (boundary.Kind == FlowKind.Flux)
                    Inflow[place] += value * length;
                else if (pressure > -1e-9 || !boundary.Seeps)
                    Held[place] = pressure;
            }
        }

        return this;
    }
}
