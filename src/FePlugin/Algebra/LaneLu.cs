using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.Simd;

namespace FePlugin.Algebra;

/// <summary>The entries of a matrix at (row, column) below the diagonal and at its mirror above, in each lane.</summary>
internal struct PairLanes
{
    public Lanes Lower;
    public Lanes Upper;
}

/// <summary>Solves a different unsymmetric matrix in each lane, all on one symmetric graph, by left-looking LU with no pivoting.</summary>
internal sealed class LaneLu(LanePattern pattern)
{
    private readonly AlignedArray<PairLanes> factor = new(pattern.Factor.Rows.Length + 1);
    private readonly AlignedArray<PairLanes> column = new(pattern.Factor.Size);

    /// <summary>Replaces the right-hand side by the solution.</summary>
    /// <param name="diagonal">Overwritten.</param>
    /// <param name="edges">The entries off the diagonal, by edge of the pattern.</param>
    /// <param name="values">The right-hand side.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Lanes> diagonal, ReadOnlySpan<PairLanes> edges, Span<Lanes> values)
    {
        int[] starts = pattern.Factor.Starts, rows = pattern.Factor.Rows;
        Span<PairLanes> entries = factor.Span, work = column.Span;
        for (var j = 0; j < values.Length; j++)
        {
            foreach (var (edge, row) in pattern.Entries[j])
                (work[row].Lower, work[row].Upper) = (work[row].Lower + edges[edge].Lower, work[row].Upper + edges[edge].Upper);
            var pivot = diagonal[j];
            foreach (var (first, width, below) in pattern.Updates[j])
                pivot += Update(ref MemoryMarshal.GetReference(entries), ref MemoryMarshal.GetReference(work), starts.AsSpan(first + 1, width), ref MemoryMarshal.GetArrayDataReference(rows), below);

            // The factor holds −L, so that every update is a plain multiply-add.
            Lanes inverse = diagonal[j] = Lanes.One / pivot, minusInverse = -inverse, value = values[j];
            for (var p = starts[j]; p < starts[j + 1]; p++)
            {
                ref var gathered = ref work[rows[p]];
                var lower = gathered.Lower * minusInverse;
                (entries[p].Lower, entries[p].Upper, gathered) = (lower, gathered.Upper, default);
                values[rows[p]] = Fma(lower, value, values[rows[p]]);
            }
        }

        for (var j = values.Length - 1; j >= 0; j--)
        {
            var sum = Lanes.Zero;
            for (var p = starts[j]; p < starts[j + 1]; p++)
                sum = Fma(entries[p].Upper, values[rows[p]], sum);
            values[j] = (values[j] - sum) * diagonal[j];
        }
    }

    /// <summary>Takes one panel out of the column under way, and returns the change to its pivot. The panel's columns share their last rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Update(ref PairLanes entries, ref PairLanes work, ReadOnlySpan<int> ends, ref int rows, int below)
    {
        ref var row = ref Unsafe.Add(ref rows, ends[0] - below - 1);
        ref var a = ref Unsafe.Add(ref entries, ends[0] - below - 1);
        Lanes al = a.Lower, au = a.Upper;
        if (ends.Length == 1)
        {
            for (nint i = 1; i <= below; i++)
            {
                ref var target = ref Unsafe.Add(ref work, (uint)Unsafe.Add(ref row, i));
                target.Lower = Fma(Unsafe.Add(ref a, i).Lower, au, target.Lower);
                target.Upper = Fma(Unsafe.Add(ref a, i).Upper, al, target.Upper);
            }

            return al * au;
        }

        // A narrower panel repeats its last column, with no weight.
        ref var b = ref Unsafe.Add(ref entries, ends[1] - below - 1);
        ref var c = ref Unsafe.Add(ref entries, ends[Math.Min(2, ends.Length - 1)] - below - 1);
        ref var d = ref Unsafe.Add(ref entries, ends[^1] - below - 1);
        Lanes bl = b.Lower, bu = b.Upper, cl = ends.Length > 2 ? c.Lower : default, cu = ends.Length > 2 ? c.Upper : default, dl = ends.Length > 3 ? d.Lower : default, du = ends.Length > 3 ? d.Upper : default;
        for (nint i = 1; i <= below; i++)
        {
            ref var target = ref Unsafe.Add(ref work, (uint)Unsafe.Add(ref row, i));
            target.Lower = Fma(Unsafe.Add(ref a, i).Lower, au, Fma(Unsafe.Add(ref b, i).Lower, bu, Fma(Unsafe.Add(ref c, i).Lower, cu, Fma(Unsafe.Add(ref d, i).Lower, du, target.Lower))));
            target.Upper = Fma(Unsafe.Add(ref a, i).Upper, al, Fma(Unsafe.Add(ref b, i).Upper, bl, Fma(Unsafe.Add(ref c, i).Upper, cl, Fma(Unsafe.Add(ref d, i).Upper, dl, target.Upper))));
        }

        return Fma(al, au, Fma(bl, bu, Fma(cl, cu, dl * du)));
    }
}
