using System.Numerics;
using System.Runtime.CompilerServices;
using FePlugin.Algebra;
using static FePlugin.Algebra.Simd;

namespace FePlugin.Seepage;

/// <summary>
/// The part of a Newton iteration that all lanes do at once: the flows along the edges, their derivatives, and the
/// linear solve.
/// </summary>
internal sealed class FlowSystem(FlowGrid grid)
{
    private readonly AlignedArray<Lanes> nodal = new(5 * grid.Positions.Length);
    private readonly AlignedArray<Lanes> byCell = new(2 * grid.Cells.Length);
    private readonly AlignedArray<Lanes> byEdge = new(2 * grid.Edges.Length);
    private readonly AlignedArray<(Lanes Lower, Lanes Upper)> entries = new(grid.Edges.Length);
    private readonly LaneLu lu = new(grid.Pattern);
    private readonly int nodes = grid.Positions.Length;

    /// <summary>Total head at each node.</summary>
    public Span<Lanes> Head => nodal.Span[..nodes];

    /// <summary>The net flow from each node to its neighbours, in m²/d.</summary>
    public Span<Lanes> Outflow => nodal.Span.Slice(nodes, nodes);

    /// <summary>The derivative of that in the node's own head; then the diagonal of the system.</summary>
    public Span<Lanes> Diagonal => nodal.Span.Slice(2 * nodes, nodes);

    /// <summary>1 for a node that is solved for, and 0 for one whose head is given.</summary>
    public Span<Lanes> Free => nodal.Span.Slice(3 * nodes, nodes);

    /// <summary>The right-hand side; after <see cref="Solve"/>, the correction to each head.</summary>
    public Span<Lanes> Correction => nodal.Span.Slice(4 * nodes, nodes);

    /// <summary>k/ks in each cell, and its derivative in head, by turns.</summary>
    public Span<Lanes> Conductivity => byCell.Span;

    /// <summary>The saturated conductance of each edge, and the weight of its upstream end, by turns.</summary>
    public Span<Lanes> Conductance => byEdge.Span;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AssembleFlows()
    {
        Span<Lanes> head = Head,
            outflow = Outflow,
            diagonal = Diagonal,
            k = Conductivity,
            conductance = Conductance;
        var pairs = entries.Span;
        outflow.Clear();
        diagonal.Clear();
        for (var e = 0; e < pairs.Length; e++)
        {
            var (i, j, a, b) = grid.Edges[e];
            Lanes t = conductance[2 * e],
                upstream = conductance[2 * e + 1],
                drive = t * (head[i] - head[j]);
            var fromFirst = Vector.GreaterThan(drive, Lanes.Zero);
            var first = Vector.ConditionalSelect(fromFirst, upstream, Lanes.One - upstream);
            var second = Lanes.One - first;
            var mean = Fma(first, k[2 * a], second * k[2 * b]);
            Lanes byFirst = Fma(first * drive, k[2 * a + 1], t * mean),
                bySecond = Fma(second * drive, k[2 * b + 1], -(t * mean));
            (outflow[i], outflow[j]) = (Fma(mean, drive, outflow[i]), outflow[j] - mean * drive);
            (diagonal[i], diagonal[j]) = (diagonal[i] + byFirst, diagonal[j] - bySecond);
            (pairs[e].Upper, pairs[e].Lower) = (bySecond, -byFirst);
        }
    }

    /// <summary>Gives a lane with nothing to solve the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Idle(int lane)
    {
        Span<Lanes> free = Free,
            diagonal = Diagonal,
            correction = Correction;
        for (var n = 0; n < nodes; n++)
            (Lane(ref free[n], lane), Lane(ref diagonal[n], lane), Lane(ref correction[n], lane)) = (0, 1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        // A given head moves to the right-hand side, which leaves its node with no links.
        Span<Lanes> free = Free,
            sums = Diagonal,
            values = Correction;
        var pairs = entries.Span;
        for (var e = 0; e < pairs.Length; e++)
        {
            var (i, j, _, _) = grid.Edges[e];
            Lanes upper = WherePositive(free[i], pairs[e].Upper),
                lower = WherePositive(free[j], pairs[e].Lower);
            (pairs[e].Upper, pairs[e].Lower) = (WherePositive(free[j], upper), WherePositive(free[i], lower));
            (values[i], values[j]) = (
                Fma(pairs[e].Upper - upper, values[j], values[i]),
                Fma(pairs[e].Lower - lower, values[i], values[j])
            );
            (sums[i], sums[j]) = (sums[i] + pairs[e].Lower, sums[j] + pairs[e].Upper);
        }

        lu.Solve(sums, pairs, values);
    }
}
