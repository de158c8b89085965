using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.BlockMultiplier;
using static FePlugin.Algebra.Simd;

namespace FePlugin.Algebra;

/// <summary>
/// A stiffness matrix, assembled and then factorised in place as L D Lᵀ in 2 × 2 blocks, one for each pair of nodes.
/// </summary>
/// <remarks>
/// Once factorised it is read-only, so all threads share it, and one sweep through it solves a load in every SIMD lane.
/// No library offers either: see docs/performance.md.
/// </remarks>
internal sealed class BlockFactor(SparsePattern pattern)
{
    // Holds −L after factorising, so that both sweeps are plain multiply-adds.
    private readonly Block[] lower = new Block[pattern.Rows.Length];
    private readonly Block[] diagonal = new Block[pattern.Size];

    /// <summary>Adds to the matrix. Blocks above the diagonal follow by symmetry and are ignored.</summary>
    public void Add(int row, int column, Block block)
    {
        if (row == column)
            diagonal[row] += block;
        else if (row > column)
            lower[pattern.Find(row, column)] += block;
    }

    /// <summary>Factorises the matrix. A held direction takes no load and does not move.</summary>
    /// <returns>False when the matrix is singular.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factorise(ReadOnlySpan<(bool X, bool Y)> held)
    {
        var originals = new InlineArray4<Block>[pattern.Size];
        foreach (var (first, last) in pattern.Panels())
        {
            Array.Clear(originals, 0, pattern.Length(last));
            for (var j = first; j <= last; j++)
            {
                if (!Eliminate(j, last - j, held[j], originals, j - first))
                    return false;
            }

            UpdateLaterColumns(first, last, originals);
        }

        return true;
    }

    public RoughFactor Rough() => new(pattern, lower, diagonal);

    /// <summary>Replaces the forces by the displacements that they cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<NodeLanes> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, pattern.Size);
        var starts = pattern.Starts;
        ref var x = ref MemoryMarshal.GetReference(values);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(pattern.Rows);
        ref var blocks = ref MemoryMarshal.GetArrayDataReference(lower);
        for (var j = 0; j < values.Length; j++)
        {
            Lanes u = values[j].X,
                v = values[j].Y;
            for (nint p = starts[j], end = starts[j + 1]; p < end; p++)
            {
                ref var l = ref Unsafe.Add(ref blocks, p);
                ref var below = ref Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p));
                below.X = Fma(l.Xx, u, Fma(l.Xy, v, below.X));
                below.Y = Fma(l.Yx, u, Fma(l.Yy, v, below.Y));
            }
        }

        for (var j = values.Length - 1; j >= 0; j--)
        {
            // Four sums, so that no multiply-add waits for the one before.
            ref var d = ref diagonal[j];
            Lanes xx = d.Xx * values[j].X,
                yx = d.Xy * values[j].Y,
                xy = d.Yx * values[j].X,
                yy = d.Yy * values[j].Y;
            for (nint p = starts[j + 1] - 1, first = starts[j]; p >= first; p--)
            {
                ref var l = ref Unsafe.Add(ref blocks, p);
                ref var below = ref Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p));
                Lanes u = below.X,
                    v = below.Y;
                xx = Fma(l.Xx, u, xx);
                yx = Fma(l.Yx, v, yx);
                xy = Fma(l.Xy, u, xy);
                yy = Fma(l.Yy, v, yy);
            }

            values[j].X = xx + yx;
            values[j].Y = xy + yy;
        }
    }

    /// <summary>
    /// Finishes a column, and takes it out of the rest of its panel. Its entries below the panel are kept as they were,
    /// transposed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Eliminate(int j, int rest, (bool X, bool Y) held, InlineArray4<Block>[] originals, int slot)
    {
        var free = new Block(held.X ? 0 : 1, 0, 0, held.Y ? 0 : 1);

        // Rounding leaves the block slightly unsymmetric, and along a long separator that would grow until it swamped
        // the factor.
        var pivot =
            free * (0.5 * (diagonal[j] + diagonal[j].Transposed)) * free + new Block(1 - free.Xx, 0, 0, 1 - free.Yy);
        if (!(pivot.Xx > 0 && pivot.Determinant > 0))
            return false;
        var negated = new BlockMultiplier(-1 * (diagonal[j] = free * pivot.Inverse * free));
        var column = lower.AsSpan(pattern.Starts[j], pattern.Length(j));
        for (var i = column.Length - 1; i >= 0; i--)
        {
            var original = column[i].Transposed;
            Entries(column[i]) = negated.AddProduct(column[i], default);
            if (i >= rest)
            {
                originals[i - rest][slot] = original;
                continue;
            }

            var by = new BlockMultiplier(original);
            Entries(diagonal[j + 1 + i]) = by.AddProduct(column[i], Entries(diagonal[j + 1 + i]));
            for (int q = i + 1, target = pattern.Starts[j + 1 + i]; q < column.Length; q++, target++)
                Entries(lower[target]) = by.AddProduct(column[q], Entries(lower[target]));
        }

        return true;
    }

    /// <summary>
    /// Takes a whole panel out of each later column in one sweep. Its remaining rows all occur there, in the same
    /// order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateLaterColumns(int first, int last, InlineArray4<Block>[] originals)
    {
        var count = pattern.Length(last);
        var rows = pattern.Rows;
        var below = rows.AsSpan(pattern.Starts[last], count);

        // A narrower panel repeats its last column, with no weight.
        Span<Block> Column(int slot) => lower.AsSpan(pattern.Starts[Math.Min(first + slot, last) + 1] - count, count);
        Span<Block> a = Column(0),
            b = Column(1),
            c = Column(2),
            d = Column(3);
        for (var i = 0; i < count; i++)
        {
            BlockMultiplier byA = new(originals[i][0]),
                byB = new(originals[i][1]),
                byC = new(originals[i][2]),
                byD = new(originals[i][3]);
            ref var pivot = ref Entries(diagonal[below[i]]);
            pivot = byA.AddProduct(a[i], byB.AddProduct(b[i], byC.AddProduct(c[i], byD.AddProduct(d[i], pivot))));
            for (int q = i + 1, target = pattern.Starts[below[i]]; q < below.Length; q++, target++)
            {
                while (rows[target] != below[q])
                    target++;
                ref var entry = ref Entries(lower[target]);
                entry = byA.AddProduct(a[q], byB.AddProduct(b[q], byC.AddProduct(c[q], byD.AddProduct(d[q], entry))));
            }
        }
    }
}
