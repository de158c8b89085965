global using PairLanes = System.Numerics.Vector<float>;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FePlugin.Algebra;

/// <summary>
/// A <see cref="PairLanes"/> holds two single-precision numbers in each lane, where a <see cref="Lanes"/> holds one
/// double. That halves both the work and the memory traffic.
/// </summary>
internal static class Pairs
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes Of(Lanes first, Lanes second)
    {
        Vector.Widen(Vector.AsVectorUInt32(Vector.Narrow(first, second)), out var low, out var high);
        return Vector.AsVectorSingle(low | (high << 32));
    }

    /// <summary>One pair in every lane, from the bits that <see cref="Bits"/> gave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes Repeat(ulong bits) => Vector.AsVectorSingle(new Vector<ulong>(bits));

    public static ulong Bits(double first, double second) =>
        BitConverter.SingleToUInt32Bits((float)first) | ((ulong)BitConverter.SingleToUInt32Bits((float)second) << 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes First, Lanes Second) Split(PairLanes pairs)
    {
        Vector.Widen(
            Vector.AsVectorSingle(Vector.Narrow(Vector.AsVectorUInt64(pairs), Vector.AsVectorUInt64(pairs) >> 32)),
            out var first,
            out var second
        );
        return (first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes Swap(PairLanes pairs) =>
        Vector.AsVectorSingle((Vector.AsVectorUInt64(pairs) << 32) | (Vector.AsVectorUInt64(pairs) >> 32));

    /// <summary>The first of one pair with the second of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes Join(PairLanes first, PairLanes second) =>
        Vector.ConditionalSelect(Repeat(uint.MaxValue), first, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairLanes Fma(PairLanes a, PairLanes b, PairLanes c) => Vector.MultiplyAddEstimate(a, b, c);
}
