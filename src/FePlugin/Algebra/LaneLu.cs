using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.Pairs;

namespace FePlugin.Algebra;

/// <summary>
/// Solves a different unsymmetric flow matrix in each lane, all on one symmetric graph, by left-looking LU with no
/// pivoting.
/// </summary>
/// <remarks>
/// It works in single precision, which is enough for Newton's corrections. Subtracting from the diagonal would lose
/// every digit where permeabilities are far apart, so each pivot is rebuilt from its column's sum, which only ever
/// grows (Grassmann, Taksar &amp; Heyman 1985).
/// </remarks>
internal sealed class LaneLu(LanePattern pattern)
{
    // Scaling up, and dropping vanishing entries, keeps products from being denormal, which some processors take a
    // hundred times longer over.
    private const double Scale = 1e8;
    private static readonly ulong Least = Bits(1e-15, 1e-22);

    // Each pair is an entry of −L and its mirror in U.
    private readonly AlignedArray<PairLanes> factor = new(pattern.Factor.Rows.Length + 1);
    private readonly AlignedArray<PairLanes> column = new(pattern.Factor.Size);

    // Each pair is the right-hand side and the column's sum; once the column is done, the second is the inverse of its
    // pivot.
    private readonly AlignedArray<PairLanes> nodal = new(pattern.Factor.Size);

    /// <summary>Replaces the right-hand side by the solution.</summary>
    /// <param name="sums">The sum of each column, its diagonal included.</param>
    /// <param name="edges">By edge of the pattern, the entry below the diagonal and its mirror above.</param>
    /// <param name="values">The right-hand side.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<Lanes> sums, ReadOnlySpan<(Lanes Lower, Lanes Upper)> edges, Span<Lanes> values)
    {
        int[] starts = pattern.Factor.Starts,
            rows = pattern.Factor.Rows;
        Span<PairLanes> entries = factor.Span,
            work = column.Span,
            x = nodal.Span;
        var least = Repeat(Least);
        for (var j = 0; j < values.Length; j++)
            x[j] = Of(Scale * values[j], Scale * sums[j]);
        for (var j = 0; j < values.Length; j++)
        {
            foreach (var (edge, row) in pattern.Entries[j])
                work[row] += Of(Scale * edges[edge].Lower, Scale * edges[edge].Upper);
            foreach (var (first, width, below) in pattern.Updates[j])
                Update(
                    ref MemoryMarshal.GetReference(entries),
                    ref MemoryMarshal.GetReference(work),
                    starts.AsSpan(first + 1, width),
                    ref MemoryMarshal.GetArrayDataReference(rows),
                    below
                );

            var pivot = Swap(x[j]);
            for (var p = starts[j]; p < starts[j + 1]; p++)
                pivot -= work[rows[p]];
            PairLanes inverse = PairLanes.One / Join(pivot, Swap(pivot)),
                scale = Join(-inverse, PairLanes.One),
                passed = x[j] * Swap(scale);
            for (var p = starts[j]; p < starts[j + 1]; p++)
            {
                ref var gathered = ref work[rows[p]];
                var entry = gathered * scale;
                entry = Vector.AndNot(entry, Vector.LessThan<float>(Vector.Abs(entry), least));
                entries[p] = entry;
                gathered = default;
                x[rows[p]] = Fma(entry, passed, x[rows[p]]);
            }

            x[j] = Join(x[j], inverse);
        }

        for (var j = values.Length - 1; j >= 0; j--)
        {
            PairLanes sum = default,
                other = default;
            var p = starts[j + 1] - 1;
            for (; p > starts[j]; p -= 2)
                (sum, other) = (Fma(entries[p], x[rows[p]], sum), Fma(entries[p - 1], x[rows[p - 1]], other));
            if (p == starts[j])
                sum = Fma(entries[p], x[rows[p]], sum);
            x[j] = Join(default, (Swap(x[j]) - sum - other) * x[j]);
            values[j] = Split(x[j]).Second;
        }
    }

    /// <summary>Takes one panel out of the column under way. The panel's columns share their last rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Update(
        ref PairLanes entries,
        ref PairLanes work,
        ReadOnlySpan<int> ends,
        ref int rows,
        int below
    )
    {
        ref var row = ref Unsafe.Add(ref rows, ends[0] - below - 1);
        ref var a = ref Unsafe.Add(ref entries, ends[0] - below - 1);
        var byA = Swap(a);
        if (ends.Length == 1)
        {
            for (nint i = 1; i <= below; i++)
            {
                ref var target = ref Unsafe.Add(ref work, (uint)Unsafe.Add(ref row, i));
                target = Fma(Unsafe.Add(ref a, i), byA, target);
            }

            return;
        }

        // A narrower panel repeats its last column, with no weight.
        ref var b = ref Unsafe.Add(ref entries, ends[1] - below - 1);
        ref var c = ref Unsafe.Add(ref entries, ends[Math.Min(2, ends.Length - 1)] - below - 1);
        ref var d = ref Unsafe.Add(ref entries, ends[^1] - below - 1);
        PairLanes byB = Swap(b),
            byC = ends.Length > 2 ? Swap(c) : default,
            byD = ends.Length > 3 ? Swap(d) : default;
        for (nint i = 1; i <= below; i++)
        {
            ref var target = ref Unsafe.Add(ref work, (uint)Unsafe.Add(ref row, i));
            target = Fma(
                Unsafe.Add(ref a, i),
                byA,
                Fma(Unsafe.Add(ref b, i), byB, Fma(Unsafe.Add(ref c, i), byC, Fma(Unsafe.Add(ref d, i), byD, target)))
            );
        }
    }
}
