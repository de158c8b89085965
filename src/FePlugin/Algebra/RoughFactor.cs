using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FePlugin.Algebra.Pairs;

namespace FePlugin.Algebra;

/// <summary>A <see cref="BlockFactor"/> rounded to single precision, which solves twice as fast.</summary>
/// <remarks>It is for corrections to a residual that is worked out in double precision, so that its error dies away with them.</remarks>
internal sealed class RoughFactor(SparsePattern pattern, Block[] lower, Block[] diagonal)
{
    private readonly Entry[] entries = Array.ConvertAll(lower, block => Entry.Of(block, 1e-15));
    private readonly Entry[] inverses = Array.ConvertAll(diagonal, block => Entry.Of(block, 0));

    /// <summary>Adds to <paramref name="displacements"/> those that the forces cause.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(ReadOnlySpan<NodeLanes> forces, Span<NodeLanes> displacements, Span<PairLanes> work)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(work.Length, pattern.Size);
        for (var j = 0; j < work.Length; j++)
            work[j] = Of(forces[j].X, forces[j].Y);
        Forward(work);
        Backward(work);
        for (var j = 0; j < work.Length; j++)
        {
            var (x, y) = Split(work[j]);
            (displacements[j].X, displacements[j].Y) = (displacements[j].X + x, displacements[j].Y + y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Span<PairLanes> work)
    {
        var starts = pattern.Starts;
        ref var x = ref MemoryMarshal.GetReference(work);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(pattern.Rows);
        ref var blocks = ref MemoryMarshal.GetArrayDataReference(entries);
        for (var j = 0; j < work.Length; j++)
        {
            PairLanes own = work[j], swapped = Swap(own);
            for (nint p = starts[j], end = starts[j + 1]; p < end; p++)
            {
                ref var l = ref Unsafe.Add(ref blocks, p);
                ref var below = ref Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p));
                below = Fma(Repeat(l.Straight), own, Fma(Repeat(l.Crossed), swapped, below));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Span<PairLanes> work)
    {
        var starts = pattern.Starts;
        ref var x = ref MemoryMarshal.GetReference(work);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(pattern.Rows);
        ref var blocks = ref MemoryMarshal.GetArrayDataReference(entries);
        for (var j = work.Length - 1; j >= 0; j--)
        {
            // Two rows at a time, so that no multiply-add waits for the one before.
            PairLanes straight = Repeat(inverses[j].Straight) * work[j], crossed = Repeat(inverses[j].Crossed) * work[j], straight2 = default, crossed2 = default;
            nint p = starts[j + 1] - 1, first = starts[j];
            for (; p > first; p -= 2)
            {
                ref var l = ref Unsafe.Add(ref blocks, p);
                PairLanes a = Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p)), b = Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p - 1));
                (straight, crossed) = (Fma(Repeat(l.Straight), a, straight), Fma(Repeat(l.Crossed), a, crossed));
                (straight2, crossed2) = (Fma(Repeat(Unsafe.Add(ref l, -1).Straight), b, straight2), Fma(Repeat(Unsafe.Add(ref l, -1).Crossed), b, crossed2));
            }

            if (p == first)
            {
                var a = Unsafe.Add(ref x, (uint)Unsafe.Add(ref rows, p));
                (straight, crossed) = (Fma(Repeat(Unsafe.Add(ref blocks, p).Straight), a, straight), Fma(Repeat(Unsafe.Add(ref blocks, p).Crossed), a, crossed));
            }

            work[j] = straight + straight2 + Swap(crossed + crossed2);
        }
    }

    /// <summary>A block as the pairs (xx, yy) and (xy, yx).</summary>
    private readonly record struct Entry(ulong Straight, ulong Crossed)
    {
        // Products of vanishing entries would be denormal, which some processors take a hundred times longer over.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Entry Of(Block block, double least)
        {
            double Kept(double value) => Math.Abs(value) < least ? 0 : value;
            return new(Bits(Kept(block.Xx), Kept(block.Yy)), Bits(Kept(block.Xy), Kept(block.Yx)));
        }
    }
}
