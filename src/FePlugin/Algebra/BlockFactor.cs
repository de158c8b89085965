using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.Simd;

namespace FePlugin.Algebra;

/// <summary>A stiffness matrix, assembled and then factorised in place as L D Lᵀ in 2 × 2 blocks, one for each pair of nodes.</summary>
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
        int[] starts = pattern.Starts, rows = pattern.Rows;
        for (var j = 0; j < pattern.Size; j++)
        {
            var free = new Block(held[j].X ? 0 : 1, 0, 0, held[j].Y ? 0 : 1);

            // Rounding leaves the block slightly unsymmetric, and along a long separator that would grow until it swamped the factor.
            var pivot = free * (0.5 * (diagonal[j] + diagonal[j].Transposed)) * free + new Block(1 - free.Xx, 0, 0, 1 - free.Yy);
            if (!(pivot.Xx > 0 && pivot.Determinant > 0))
                return false;
            var inverse = diagonal[j] = free * pivot.Inverse * free;

            // Take this column out of the later ones. Its remaining rows all occur in each of them, in the same order.
            for (var p = starts[j + 1] - 1; p >= starts[j]; p--)
            {
                var original = lower[p].Transposed;
                lower[p] = -1 * (lower[p] * inverse);
                diagonal[rows[p]] += lower[p] * original;
                for (int q = p + 1, target = starts[rows[p]]; q < starts[j + 1]; q++, target++)
                {
                    while (rows[target] != rows[q])
                        target++;
                    lower[target] += lower[q] * original;
                }
            }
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
            Lanes u = values[j].X, v = values[j].Y;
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
            Lanes xx = d.Xx * values[j].X, yx = d.Xy * values[j].Y, xy = d.Yx * values[j].X, yy = d.Yy * values[j].Y;
            for (nint p = starts[j + 1] - 1, first = starts[j]; p >= first; p--)
            {
                ref var l = ref Unsafe.Add(ref blocks, p);
                ref var below = ref Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p));
                Lanes u = below.X, v = below.Y;
                xx = Fma(l.Xx, u, xx);
                yx = Fma(l.Yx, v, yx);
                xy = Fma(l.Xy, u, xy);
                yy = Fma(l.Yy, v, yy);
            }

            values[j].X = xx + yx;
            values[j].Y = xy + yy;
        }
    }
}
