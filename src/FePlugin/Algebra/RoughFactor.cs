using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.Pairs;

namespace FePlugin.Algebra;

/// <summary>
/// A <see cref="BlockFactor"/> rounded to single precision and laid out by panels, which solves over twice as fast.
/// </summary>
/// <remarks>
/// It is for corrections to a residual that is worked out in double precision, so that its error dies away with them.
/// </remarks>
internal sealed class RoughFactor
{
    private readonly int[] rows;
    private readonly Panel[] panels;

    // For each panel in turn, its blocks row by row: first the triangle among its own columns, then the rows below.
    private readonly Entry[] entries;
    private readonly Entry[] inverses;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RoughFactor(SparsePattern pattern, Block[] lower, Block[] diagonal)
    {
        // The spare entry lets a panel with no rows below it still point at one.
        entries = new Entry[lower.Length + 1];
        inverses = Array.ConvertAll(diagonal, block => Entry.Of(block, least: 0));
        var found = new List<Panel>();
        var below = new List<int>();
        var next = 0;
        foreach (var (first, last) in pattern.Panels())
        {
            var width = last - first + 1;
            var count = pattern.Length(last);
            found.Add(new(first, width, Start: next, FirstRow: below.Count, count));
            below.AddRange(pattern.Rows.AsSpan(pattern.Starts[last], count));
            for (var row = 1; row < width + count; row++)
            {
                for (var column = 0; column < Math.Min(row, width); column++)
                    entries[next++] = Entry.Of(lower[pattern.Starts[first + column] + row - column - 1], 1e-15);
            }
        }

        panels = [.. found];
        rows = [.. below];
    }

    /// <summary>Adds to <paramref name="displacements"/> those that the forces cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(ReadOnlySpan<NodeLanes> forces, Span<NodeLanes> displacements, Span<PairLanes> work)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(work.Length, inverses.Length);
        for (var j = 0; j < work.Length; j++)
            work[j] = Of(forces[j].X, forces[j].Y);
        Forward(ref MemoryMarshal.GetReference(work));
        Backward(ref MemoryMarshal.GetReference(work));
        for (var j = 0; j < work.Length; j++)
        {
            var (x, y) = Split(work[j]);
            (displacements[j].X, displacements[j].Y) = (displacements[j].X + x, displacements[j].Y + y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(ref PairLanes x)
    {
        foreach (var (first, width, start, firstRow, count) in panels)
        {
            ref var own = ref Unsafe.Add(ref x, first);
            ref var l = ref entries[start];
            var (a, b, c, d) = (new Both(own), default(Both), default(Both), default(Both));
            if (width > 1)
                b = new(Unsafe.Add(ref own, 1) = l.Times(a, Unsafe.Add(ref own, 1)));
            if (width > 2)
                c = new(
                    Unsafe.Add(ref own, 2) = Unsafe
                        .Add(ref l, 1)
                        .Times(a, Unsafe.Add(ref l, 2).Times(b, Unsafe.Add(ref own, 2)))
                );
            if (width > 3)
                d = new(
                    Unsafe.Add(ref own, 3) = Unsafe
                        .Add(ref l, 3)
                        .Times(a, Unsafe.Add(ref l, 4).Times(b, Unsafe.Add(ref l, 5).Times(c, Unsafe.Add(ref own, 3))))
                );
            l = ref Unsafe.Add(ref l, width * (width - 1) / 2);
            foreach (var row in rows.AsSpan(firstRow, count))
            {
                ref var below = ref Unsafe.Add(ref x, (uint)row);
                var sum = l.Times(a, below);
                if (width > 1)
                    sum = Unsafe.Add(ref l, 1).Times(b, sum);
                if (width > 2)
                    sum = Unsafe.Add(ref l, 2).Times(c, sum);
                below = width > 3 ? Unsafe.Add(ref l, 3).Times(d, sum) : sum;
                l = ref Unsafe.Add(ref l, width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(ref PairLanes x)
    {
        for (var p = panels.Length - 1; p >= 0; p--)
        {
            var (first, width, start, firstRow, count) = panels[p];
            ref var own = ref Unsafe.Add(ref x, first);
            ref var l = ref entries[start + width * (width - 1) / 2 + width * count];
            Both a = default,
                b = default,
                c = default,
                d = default;
            var below = rows.AsSpan(firstRow, count);
            for (var i = below.Length - 1; i >= 0; i--)
            {
                var value = Unsafe.Add(ref x, (uint)below[i]);
                l = ref Unsafe.Subtract(ref l, width);
                a = l.TransposedTimes(value, a);
                if (width > 1)
                    b = Unsafe.Add(ref l, 1).TransposedTimes(value, b);
                if (width > 2)
                    c = Unsafe.Add(ref l, 2).TransposedTimes(value, c);
                if (width > 3)
                    d = Unsafe.Add(ref l, 3).TransposedTimes(value, d);
            }

            l = ref entries[start];
            if (width > 3)
            {
                var value = Unsafe.Add(ref own, 3) = inverses[first + 3].TransposedTimes(Unsafe.Add(ref own, 3), d).Sum;
                (a, b, c) = (
                    Unsafe.Add(ref l, 3).TransposedTimes(value, a),
                    Unsafe.Add(ref l, 4).TransposedTimes(value, b),
                    Unsafe.Add(ref l, 5).TransposedTimes(value, c)
                );
            }

            if (width > 2)
            {
                var value = Unsafe.Add(ref own, 2) = inverses[first + 2].TransposedTimes(Unsafe.Add(ref own, 2), c).Sum;
                (a, b) = (
                    Unsafe.Add(ref l, 1).TransposedTimes(value, a),
                    Unsafe.Add(ref l, 2).TransposedTimes(value, b)
                );
            }

            if (width > 1)
                a = l.TransposedTimes(
                    Unsafe.Add(ref own, 1) = inverses[first + 1].TransposedTimes(Unsafe.Add(ref own, 1), b).Sum,
                    a
                );
            own = inverses[first].TransposedTimes(own, a).Sum;
        }
    }

    /// <summary>
    /// Its first column and their number; where its entries start; where its rows below start, and their number.
    /// </summary>
    private readonly record struct Panel(int First, int Width, int Start, int FirstRow, int Count);

    /// <summary>A nodal value as it stands, and with x and y swapped.</summary>
    private readonly record struct Both(PairLanes Straight, PairLanes Crossed)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Both(PairLanes value)
            : this(value, Swap(value)) { }

        public PairLanes Sum
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => Straight + Swap(Crossed);
        }
    }

    /// <summary>A block as the pairs (xx, yy) and (xy, yx).</summary>
    private readonly record struct Entry(ulong Straight, ulong Crossed)
    {
        // Products of vanishing entries would be denormal, which some processors take a hundred times longer over.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Entry Of(in Block block, double least) =>
            new(Bits(Kept(block.Xx, least), Kept(block.Yy, least)), Bits(Kept(block.Xy, least), Kept(block.Yx, least)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PairLanes Times(Both value, PairLanes sum) =>
            Fma(Repeat(Straight), value.Straight, Fma(Repeat(Crossed), value.Crossed, sum));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Both TransposedTimes(PairLanes value, Both sum) =>
            new(Fma(Repeat(Straight), value, sum.Straight), Fma(Repeat(Crossed), value, sum.Crossed));

        private static double Kept(double value, double least) => Math.Abs(value) < least ? 0 : value;
    }
}
